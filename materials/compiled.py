"""The one way that kernels are compiled.

numba's cache does not notice a change to a helper in another file, so a kernel calls only
helpers from its own file. Kernels from different files are composed in Python.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])
# Division by zero gives inf or NaN, which the solver treats as a rejected trial.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}


def compiled(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk if any folder is writable."""
    try:
        kernel = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        kernel = numba.njit(**_OPTIONS)(function)
    return cast(Function, kernel)
