"""The instructions behind `vectors`."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from .vectors import WIDTH

_FUSED = ["contract"]
intrinsic: Callable[..., Callable[..., Any]] = extending.intrinsic
"""Its first argument is numba's own, and not a caller's."""


def _numbers() -> Any:
    """Made anew, since LLVM's types change with use, and the kernels' cache would take note."""
    return ir.VectorType(ir.DoubleType(), WIDTH)


class _Vector(types.Type):
    def __init__(self) -> None:
        super().__init__("retrofem vector")


@register_model(_Vector)
class _InRegisters(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _numbers())


def data_of(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    is_scratch = isinstance(kind, types.CPointer)
    return array if is_scratch else context.make_array(kind)(context, builder, array).data


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.gep(data_of(context, builder, signature.args[0], arguments[0]), [arguments[1]])


def _place(context: Any, builder: Any, *call: Any) -> Any:
    return builder.bitcast(_address(context, builder, *call), _numbers().as_pointer())


def _call(builder: Any, name: str, returns: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(returns, [value.type for value in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _everywhere(builder: Any, number: Any) -> Any:
    lane = builder.insert_element(
        ir.VectorType(number.type, WIDTH)(None), number, ir.IntType(32)(0)
    )
    return builder.shuffle_vector(lane, lane, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _before(builder: Any, count: Any) -> Any:
    places = ir.VectorType(count.type, WIDTH)(list(range(WIDTH)))
    return builder.icmp_signed("<", places, _everywhere(builder, count))


@intrinsic
def load(typing: Any, array: Any, start: Any) -> Any:
    """``array.flat[start:]``"""

    def emit(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_place(context, builder, *call), align=8)

    return _Vector()(array, types.intp), emit


@intrinsic
def store(typing: Any, array: Any, start: Any, vector: Any) -> Any:
    """``array.flat[start:] = vector``"""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _place(context, builder, signature, arguments), align=8)

    return types.void(array, types.intp, vector), emit


@intrinsic
def prefetch(typing: Any, array: Any, place: Any) -> Any:
    """Start to bring ``array.flat[place]`` into the cache. Any place is harmless."""

    def emit(context: Any, builder: Any, *call: Any) -> None:
        address = builder.bitcast(_address(context, builder, *call), cgutils.voidptr_t)
        to_read, nearest_cache, as_data = map(ir.IntType(32), (0, 3, 1))
        _call(builder, "llvm.prefetch", ir.VoidType(), address, to_read, nearest_cache, as_data)

    return types.void(array, types.intp), emit


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    """A number in every place."""
    return _Vector()(types.float64), lambda _, builder, __, given: _everywhere(builder, given[0])


@intrinsic
def store_first(typing: Any, count: Any, array: Any, start: Any, vector: Any) -> Any:
    """``array.flat[start:] = vector[:count]``"""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = data_of(context, builder, array, arguments[1])
        place = builder.bitcast(builder.gep(data, [arguments[2]]), _numbers().as_pointer())
        given = arguments[3], place, ir.IntType(32)(8), _before(builder, arguments[0])
        _call(builder, f"llvm.masked.store.v{WIDTH}f64", ir.VoidType(), *given)

    return types.void(types.intp, array, types.intp, vector), emit


@intrinsic
def expand(typing: Any, array: Any, start: Any, places: Any) -> Any:
    """Numbers from ``array.flat[start:]`` in the ``places`` whose bits are set; zeros elsewhere."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.trunc(arguments[2], ir.IntType(WIDTH))
        mask = builder.bitcast(bits, ir.VectorType(ir.IntType(1), WIDTH))
        source = _address(context, builder, signature, arguments)
        name = f"llvm.masked.expandload.v{WIDTH}f64"
        return _call(builder, name, _numbers(), source, mask, _numbers()(None))

    return _Vector()(array, types.intp, types.intp), emit


@intrinsic
def total(typing: Any, vector: Any) -> Any:
    """The sum of the places."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (left,), count = arguments, WIDTH
        while count := count // 2:
            places = ir.VectorType(ir.IntType(32), count)
            halves = (places(list(range(k, k + count))) for k in (0, count))
            left = builder.fadd(*(builder.shuffle_vector(left, left, half) for half in halves))
        return builder.extract_element(left, ir.IntType(32)(0))

    return types.float64(vector), emit


def _define(sign: Any, instruction: str) -> None:
    """An operator on two vectors, or on a number and a vector."""

    @intrinsic
    def operate(typing: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            first = arguments[0] if left == right else _everywhere(builder, arguments[0])
            return getattr(builder, instruction)(first, arguments[1], flags=_FUSED)

        return right(left, right), emit

    @overload(sign, strict=False, jit_options={"forceinline": True})
    def choose(left: Any, right: Any) -> Any:
        if isinstance(right, _Vector) and left in (right, types.float64):
            return lambda left, right: operate(left, right)
        return None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
