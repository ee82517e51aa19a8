"""Eight numbers that a kernel treats as one, so that one vector instruction does eight problems.

A kernel that reads its arrays through `load` and `store` is compiled for either kind of array. One
of the shape (n, 8) gives it lanes, and one of the shape (n,) plain floats. Lanes mix with floats in
+ − × ÷. They cannot be compared, so a kernel multiplies by `above` where it would branch.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from scriplab.core.compiled import UNCOUNTED, Floats

WIDTH = 8
_DOUBLE, _INDEX = ir.DoubleType(), ir.IntType(32)
_VECTOR = ir.VectorType(_DOUBLE, WIDTH)
_Build = Callable[..., Any]


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = _LanesType()


def lanes_array(length: int, width: int) -> Floats:
    """Unfilled, and on a cache line. `width` is 1 or `WIDTH`."""
    if width == 1:
        return np.empty(length)
    room = np.empty((length + 1) * WIDTH)
    start = -room.ctypes.data // room.itemsize % WIDTH
    return room[start : start + length * WIDTH].reshape(length, WIDTH)


def _as(kind: Any, context: Any, builder: Any, value: Any, given: Any) -> Any:
    if given == _LANES:
        return value
    number = context.cast(builder, value, given, types.float64)
    if kind != _LANES:
        return number
    first = builder.insert_element(_VECTOR(None), number, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, WIDTH)(None))


def _held_by(array: Any) -> Any:
    return _LANES if array.ndim == 2 else types.float64


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, arguments[0]).data
    pointer = builder.bitcast(data, context.get_value_type(_held_by(array)).as_pointer())
    return builder.gep(pointer, [arguments[1]], inbounds=True)


@intrinsic
def load(_typing: Any, array: Any, _index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _held_by(array)(array, types.int64), generate


@intrinsic
def store(_typing: Any, array: Any, _index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        stored = _as(_held_by(array), context, builder, arguments[2], value)
        builder.store(stored, _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.void(array, types.int64, value), generate


@intrinsic
def add_to(_typing: Any, array: Any, _index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        more = _as(_held_by(array), context, builder, arguments[2], value)
        builder.store(builder.fadd(builder.load(address, align=8), more, flags=_FUSED), address, 8)
        return context.get_dummy_value()

    return types.void(array, types.int64, value), generate


@intrinsic
def zero_of(_typing: Any, array: Any) -> Any:
    """Of the kind that the array holds, to start a sum from."""

    def generate(context: Any, _builder: Any, signature: Any, _arguments: Any) -> Any:
        return context.get_value_type(signature.return_type)(None)

    return _held_by(array)(array), generate


def _lane_by_lane(build: _Build) -> Any:
    @intrinsic
    def apply(_typing: Any, left: Any, right: Any) -> Any:
        kind = _LANES if _LANES in (left, right) else types.float64

        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            given = zip(arguments, (left, right), strict=True)
            return build(builder, *(_as(kind, context, builder, *each) for each in given))

        return kind(left, right), generate

    return apply


def _across_lanes(build: _Build) -> Any:
    @intrinsic
    def apply(_typing: Any, value: Any) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            [lanes], count = arguments, WIDTH
            if value != _LANES:
                return lanes
            while count := count // 2:
                turn = ir.VectorType(_INDEX, WIDTH)([(n + count) % WIDTH for n in range(WIDTH)])
                lanes = build(builder, lanes, builder.shuffle_vector(lanes, lanes, turn))
            return builder.extract_element(lanes, _INDEX(0))

        return types.float64(value), generate

    return apply


def _choice(relation: str) -> _Build:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(relation, a, b), a, b)


def _arithmetic(name: str) -> _Build:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=_FUSED)


def _is_above(builder: Any, a: Any, b: Any) -> Any:
    return builder.uitofp(builder.fcmp_ordered(">", a, b), a.type)


def _define(operations: tuple[Any, ...], name: str) -> None:
    apply = _lane_by_lane(_arithmetic(name))

    def compute(left: Any, right: Any) -> Any:
        return apply(left, right)

    def for_lanes(left: Any, right: Any) -> Any:
        return compute if _LANES in (left, right) else None

    for operation in operations:
        overload(operation, jit_options={"forceinline": True} | UNCOUNTED)(for_lanes)


_FUSED = ("contract",)
_define((operator.add, operator.iadd), "fadd")
_define((operator.sub, operator.isub), "fsub")
_define((operator.mul, operator.imul), "fmul")
_define((operator.truediv, operator.itruediv), "fdiv")
lesser, greater = _lane_by_lane(_choice("<")), _lane_by_lane(_choice(">"))
above = _lane_by_lane(_is_above)  # 1 or 0
total, highest = _across_lanes(_arithmetic("fadd")), _across_lanes(_choice(">"))
