"""What one unit of a product is: a piece, a kilogram, a case. Its price says so, or else its quantities do."""

from collections.abc import Sequence

from mixsheet.inputs.units.aspects import Role, aspects_of
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.unit import Amount, Stated
from mixsheet.inputs.units.vocabulary import UNIT, Dimension


def product_base(prices: Sequence[Stated], quantities: Sequence[Stated], costs: Sequence[Stated]) -> Base:
    """A scale is never part of it: with a price per 100, the plan still counts single units."""
    stated = [*_bases(prices, Role.UNIT_MONEY), *_bases(quantities, Role.QUANTITY)]
    if not stated:
        return Base(noun=_noun(quantities))
    first = stated[0]
    container = first.amount.measure.container if first.amount.measure else None
    is_counted_so = container and any(base.amount.measure == container for base in stated)
    if first.amount.is_multiple and not is_counted_so:
        single = [base for base in [*stated, *_bases(costs, Role.UNIT_MONEY)] if base.amount.is_single]
        return single[0] if single else first
    return first


def _noun(quantities: Sequence[Stated]) -> Base | None:
    """A plural, as in "Max sales (books)", names the product. "Max sales (forecast)" does not."""
    for unit, cell in quantities:
        if unit.amount.dimension == Dimension.UNKNOWN and unit.text.isalpha() and unit.text.endswith("s"):
            return Base(unit.amount, unit.text, cell)
    return None


def _bases(columns: Sequence[Stated], role: Role) -> list[Base]:
    bases = []
    for unit, cell in columns:
        amount = aspects_of(unit, role).product
        is_remark = role == Role.QUANTITY and amount.dimension in (None, Dimension.UNKNOWN, Dimension.MONEY)
        if amount and not is_remark and amount.dimension != Dimension.PERCENT:
            base = Amount(amount.measure or UNIT)
            bases.append(Base(base, base.word_in(unit.text), cell))
    return bases
