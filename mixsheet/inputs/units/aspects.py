"""What a unit says about a number, given the number's role: which money, how much product, how much resource."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from mixsheet.inputs.text.names import contains
from mixsheet.inputs.units.amount import COUNTABLE, NAMED_THINGS, Amount, ratio
from mixsheet.inputs.units.spans import CALENDAR
from mixsheet.inputs.units.unit import Unit
from mixsheet.inputs.units.vocabulary import Dimension, UnitOfMeasure

_STERLING = UnitOfMeasure("£", Dimension.MONEY)
# "Price (100)" is a price per hundred, since nobody counts money in hundreds.
_PER_HUNDRED = 100


class NumberRole(Enum):
    """What a number stands for in the problem. It decides how the number's unit is read."""

    UNIT_MONEY = auto()  # money for one unit of a product
    TOTAL_MONEY = auto()
    EXTRA_PRICE = auto()  # money for one unit of a resource, or for one block of it
    USAGE_PRICE = auto()  # money for one unit of a resource
    QUANTITY = auto()  # units of a product
    CAPACITY = auto()  # units of a resource
    USAGE = auto()  # units of a resource for one unit of a product
    PLAIN = auto()  # a rate, a multiple or a count

    @property
    def is_money(self) -> bool:
        """Whether the number is money, in total or for one unit of something."""
        return self in (NumberRole.UNIT_MONEY, NumberRole.TOTAL_MONEY) or self.is_resource_price

    @property
    def is_resource_price(self) -> bool:
        """Whether the number is money for some of a resource."""
        return self in (NumberRole.EXTRA_PRICE, NumberRole.USAGE_PRICE)


@dataclass(frozen=True)
class Aspects:
    """A unit taken apart by what each part measures. An empty amount is one that the unit does not state.

    As usage, "min per 100" has a minute for its resource and 100 for its product.
    """

    money: Amount = Amount()
    product: Amount = Amount()
    resource: Amount = Amount()
    span: str = ""
    is_run_rate: bool = False  # product for one of the resource, as in units/h: the inverse of usage
    unexplained: tuple[Amount, ...] = ()  # divisors that fit none of the above: "per store"


def aspects_of(unit: Unit, role: NumberRole, product: Amount = Amount(), resource: Amount = Amount()) -> Aspects:
    """Take a unit apart.

    `product` and `resource` are the units that these are counted in. They tell whether "kg/h" is kilograms of the
    product made in an hour, or kilograms of the resource used in an hour of service.
    """
    if role.is_money:
        return _money_aspects(unit, role)
    if role == NumberRole.USAGE:
        return _usage_aspects(unit, product, resource)
    if role == NumberRole.QUANTITY:
        return _with_other_divisors(Aspects(product=unit.counted), unit, unit.per)
    if role == NumberRole.CAPACITY:
        return _with_other_divisors(Aspects(resource=unit.counted), unit, unit.per)
    return Aspects()


def _with_other_divisors(aspects: Aspects, unit: Unit, divisors: tuple[Amount, ...]) -> Aspects:
    """Add the divisors that are neither product nor resource. The first time is the span; the rest are unexplained."""
    times = [divisor for divisor in divisors if divisor.dimension == Dimension.TIME and divisor.scale == 1]
    if not times:
        return replace(aspects, span=unit.span, unexplained=divisors)
    span = times[0]
    unexplained = tuple(divisor for divisor in divisors if divisor != span)
    return replace(aspects, span=unit.span or span.name, unexplained=unexplained)


def _money_aspects(unit: Unit, role: NumberRole) -> Aspects:
    """Unless the money is a total, its first divisor is what it pays for."""
    money, divisors = _money_and_divisors(unit)
    if role == NumberRole.TOTAL_MONEY or not divisors:
        return _with_other_divisors(Aspects(money=money), unit, divisors)
    if role.is_resource_price:
        aspects = Aspects(money=money, resource=divisors[0])
    else:
        aspects = Aspects(money=money, product=divisors[0])
    return _with_other_divisors(aspects, unit, divisors[1:])


def _money_and_divisors(unit: Unit) -> tuple[Amount, tuple[Amount, ...]]:
    """The money in a unit, and all that it is divided by, with or without a "per"."""
    amount = unit.amount
    if amount.name == "lb" and (contains(unit.text, "pounds") or contains(unit.text, "libras")):
        return Amount(_STERLING, amount.scale), unit.per  # Price (pounds)

    names_measure = amount.dimension not in (None, Dimension.UNKNOWN, Dimension.PERCENT)
    if unit.currency and names_measure:
        return unit.counted, (amount.unscaled, *unit.per)  # Price ($ kg)
    if unit.currency:
        return unit.counted, unit.per  # Price ($/kg)
    is_per_hundred = amount.scale == _PER_HUNDRED and not unit.per
    if names_measure or is_per_hundred:
        return Amount(), (amount, *unit.per)  # Price (kg)
    return Amount(scale=amount.scale), unit.per  # Price (000)


def _usage_aspects(unit: Unit, product: Amount, resource: Amount) -> Aspects:
    """Usage is resource per product, and a run rate is product per resource."""
    if not unit.per:
        return Aspects(resource=unit.counted, span=unit.span)
    divisor = unit.per[0]
    if _is_run_rate(unit, product, resource):
        run_rate = Aspects(product=unit.amount, resource=divisor, is_run_rate=True)
        return _with_other_divisors(run_rate, unit, unit.per[1:])
    # The week of "h/week" is a span, unless the product itself is sold by time.
    if divisor.name in CALENDAR and product.dimension != Dimension.TIME:
        return _with_other_divisors(Aspects(resource=unit.counted), unit, unit.per)
    return _with_other_divisors(Aspects(resource=unit.counted, product=divisor), unit, unit.per[1:])


def _is_run_rate(unit: Unit, product: Amount, resource: Amount) -> bool:
    """Whether a unit with a divisor says how much product comes of one unit of the resource."""
    if unit.currency:
        return False
    numerator = unit.amount
    divisor = unit.per[0]
    if divisor.dimension == Dimension.TIME:
        return _is_speed(numerator, divisor, product, resource)
    return _is_yield(numerator, divisor, product, resource)


def _is_speed(numerator: Amount, time: Amount, product: Amount, resource: Amount) -> bool:
    """Whether an amount per time is output, as in units/h."""
    if numerator.dimension == Dimension.TIME:
        return False  # h/week
    if product.dimension == Dimension.TIME and resource.dimension != Dimension.TIME:
        return False  # litres of fuel for each hour that is sold
    if numerator.dimension in COUNTABLE and time.name not in CALENDAR:
        return True
    return not _is_same_kind(numerator, resource)


def _is_yield(numerator: Amount, divisor: Amount, product: Amount, resource: Amount) -> bool:
    """Whether an amount per something other than time is output, as in m² per litre of paint."""
    if _is_same_kind(numerator, resource) or divisor.measure is None:
        return False
    may_be_per_product = _is_same_kind(divisor, product)
    if _is_same_kind(divisor, resource) and divisor.dimension != Dimension.COUNT:
        # A bare "per kg" is usage where the product is sold by weight too.
        return numerator.measure is not None or not may_be_per_product
    is_per_measure = divisor.dimension not in (Dimension.COUNT, Dimension.UNKNOWN)
    return numerator.dimension == Dimension.COUNT and is_per_measure and not may_be_per_product


def _is_same_kind(first: Amount, second: Amount) -> bool:
    """Whether two amounts measure the same thing. Grams and tonnes do; bottles and cans do not."""
    if first.measure is None or second.measure is None:
        return False
    if first.dimension in NAMED_THINGS and second.dimension in NAMED_THINGS:
        return ratio(first, second) is not None
    return first.dimension == second.dimension
