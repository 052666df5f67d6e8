"""Excel's operators and functions, on values that may be linear expressions.

Every argument is a block: a two-dimensional array of values, of which a single value is the 1 × 1 case.
An operation that would make the model non-linear raises UnsupportedFormula.
"""

import math
import operator
from collections.abc import Callable
from enum import IntEnum
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.errors import UnsupportedFormula, not_linear
from mixsheet.inputs.solver_import.linear import Linear, as_linear, has_decisions

# A criterion of SUMIF with one of these characters is a comparison or a pattern.
_CRITERION_SIGNS = "<>=*?"


class Precedence(IntEnum):
    """How tightly an operator binds. In Excel a sign binds tighter than a power, so -2^2 is 4."""

    LOWEST = 0
    COMPARISON = 1
    SUM = 2
    PRODUCT = 3
    POWER = 4
    SIGN = 5


class Operator(NamedTuple):
    """An operator that stands between two values."""

    precedence: Precedence
    apply: Callable[[object, object], object]  # to one pair of values


def block(value: object) -> Objects:
    """A single value as a block."""
    return np.full((1, 1), value, dtype=object)


def operate(symbol: str, left: Objects, right: Objects) -> Objects:
    """Apply an operator to two blocks, cell by cell. A single value is paired with every cell of the other block."""
    cell_by_cell = np.frompyfunc(OPERATORS[symbol].apply, nin=2, nout=1)
    return np.asarray(cell_by_cell(left, right))


def _constant(value: object, operation: str) -> Any:
    """A value that must not move with a decision, as Excel compares it: text without case, and a blank as 0."""
    if has_decisions(value):
        raise not_linear(operation)
    if isinstance(value, Linear):
        return value.constant
    if isinstance(value, str):
        return value.casefold()
    return value or 0


def _add(left: object, right: object) -> Linear:
    return as_linear(left) + as_linear(right)


def _subtract(left: object, right: object) -> Linear:
    return as_linear(left) - as_linear(right)


def _multiply(left: object, right: object) -> Linear:
    return as_linear(left) * as_linear(right)


def _divide(left: object, right: object) -> Linear:
    divisor = as_linear(right)
    if divisor.terms:
        raise UnsupportedFormula(_("it divides by a decision cell, so the model is not linear"))
    return as_linear(left).times(1 / divisor.constant)


def _power(left: object, right: object) -> Linear:
    exponent = _constant(as_linear(right), "^")
    if exponent == 1:
        return as_linear(left)
    base = _constant(as_linear(left), "^")
    return Linear(math.pow(base, exponent))


def _comparison(symbol: str, holds: Callable[[Any, Any], bool]) -> Operator:
    def compare(left: object, right: object) -> bool:
        return holds(_constant(left, symbol), _constant(right, symbol))

    return Operator(Precedence.COMPARISON, compare)


OPERATORS = {
    "=": _comparison("=", operator.eq),
    "<>": _comparison("<>", operator.ne),
    "<": _comparison("<", operator.lt),
    ">": _comparison(">", operator.gt),
    "<=": _comparison("<=", operator.le),
    ">=": _comparison(">=", operator.ge),
    "+": Operator(Precedence.SUM, _add),
    "-": Operator(Precedence.SUM, _subtract),
    "*": Operator(Precedence.PRODUCT, _multiply),
    "/": Operator(Precedence.PRODUCT, _divide),
    "^": Operator(Precedence.POWER, _power),
}


def _numbers(*blocks: Objects) -> list[Linear]:
    """The numbers in these blocks. Functions of ranges skip text, blanks and TRUE."""
    numbers = []
    for cells in blocks:
        for value in cells.ravel():
            if isinstance(value, Linear | int | float) and not isinstance(value, bool):
                numbers.append(as_linear(value))
    return numbers


def _sum(*blocks: Objects) -> Linear:
    return sum(_numbers(*blocks), Linear())


def _product(*blocks: Objects) -> Linear:
    return reduce(operator.mul, _numbers(*blocks))


def _average(*blocks: Objects) -> Linear:
    count = len(_numbers(*blocks))
    return _sum(*blocks).times(1 / count)


def _sumproduct(*blocks: Objects) -> Linear:
    """a₁ × b₁ + a₂ × b₂ + …, for blocks a and b of one shape."""
    shapes = {cells.shape for cells in blocks}
    if len(shapes) > 1:
        raise UnsupportedFormula(_("its ranges differ in shape"))
    flat_blocks = [cells.ravel() for cells in blocks]
    total = Linear()
    for values in zip(*flat_blocks):
        factors = [_sum(block(value)) for value in values]  # as in SUM, what is no number counts as 0
        total += reduce(operator.mul, factors)
    return total


def _mmult(left: Objects, right: Objects) -> Objects:
    """The matrix product."""
    rows = []
    for left_row in left:
        rows.append([_sumproduct(left_row, right_column) for right_column in right.T])
    return np.array(rows, dtype=object)


def _test_each(cells: Objects, test: Callable[[object], bool]) -> NDArray[np.bool_]:
    rows = []
    for row in cells:
        rows.append([test(value) for value in row])
    return np.array(rows)


def _sumifs(amounts: Objects, *conditions: Objects) -> Linear:
    """The sum of the amounts that meet every condition. Each condition is two arguments: a range and a criterion."""
    ranges = conditions[0::2]
    criteria = conditions[1::2]
    chosen = np.ones(amounts.shape, dtype=bool)
    for cells, criterion in zip(ranges, criteria, strict=True):
        chosen &= _equal_to_criterion(cells, criterion)
    return _sum(amounts[chosen])


def _sumif(cells: Objects, criterion: Objects, amounts: Objects | None = None) -> Linear:
    if amounts is None:
        amounts = cells
    return _sumifs(amounts, cells, criterion)


def _equal_to_criterion(cells: Objects, criterion: Objects) -> NDArray[np.bool_]:
    """Which cells hold the criterion. Criteria that Excel would interpret, such as ">5", "A*" or "5", are refused."""
    wanted = _constant(criterion.item(), "SUMIF")
    if isinstance(wanted, str):
        has_sign = any(sign in wanted for sign in _CRITERION_SIGNS)
        if has_sign or wanted[:1].isdigit():
            raise UnsupportedFormula(_("its criterion “{criterion}” is more than a plain name", criterion=wanted))
    return _test_each(cells, lambda value: value is not None and _constant(value, "SUMIF") == wanted)


def _if(condition: Objects, then: Objects, otherwise: Objects | None = None) -> Objects:
    if otherwise is None:
        otherwise = block(0.0)
    holds = _test_each(condition, lambda value: bool(_constant(value, "IF")))
    return np.where(holds, then, otherwise)


def _on_constants(name: str, function: Callable[..., float], *blocks: Objects) -> float:
    """Call a function that is not linear, which is safe as long as no decision is among its arguments."""
    arguments = [_constant(number, name) for number in _numbers(*blocks)]
    return function(*arguments)


def _min(*values: float) -> float:
    return min(values, default=0.0)


def _max(*values: float) -> float:
    return max(values, default=0.0)


def _round(value: float, decimals: float = 0) -> float:
    """Round as Excel does, with a half going away from zero. Python's `round` would take it to the even digit."""
    scale = 10**decimals
    # A half may be stored a hair too low: 1.005 × 100 is 100.49999999999999.
    rounded = math.floor(abs(value) * scale + 0.5 + ROUNDING)
    return math.copysign(rounded, value) / scale


# Each takes blocks, and gives a block or a single value.
FUNCTIONS: dict[str, Callable[..., object]] = {
    "SUM": _sum,
    "SUMPRODUCT": _sumproduct,
    "PRODUCT": _product,
    "AVERAGE": _average,
    "SUMIFS": _sumifs,
    "SUMIF": _sumif,
    "MMULT": _mmult,
    "TRANSPOSE": np.transpose,
    "IF": _if,
    "MIN": partial(_on_constants, "MIN", _min),
    "MAX": partial(_on_constants, "MAX", _max),
    "ABS": partial(_on_constants, "ABS", abs),
    "SQRT": partial(_on_constants, "SQRT", math.sqrt),
    "INT": partial(_on_constants, "INT", math.floor),
    "ROUND": partial(_on_constants, "ROUND", _round),
}
