"""What matplotlib draws: charts, and a sketch as a PNG."""

from .startup import import_matplotlib

import_matplotlib()
