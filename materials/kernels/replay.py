"""Runs a row of kernel calls from one compiled loop, by way of numba's own calling convention.

A call from Python costs as much as a small batch's work. A compiled function takes each array as
its fields, and each of those is one machine word. So a call is a row of words, and since it is the
caller that clears them away, every row can be as long as the longest.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import typeof, types

from .compiler import compiled
from .intrinsics import data_of, intrinsic

_WORDS = 128
_KINDS: dict[tuple[object, ...], Any] = {}
Row = list[int]


def row_of(kernel: Any, arguments: Sequence[Any]) -> Row | None:
    """The address of a kernel, and then its arguments; None if they are not all whole words."""
    if not all(isinstance(given, np.ndarray) or type(given) is int for given in arguments):
        return None
    kinds = tuple(map(_kind_of, arguments))
    if kinds not in kernel.overloads:
        kernel.compile(kinds)
    code = kernel.overloads[kinds]
    words = [word for given in arguments for word in _words_of(given)]
    if code.signature.return_type != types.none or len(words) >= _WORDS:
        return None
    address = code.library.get_pointer_to_function(code.fndesc.llvm_func_name)
    return [address, *words, *[0] * (_WORDS - 1 - len(words))]


def _kind_of(given: Any) -> Any:
    """numba's type of an argument. Its own look-up takes longer than a small model's steps."""
    if type(given) is int:
        return types.intp
    key = given.dtype, given.ndim, given.flags.num
    if key not in _KINDS:
        _KINDS[key] = typeof(given)
    return _KINDS[key]


def _words_of(given: Any) -> Row:
    if type(given) is int:
        return [given]
    owners = 0, 0  # none, so that the kernel counts no references
    return [*owners, given.size, given.itemsize, given.ctypes.data, *given.shape, *given.strides]


@intrinsic
def _call(typing: Any, row: Any) -> Any:
    """Whether the kernel raised an exception."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word, data = ir.IntType(64), data_of(context, builder, row, arguments[0])
        address, *words = (builder.load(builder.gep(data, [word(k)])) for k in range(_WORDS))
        with builder.goto_entry_block():
            answer, exception = builder.alloca(word), builder.alloca(word)
        given = answer, exception, *words
        kind = ir.FunctionType(ir.IntType(32), [value.type for value in given])
        status = builder.call(builder.inttoptr(address, kind.as_pointer()), given)
        returned, returned_none = (
            builder.icmp_signed("==", status, status.type(k)) for k in (0, -2)
        )
        return builder.not_(builder.or_(returned, returned_none))

    return types.boolean(row), emit


@compiled
def replay(rows: Any) -> None:
    """Make the calls. Their arrays must still be alive."""
    for row in rows:
        if _call(row):
            raise RuntimeError("a kernel failed")
