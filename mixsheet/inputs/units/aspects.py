"""What a unit says about a number, given the number's role: which money, how much product, how much resource."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from mixsheet.inputs.text.names import contains
from mixsheet.inputs.units.spans import CALENDAR
from mixsheet.inputs.units.unit import THINGS, Amount, Unit, ratio
from mixsheet.inputs.units.vocabulary import Dimension, Measure

_COUNTED = (None, Dimension.COUNT, *THINGS)


class Role(Enum):
    UNIT_MONEY = auto()  # money for one unit of a product
    TOTAL_MONEY = auto()
    EXTRA_PRICE = auto()  # money for one unit of a resource
    QUANTITY = auto()  # units of a product
    CAPACITY = auto()  # units of a resource
    USAGE = auto()  # units of a resource for one unit of a product
    PLAIN = auto()  # a rate, a multiple or a count

    @property
    def is_money(self) -> bool:
        return self in (Role.UNIT_MONEY, Role.TOTAL_MONEY, Role.EXTRA_PRICE)


@dataclass(frozen=True)
class Aspects:
    """An empty amount is one that the unit does not state."""

    money: Amount = Amount()
    product: Amount = Amount()
    resource: Amount = Amount()
    span: str = ""
    is_run_rate: bool = False
    unexplained: tuple[Amount, ...] = ()  # divisors that fit none of the above: "per store"


def aspects_of(unit: Unit, role: Role, product: Amount = Amount(), resource: Amount = Amount()) -> Aspects:
    """`product` and `resource` are the units that these are counted in. They tell "kg/h" from "h/kg"."""
    if role.is_money:
        return _of_money(unit, role)
    if role == Role.USAGE:
        return _of_usage(unit, product, resource)
    if role == Role.QUANTITY:
        return _with_rest(Aspects(product=unit.counted), unit, unit.per)
    if role == Role.CAPACITY:
        return _with_rest(Aspects(resource=unit.counted), unit, unit.per)
    return Aspects()


def _with_rest(aspects: Aspects, unit: Unit, divisors: tuple[Amount, ...]) -> Aspects:
    """Of the divisors that are left, a time is the span."""
    spans = [divisor for divisor in divisors if divisor.dimension == Dimension.TIME and divisor.scale == 1]
    return replace(
        aspects,
        span=unit.span or next((span.name for span in spans), ""),
        unexplained=tuple(divisor for divisor in divisors if divisor not in spans[:1]),
    )


def _of_money(unit: Unit, role: Role) -> Aspects:
    money, divisors = _money_and_divisors(unit)
    if role == Role.TOTAL_MONEY:
        return _with_rest(Aspects(money), unit, divisors)
    basis = divisors[0] if divisors else Amount()
    if role == Role.EXTRA_PRICE:
        return _with_rest(Aspects(money, resource=basis), unit, divisors[1:])
    return _with_rest(Aspects(money, product=basis), unit, divisors[1:])


def _money_and_divisors(unit: Unit) -> tuple[Amount, tuple[Amount, ...]]:
    """ "Price (kg)" is a price per kg, "Price (000)" is in thousands, and "Price (pounds)" is in sterling."""
    amount = unit.amount
    if amount.name == "lb" and (contains(unit.text, "pounds") or contains(unit.text, "libras")):
        return Amount(Measure("£", Dimension.MONEY), amount.scale), unit.per
    is_basis = amount.dimension not in (None, Dimension.UNKNOWN, Dimension.PERCENT)
    if unit.currency:
        return unit.counted, (Amount(amount.measure),) * is_basis + unit.per
    if is_basis or (amount.scale == 100 and not unit.per):
        return Amount(), (amount, *unit.per)
    return Amount(None, amount.scale), unit.per


def _of_usage(unit: Unit, product: Amount, resource: Amount) -> Aspects:
    if _is_run_rate(unit, product, resource):
        rate = Aspects(product=unit.amount, resource=unit.per[0], is_run_rate=True)
        return _with_rest(rate, unit, unit.per[1:])
    divisors = unit.per
    if not divisors or (divisors[0].name in CALENDAR and product.dimension != Dimension.TIME):
        return _with_rest(Aspects(resource=unit.counted), unit, divisors)
    return _with_rest(Aspects(resource=unit.counted, product=divisors[0]), unit, divisors[1:])


def _is_run_rate(unit: Unit, product: Amount, resource: Amount) -> bool:
    """Whether the number says how much product comes of one unit of the resource: units/h, m² per litre."""
    if not unit.per or unit.currency:
        return False
    above = unit.amount
    below = unit.per[0]
    if below.dimension == Dimension.TIME:
        if above.dimension == Dimension.TIME:
            return False
        if product.dimension == Dimension.TIME and resource.dimension != Dimension.TIME:
            return False
        is_counted_by_the_hour = above.dimension in _COUNTED and below.name not in CALENDAR
        return is_counted_by_the_hour or not _is_like(above, resource)
    if _is_like(above, resource) or below.measure is None:
        return False
    if _is_like(below, resource) and below.dimension != Dimension.COUNT:
        return above.measure is not None or not _is_like(below, product)
    is_yield = above.dimension == Dimension.COUNT and below.dimension not in (Dimension.COUNT, Dimension.UNKNOWN)
    return is_yield and not _is_like(below, product)


def _is_like(first: Amount, second: Amount) -> bool:
    if first.measure is None or second.measure is None:
        return False
    if first.dimension in THINGS and second.dimension in THINGS:
        return ratio(first, second) is not None
    return first.dimension == second.dimension
