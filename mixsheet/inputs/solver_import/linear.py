"""Linear expressions in the decision cells, and the Excel operators and functions that keep them linear."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.cells import Objects


class UnsupportedFormula(Exception):
    """A formula that cannot be followed exactly. The text says why."""


@dataclass(frozen=True)
class Linear:
    constant: float = 0.0
    terms: dict[int, float] = field(default_factory=dict)

    def __add__(self, other: "Linear") -> "Linear":
        terms = dict(self.terms)
        for decision, weight in other.terms.items():
            total = terms.get(decision, 0.0) + weight
            terms[decision] = 0.0 if abs(total) <= 1e-13 * abs(weight) else total
        return Linear(
            self.constant + other.constant, {decision: weight for decision, weight in terms.items() if weight}
        )

    def __sub__(self, other: "Linear") -> "Linear":
        return self + other.times(-1.0)

    def __mul__(self, other: "Linear") -> "Linear":
        if self.terms and other.terms:
            raise UnsupportedFormula(_("it multiplies decision cells with each other, so the model is not linear"))
        return self.times(other.constant) if self.terms else other.times(self.constant)

    def times(self, factor: float) -> "Linear":
        return Linear(
            self.constant * factor, {decision: weight * factor for decision, weight in self.terms.items() if factor}
        )

    def at(self, quantities: list[float]) -> float:
        return self.constant + sum(weight * quantities[decision] for decision, weight in self.terms.items())


def linear(value: object) -> Linear:
    """A value where Excel needs a number."""
    if isinstance(value, Linear):
        return value
    if value is None or isinstance(value, int | float):
        return Linear(float(value or 0))
    raise UnsupportedFormula(_("it calculates with “{}”, which is not a number", value))


def _constant(value: object, what: str) -> Any:
    if isinstance(value, Linear) and value.terms:
        raise UnsupportedFormula(_("it applies {} to a decision cell, so the model is not linear", what))
    return value.constant if isinstance(value, Linear) else value.casefold() if isinstance(value, str) else value or 0


def _divide(top: object, bottom: object) -> Linear:
    if linear(bottom).terms:
        raise UnsupportedFormula(_("it divides by a decision cell, so the model is not linear"))
    return linear(top).times(1 / linear(bottom).constant)


def _power(base: object, exponent: object) -> Linear:
    power = _constant(linear(exponent), "^")
    return linear(base) if power == 1 else Linear(math.pow(_constant(linear(base), "^"), power))


def _comparison(sign: str, holds: Callable[[Any, Any], bool]) -> Callable[[object, object], bool]:
    return lambda left, right: holds(_constant(left, sign), _constant(right, sign))


_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
# By sign: how tightly it binds, and what it does to one pair of values.
OPERATORS: dict[str, tuple[int, Callable[[object, object], object]]] = {
    **{sign: (1, _comparison(sign, holds)) for sign, holds in _COMPARISONS.items()},
    "+": (2, lambda left, right: linear(left) + linear(right)),
    "-": (2, lambda left, right: linear(left) - linear(right)),
    "*": (3, lambda left, right: linear(left) * linear(right)),
    "/": (3, _divide),
    "^": (4, _power),
}


def block(value: object) -> Objects:
    return np.full((1, 1), value, dtype=object)


def operate(sign: str, left: Objects, right: Objects) -> Objects:
    return np.asarray(np.frompyfunc(OPERATORS[sign][1], 2, 1)(left, right))


def _numbers(*blocks: Objects) -> list[Linear]:
    """Functions of ranges skip text, blanks and TRUE."""
    return [
        linear(v)
        for cells in blocks
        for v in cells.ravel()
        if isinstance(v, Linear | int | float) and not isinstance(v, bool)
    ]


def _sum(*blocks: Objects) -> Linear:
    return sum(_numbers(*blocks), Linear())


def _sumproduct(*blocks: Objects) -> Linear:
    if len({cells.shape for cells in blocks}) > 1:
        raise UnsupportedFormula(_("its ranges differ in shape"))
    factors = ([_sum(block(value)) for value in values] for values in zip(*(cells.ravel() for cells in blocks)))
    return sum((reduce(operator.mul, line) for line in factors), Linear())


def _sumifs(amounts: Objects, *tests: Objects) -> Linear:
    chosen = np.ones(amounts.shape, dtype=bool)
    for cells, criterion in zip(tests[::2], tests[1::2], strict=True):
        wanted = _constant(criterion.item(), "SUMIF")
        if isinstance(wanted, str) and (set(wanted) & set("<>=*?") or wanted[:1].isdigit()):
            raise UnsupportedFormula(_("its criterion “{}” is more than a plain name", wanted))
        chosen &= np.array(
            [[_constant(value, "SUMIF") == wanted and value is not None for value in row] for row in cells]
        )
    return _sum(amounts[chosen])


def _if(test: Objects, then: Objects, otherwise: Objects | None = None) -> Objects:
    holds = np.array([[bool(_constant(value, "IF")) for value in row] for row in test])
    return np.where(holds, then, block(0.0) if otherwise is None else otherwise)


def _mmult(left: Objects, right: Objects) -> Objects:
    return np.array([[_sumproduct(row, column) for column in right.T] for row in left], dtype=object)


def _of_constants(name: str, function: Callable[..., float]) -> Callable[..., float]:
    return lambda *blocks: function(*(_constant(number, name) for number in _numbers(*blocks)))


def _round(value: float, places: float = 0) -> float:
    return math.copysign(math.floor(abs(value) * 10**places + 0.5 + 1e-9), value) / 10**places


_PLAIN: dict[str, Callable[..., float]] = {
    "MIN": lambda *values: min(values, default=0.0),
    "MAX": lambda *values: max(values, default=0.0),
    "ABS": abs,
    "SQRT": math.sqrt,
    "INT": math.floor,
    "ROUND": _round,
}
FUNCTIONS: dict[str, Callable[..., object]] = {
    "SUM": _sum,
    "SUMPRODUCT": _sumproduct,
    "PRODUCT": lambda *blocks: reduce(operator.mul, _numbers(*blocks)),
    "AVERAGE": lambda *blocks: _sum(*blocks).times(1 / len(_numbers(*blocks))),
    "SUMIFS": _sumifs,
    "SUMIF": lambda cells, criterion, amounts=None: _sumifs(cells if amounts is None else amounts, cells, criterion),
    "MMULT": _mmult,
    "TRANSPOSE": np.transpose,
    "IF": _if,
    **{name: _of_constants(name, function) for name, function in _PLAIN.items()},
}
