"""The instructions behind a kernel's own small arrays and records, which `vectors` offers.

They lie on the stack, so the compiler knows that no array overlaps them. It can then keep them in
registers, and turn a loop over them into vector instructions.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from .intrinsics import data_of, intrinsic
from .vectors import WIDTH


def _room(builder: Any, count: int) -> Any:
    room = cgutils.alloca_once(builder, ir.ArrayType(ir.DoubleType(), count))
    room.align = 8 * WIDTH
    return room


def _as_numbers(builder: Any, pointer: Any) -> Any:
    return builder.bitcast(pointer, ir.DoubleType().as_pointer())


@intrinsic
def scratch(typing: Any, length: Any) -> Any:
    """Zeros, as many as a constant says."""
    if not isinstance(length, types.IntegerLiteral):
        return None

    def emit(context: Any, builder: Any, *call: Any) -> Any:
        return _as_numbers(builder, _room(builder, length.literal_value))

    return types.CPointer(types.float64)(length), emit


@intrinsic
def blank(typing: Any, records: Any) -> Any:
    """One record like those of an array."""

    def emit(context: Any, builder: Any, *call: Any) -> Any:
        room = _room(builder, records.dtype.size // 8)
        return builder.bitcast(room, context.get_value_type(records.dtype))

    return records.dtype(records), emit


def _copier(*, into_record: bool) -> Any:
    @intrinsic
    def copy(typing: Any, record: Any, array: Any, start: Any, stride: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
            fields = _as_numbers(builder, arguments[0])
            numbers = _as_numbers(builder, data_of(context, builder, array, arguments[1]))
            for k in map(arguments[2].type, range(record.size // 8)):
                place = builder.add(arguments[2], builder.mul(k, arguments[3]))
                field = builder.gep(fields, [k])
                number = builder.gep(numbers, [place], inbounds=True)
                source, target = (number, field) if into_record else (field, number)
                builder.store(builder.load(source), target)

        return types.void(record, array, types.intp, types.intp), emit

    return copy


fetch, put = _copier(into_record=True), _copier(into_record=False)
"""Between a record and an array's numbers, which lie a stride apart from a start."""
