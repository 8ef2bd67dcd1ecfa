"""Teaches Numba a SIMD vector, which holds one float for each of LANES hives.

Within a kernel, a Vector works like a float with + - * /, abs, min and max, and mixes with floats.
A comparison gives a Mask, for & | ~ and `select`. Every lane gets the same arithmetic, so no hive's
result depends on its lane or on its neighbours.

The other kernels leave it to LLVM to vectorize a loop over the lanes. That needs a loop body with
no loops of its own, and here the program and the number of states are not known in advance. This is
the only file that uses Numba's low-level extension API.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import (
    NativeValue,
    intrinsic,
    lower_builtin,
    models,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)
from numpy.typing import ArrayLike, NDArray

# Enough to share out the cost of interpreting an instruction, and few enough for a single hive.
LANES = 32

Vector: TypeAlias = Any
Mask: TypeAlias = Any

_ALIGNMENT = 64  # bytes: a cache line, which no load should straddle
_FLOAT_BYTES = 8
_FRACTION_BITS = 52  # these two describe a 64-bit float
_EXPONENT_BIAS = 1023


class _Memory:
    """A contiguous array that a kernel sees as a bare pointer, with no check of bounds.

    Numba would count the references to an array at every call, which threads would contend for.
    """

    def __init__(self, array: NDArray[Any]) -> None:
        self.array = array
        # Not a property: Ctrl-C could interrupt its code while Numba reads it, and crash Python.
        self.address = array.ctypes.data


class Rows(_Memory):
    """Memory for vectors. A kernel indexes it as rows[row], or as rows[row, lane] for a float."""

    @classmethod
    def zeros(cls, count: int) -> "Rows":
        memory = np.zeros(count * LANES + _ALIGNMENT // _FLOAT_BYTES)
        start = -memory.ctypes.data % _ALIGNMENT // _FLOAT_BYTES
        return cls(memory[start : start + count * LANES].reshape(count, LANES))

    def part(self, rows: slice) -> "Rows":
        return Rows(self.array[rows])

    def __getitem__(self, index: int | tuple[int, int]) -> Any:
        return self.array[index]

    def __setitem__(self, index: int | tuple[int, int], value: Any) -> None:
        self.array[index] = value


class Integers(_Memory):
    """Memory for 32-bit integers, which a kernel indexes as one flat list."""

    def __init__(self, values: ArrayLike) -> None:
        super().__init__(np.ascontiguousarray(values, dtype=np.int32))

    def __getitem__(self, index: int) -> int:
        return int(self.array.flat[index])


class _IntegersType(types.CPointer):  # type: ignore[misc]
    pass


class _VectorType(types.Type):  # type: ignore[misc]
    pass


class _MaskType(types.Type):  # type: ignore[misc]
    pass


class _RowsType(types.Type):  # type: ignore[misc]
    pass


_VECTOR = _VectorType("Vector")
_MASK = _MaskType("Mask")
_ROWS = _RowsType("Rows")

# The same in LLVM's terms.
_FLOATS = ir.VectorType(ir.DoubleType(), LANES)
_INTEGERS = ir.VectorType(ir.IntType(64), LANES)
_BITS = ir.VectorType(ir.IntType(1), LANES)
_POINTER = ir.DoubleType().as_pointer()

register_model(_VectorType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))
register_model(_MaskType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _BITS))
register_model(_RowsType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _POINTER))
register_model(_IntegersType)(models.PointerModel)
typeof_impl.register(Rows)(lambda _value, _context: _ROWS)
typeof_impl.register(Integers)(lambda _value, _context: _IntegersType(types.int32))


@unbox(_RowsType)
@unbox(_IntegersType)
def _unbox_pointer(kind: Any, memory: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(memory, "address")
    pointer = c.pyapi.long_as_voidptr(address)
    c.pyapi.decref(address)
    return NativeValue(c.builder.bitcast(pointer, c.context.get_value_type(kind)))


Emit: TypeAlias = Callable[..., Any]  # takes LLVM's builder and the operands, and adds instructions


def _broadcast(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    """Return a number in every lane, and a vector or a mask as it is."""
    if not isinstance(kind, types.Number):
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(ir.Constant(_FLOATS, None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _lowering(emit: Emit) -> Callable[..., Any]:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_broadcast(context, builder, *pair) for pair in pairs))

    return lower


def _define_unary(function: Any, kind: Any, emit: Emit) -> None:
    type_callable(function)(lambda _context: lambda a: kind if a == kind else None)
    lower_builtin(function, type(kind))(_lowering(emit))


def _define_binary(function: Any, kind: Any, emit: Emit, *, result: Any) -> None:
    """Define a function of two operands of a kind. For vectors, either may be a number."""
    pairs = [(type(kind), type(kind))]
    if kind == _VECTOR:
        pairs += [(_VectorType, types.Number), (types.Number, _VectorType)]

    def result_type(a: Any, b: Any) -> Any:
        fits = any(isinstance(a, left) and isinstance(b, right) for left, right in pairs)
        return result if fits else None

    type_callable(function)(lambda _context: result_type)
    for pair in pairs:
        lower_builtin(function, *pair)(_lowering(emit))


def _llvm_function(name: str) -> Emit:
    def emit(builder: Any, *operands: Any) -> Any:
        full_name = f"llvm.{name}.v{LANES}f64"
        function = builder.module.globals.get(full_name) or ir.Function(
            builder.module, ir.FunctionType(_FLOATS, [_FLOATS] * len(operands)), full_name
        )
        return builder.call(function, operands)

    return emit


def _comparison(sign: str) -> Emit:
    # As in Python, only != is true of NaN.
    if sign == "!=":
        return lambda builder, a, b: builder.fcmp_unordered(sign, a, b)
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


def _choice(sign: str) -> Emit:
    """Return min or max in the form that is one instruction: with any NaN, it gives b."""
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, a, b), a, b)


def _define_operators() -> None:
    arithmetic = {
        ir.IRBuilder.fadd: (operator.add, operator.iadd),
        ir.IRBuilder.fsub: (operator.sub, operator.isub),
        ir.IRBuilder.fmul: (operator.mul, operator.imul),
        ir.IRBuilder.fdiv: (operator.truediv,),
        _choice("<"): (min,),
        _choice(">"): (max,),
    }
    for emit, functions in arithmetic.items():
        for function in functions:
            _define_binary(function, _VECTOR, emit, result=_VECTOR)
    comparisons = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}
    for sign, name in comparisons.items():
        _define_binary(getattr(operator, name), _VECTOR, _comparison(sign), result=_MASK)
    _define_binary(operator.and_, _MASK, ir.IRBuilder.and_, result=_MASK)
    _define_binary(operator.or_, _MASK, ir.IRBuilder.or_, result=_MASK)
    _define_unary(operator.invert, _MASK, lambda builder, a: builder.xor(a, _BITS([1] * LANES)))
    _define_unary(operator.neg, _VECTOR, ir.IRBuilder.fneg)
    _define_unary(abs, _VECTOR, _llvm_function("fabs"))


def _address(context: Any, builder: Any, kind: Any, rows: Any, index: Any) -> Any:
    """Return a pointer to the vector at rows[row], or to the float at rows[row, lane]."""
    if isinstance(kind, types.Integer):
        row = context.cast(builder, index, kind, types.intp)
        return builder.gep(builder.bitcast(rows, _FLOATS.as_pointer()), [row])
    row, lane = (
        context.cast(builder, builder.extract_value(index, position), part, types.intp)
        for position, part in enumerate(kind)
    )
    return builder.gep(rows, [builder.add(builder.mul(row, row.type(LANES)), lane)])


@type_callable(operator.getitem)
def _type_of_load(_context: Any) -> Any:
    def result_type(rows: Any, index: Any) -> Any:
        if rows != _ROWS:
            return None
        return _VECTOR if isinstance(index, types.Integer) else types.float64

    return result_type


@lower_builtin(operator.getitem, _RowsType, types.Any)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature.args[1], *values), align=_FLOAT_BYTES)


@type_callable(operator.setitem)
def _type_of_store(_context: Any) -> Any:
    return lambda rows, index, value: types.none if rows == _ROWS else None


@lower_builtin(operator.setitem, _RowsType, types.Any, types.Any)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    rows, index, value = values
    _, index_kind, value_kind = signature.args
    if isinstance(index_kind, types.Integer):
        value = _broadcast(context, builder, value, value_kind)
    else:
        value = context.cast(builder, value, value_kind, types.float64)
    builder.store(value, _address(context, builder, index_kind, rows, index), align=_FLOAT_BYTES)
    return context.get_dummy_value()


_define_operators()


@intrinsic
def broadcast(_context: Any, number: Any) -> Any:
    """Return a vector with this number in every lane."""
    return _VECTOR(number), _lowering(lambda _builder, vector: vector)


@intrinsic
def select(_context: Any, mask: Any, a: Any, b: Any) -> Any:
    """Return a in the lanes where the mask is true, and b in the others."""
    return _VECTOR(mask, a, b), _lowering(ir.IRBuilder.select)


@intrinsic
def any_lane(_context: Any, mask: Any) -> Any:
    """Tell whether the mask is true in any lane."""

    def emit(builder: Any, bits: Any) -> Any:
        number = builder.bitcast(bits, ir.IntType(LANES))
        return builder.icmp_unsigned("!=", number, number.type(0))

    return types.boolean(mask), _lowering(emit)


@intrinsic
def sqrt(_context: Any, x: Any) -> Any:
    return _VECTOR(x), _lowering(_llvm_function("sqrt"))


@intrinsic
def nearest_whole(_context: Any, x: Any) -> Any:
    return _VECTOR(x), _lowering(_llvm_function("rint"))


@intrinsic
def rounded(_context: Any, x: Any) -> Any:
    """Keep a product from being fused with a sum, in which r * r - x * x is not 0 when x is r."""
    return _VECTOR(x), _lowering(_llvm_function("arithmetic.fence"))


def _floats(value: float) -> Any:
    return _FLOATS([value] * LANES)


def _integers(value: int) -> Any:
    return _INTEGERS([value] * LANES)


@intrinsic
def power_of_two(_context: Any, exponent: Any) -> Any:
    """Return 2 to a whole power from -1023 to 1024. Those two ends give 0 and ∞."""

    def emit(builder: Any, whole: Any) -> Any:
        # Adding 2^52 leaves a whole number in the low bits, from where it moves to the exponent.
        shifted = builder.fadd(whole, _floats(2.0**_FRACTION_BITS + _EXPONENT_BIAS))
        bits = builder.shl(builder.bitcast(shifted, _INTEGERS), _integers(_FRACTION_BITS))
        return builder.bitcast(bits, _FLOATS)

    return _VECTOR(exponent), _lowering(emit)


@intrinsic
def binary_exponent(_context: Any, x: Any) -> Any:
    """Return log2 of a positive number, rounded down. It is the inverse of `power_of_two`."""

    def emit(builder: Any, positive: Any) -> Any:
        biased = builder.lshr(builder.bitcast(positive, _INTEGERS), _integers(_FRACTION_BITS))
        offset = builder.bitcast(_floats(2.0**_FRACTION_BITS), _INTEGERS)
        shifted = builder.bitcast(builder.or_(biased, offset), _FLOATS)
        return builder.fsub(shifted, _floats(2.0**_FRACTION_BITS + _EXPONENT_BIAS))

    return _VECTOR(x), _lowering(emit)
