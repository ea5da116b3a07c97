"""Eight numbers that a kernel handles as one, with a single instruction where there is one.

Loops over a few dozen numbers are too short for the compiler to do this by itself. The functions'
own bodies say what they do; kernels get the machine code below them.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin, models, register_model
from numpy.typing import NDArray

WIDTH = 8

Lanes: TypeAlias = NDArray[np.float32]
Rows: TypeAlias = NDArray[np.float32]  # lanes laid end to end


def read(rows: Rows, row: int) -> Lanes:
    return rows[WIDTH * row : WIDTH * (row + 1)].copy()


def write(rows: Rows, row: int, lanes: Lanes) -> None:
    rows[WIDTH * row : WIDTH * (row + 1)] = lanes


def spread(number: float) -> Lanes:
    return np.full(WIDTH, number, np.float32)


def larger(one: Lanes, other: Lanes) -> Lanes:
    return np.maximum(one, other)


def if_above(one: Lanes, other: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    return np.where(one > other, then, otherwise)


def total(lanes: Lanes) -> float:
    return float(lanes.sum())


def largest(lanes: Lanes) -> float:
    return float(lanes.max())


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("lanes")
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)


@register_model(_LanesType)
class _Vector(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, _VECTOR)


def _compile(function: Callable[..., Any], signature: Any, emit: Callable[..., Any]) -> None:
    """In kernels, `function` becomes what `emit` builds from its arguments."""

    def generate(context: Any, builder: Any, _: object, arguments: Any) -> Any:
        values = [
            context.make_array(kind)(context, builder, value).data if kind == _ROWS else value
            for kind, value in zip(signature.args, arguments, strict=True)
        ]
        result = emit(builder, *values)
        return context.get_dummy_value() if signature.return_type == types.none else result

    infer_global(function)(type("Typing", (ConcreteTemplate,), {"cases": [signature]}))
    lower_builtin(function, *signature.args)(generate)


def _address(builder: Any, rows: Any, row: Any) -> Any:
    return builder.gep(builder.bitcast(rows, _VECTOR.as_pointer()), [row])


def _shuffled(builder: Any, lanes: Any, places: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), places)
    return builder.shuffle_vector(lanes, lanes, mask)


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(ir.Constant(_VECTOR, None), number, ir.IntType(32)(0))
    return _shuffled(builder, first, [0] * WIDTH)


def _if_above(builder: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", one, other), then, otherwise)


def _larger(builder: Any, one: Any, other: Any) -> Any:
    return _if_above(builder, one, other, one, other)


def _folded(combine: Callable[..., Any]) -> Callable[..., Any]:
    def emit(builder: Any, lanes: Any) -> Any:
        for step in (4, 2, 1):
            partners = _shuffled(builder, lanes, [place ^ step for place in range(WIDTH)])
            lanes = combine(builder, lanes, partners)
        return builder.extract_element(lanes, ir.IntType(32)(0))

    return emit


_ROWS, _PAIR = types.float32[::1], _LANES(_LANES, _LANES)
_compile(read, _LANES(_ROWS, types.int64), lambda b, *at: b.load(_address(b, *at), align=4))
_compile(
    write,
    types.none(_ROWS, types.int64, _LANES),
    lambda b, rows, row, lanes: b.store(lanes, _address(b, rows, row), align=4),
)
_compile(spread, _LANES(types.float32), _spread)
_compile(larger, _PAIR, _larger)
_compile(if_above, _LANES(*[_LANES] * 4), _if_above)
_compile(total, types.float32(_LANES), _folded(ir.IRBuilder.fadd))
_compile(largest, types.float32(_LANES), _folded(_larger))
_compile(operator.add, _PAIR, ir.IRBuilder.fadd)
_compile(operator.sub, _PAIR, ir.IRBuilder.fsub)
_compile(operator.mul, _PAIR, ir.IRBuilder.fmul)
