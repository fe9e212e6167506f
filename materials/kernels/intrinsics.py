"""The instructions behind `vectors`."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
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


def _place(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), _numbers().as_pointer())


def _everywhere(builder: Any, number: Any) -> Any:
    lane = builder.insert_element(
        ir.VectorType(number.type, WIDTH)(None), number, ir.IntType(32)(0)
    )
    return builder.shuffle_vector(lane, lane, ir.VectorType(ir.IntType(32), WIDTH)(None))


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
def spread(typing: Any, number: Any) -> Any:
    """A number in every place."""
    return _Vector()(types.float64), lambda _, builder, __, given: _everywhere(builder, given[0])


@intrinsic
def first(typing: Any, count: Any, vector: Any) -> Any:
    """The first ``count`` places, and zeros after them."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        places = ir.VectorType(arguments[0].type, WIDTH)(list(range(WIDTH)))
        kept = builder.icmp_signed("<", places, _everywhere(builder, arguments[0]))
        return builder.select(kept, arguments[1], _numbers()(None))

    return _Vector()(types.intp, vector), emit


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
    @intrinsic
    def operate(typing: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(*arguments, flags=_FUSED)

        return left(left, right), emit

    @overload(sign, strict=False, jit_options={"forceinline": True})
    def choose(left: Any, right: Any) -> Any:
        if isinstance(left, _Vector) and isinstance(right, _Vector):
            return lambda left, right: operate(left, right)
        return None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
