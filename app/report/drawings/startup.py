"""Imports matplotlib even where a user's settings would stop it."""

import contextlib
import os
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path


def import_matplotlib() -> None:
    """With the user's settings, which their own plots need, or else without them.

    An unknown MPLBACKEND, or a matplotlibrc in Shift-JIS, makes the import itself fail.
    """
    with contextlib.suppress(Exception):
        import_module("matplotlib")
        return
    for name in [name for name in sys.modules if name.partition(".")[0] == "matplotlib"]:
        del sys.modules[name]
    spec, backend = find_spec("matplotlib"), os.environ.pop("MPLBACKEND", None)
    assert spec and spec.origin, "matplotlib is not installed"
    try:
        # A matplotlibrc in the working folder outranks all others, and this one is the default.
        with contextlib.chdir(Path(spec.origin).with_name("mpl-data")):
            import_module("matplotlib")
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
