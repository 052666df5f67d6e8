"""Linear expressions in the decision cells."""

from dataclasses import dataclass, field

from mixsheet.common.tolerances import LAST_DIGITS
from mixsheet.i18n import _
from mixsheet.inputs.solver_import.errors import UnsupportedFormula


@dataclass(frozen=True)
class Linear:
    """constant + the sum of coefficient × decision.

    `terms` holds the coefficients by the index of their decision, so 5 + 3 x₀ + 2 x₄ is Linear(5, {0: 3, 4: 2}).
    """

    constant: float = 0.0
    terms: dict[int, float] = field(default_factory=dict)

    def __add__(self, other: "Linear") -> "Linear":
        totals = dict(self.terms)
        for decision, coefficient in other.terms.items():
            total = totals.get(decision, 0.0) + coefficient
            if abs(total) <= LAST_DIGITS * abs(coefficient):  # the two terms cancel, but for rounding
                total = 0.0
            totals[decision] = total
        terms = {decision: total for decision, total in totals.items() if total != 0}
        return Linear(self.constant + other.constant, terms)

    def __sub__(self, other: "Linear") -> "Linear":
        return self + other.times(-1.0)

    def __mul__(self, other: "Linear") -> "Linear":
        if self.terms and other.terms:
            raise UnsupportedFormula(_("it multiplies decision cells with each other, so the model is not linear"))
        if self.terms:
            return self.times(other.constant)
        return other.times(self.constant)

    def times(self, factor: float) -> "Linear":
        """The expression multiplied by a number. Multiplied by 0, it no longer depends on any decision."""
        terms = {}
        if factor != 0:
            terms = {decision: coefficient * factor for decision, coefficient in self.terms.items()}
        return Linear(self.constant * factor, terms)

    def value_at(self, quantities: list[float]) -> float:
        """What the expression comes to when each decision has its quantity."""
        return self.constant + sum(coefficient * quantities[decision] for decision, coefficient in self.terms.items())


def as_linear(value: object) -> Linear:
    """A cell's value, in a place where Excel needs a number. A blank counts as 0, and TRUE as 1."""
    if isinstance(value, Linear):
        return value
    if value is None or isinstance(value, int | float):
        return Linear(float(value or 0))
    raise UnsupportedFormula(_("it calculates with “{text}”, which is not a number", text=value))


def has_decisions(value: object) -> bool:
    """Whether a cell's value moves with any decision cell."""
    return isinstance(value, Linear) and bool(value.terms)
