"""What one unit of a product is: a piece, a kilogram, a case. Its price says so, or else its quantities do."""

from collections.abc import Sequence

from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.unit import Stated, spelling_in
from mixsheet.inputs.units.vocabulary import UNIT, Dimension


def product_base(prices: Sequence[Stated], quantities: Sequence[Stated], costs: Sequence[Stated]) -> Base:
    """The unit that a product is planned in, from the units of its columns.

    A scale is never part of it: with a price per 100, the plan still counts single units. A price per dozen gives a
    plan in dozens, unless another column counts single units.
    """
    candidates = _bases_in(prices, NumberRole.UNIT_MONEY) + _bases_in(quantities, NumberRole.QUANTITY)
    if not candidates:
        return Base(noun=_noun_in(quantities))
    first = candidates[0]
    if not first.amount.is_multiple:
        return first

    # With a price per "case of 12" and sales in "cases", the plan is in cases.
    container = first.amount.container
    if container and any(base.amount.measure == container for base in candidates):
        return first
    for base in candidates + _bases_in(costs, NumberRole.UNIT_MONEY):
        if base.amount.is_single:
            return base
    return first


def _bases_in(units: Sequence[Stated], role: NumberRole) -> list[Base]:
    """The unit of product that each of these states, if it states one."""
    bases = []
    for unit, cell in units:
        amount = aspects_of(unit, role).product
        if not amount or amount.dimension == Dimension.PERCENT:
            continue
        # "Demand (000)" and "Demand (forecast)" do not say what is counted.
        if role == NumberRole.QUANTITY and amount.dimension in (None, Dimension.UNKNOWN, Dimension.MONEY):
            continue
        one = Amount(amount.measure or UNIT)
        bases.append(Base(one, spelling_in(unit.text, one), cell))
    return bases


def _noun_in(quantities: Sequence[Stated]) -> Base | None:
    """A plural, as in "Max sales (books)", names the product. "Max sales (forecast)" does not."""
    for unit, cell in quantities:
        is_plural = unit.text.isalpha() and unit.text.endswith("s")
        if unit.amount.dimension == Dimension.UNKNOWN and is_plural:
            return Base(unit.amount, unit.text, cell)
    return None
