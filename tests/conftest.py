"""The tests run side by side, so each keeps to one thread unless it says otherwise."""

import gc
import os

os.environ.setdefault("OMP_NUM_THREADS", "1")
gc.set_threshold(200_000)  # as the command does: compiled kernels leave many objects to search
