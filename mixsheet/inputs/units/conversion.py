"""Brings a number from the unit that it was typed in to the units that the problem is stated in, or refuses it."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, exact
from mixsheet.inputs.cells import Unreadable
from mixsheet.inputs.units.aspects import Aspects, Role, aspects_of
from mixsheet.inputs.units.currency import SOME_CURRENCY, may_be_same
from mixsheet.inputs.units.spans import Spans
from mixsheet.inputs.units.unit import THINGS, Amount, Stated, ratio
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.units.wording import check_wording
from mixsheet.messages import NOWHERE, Cell, Code, Log

Number = TypeVar("Number", float, Floats)


class Base(NamedTuple):
    """The unit that money, a product or a resource is counted in, and the cell that settled it."""

    amount: Amount = Amount()
    text: str = ""
    cell: Cell = NOWHERE
    is_adopted: bool = False  # a resource has no unit of its own, and takes that of its usage
    noun: "Base | None" = None  # of a product with no unit, what its quantities seem to count: "Max sales (books)"


@dataclass(frozen=True)
class Conversion:
    aspects: Aspects = Aspects()
    money: float = 1.0
    product: float = 1.0  # units of the product in the amount that the number counts, or is for
    factor: float = 1.0

    def __bool__(self) -> bool:
        return self.aspects.is_run_rate or not math.isclose(self.factor, 1)

    def of(self, typed: Number) -> Number:
        return self.factor / typed if self.aspects.is_run_rate else typed * self.factor

    @property
    def formula(self) -> str:
        if self.aspects.is_run_rate:
            return _("{} ÷ the number", exact(self.factor))
        inverse = 1 / self.factor
        if inverse > 1 and math.isclose(inverse, round(inverse, 2)):
            return f"÷ {exact(inverse)}"
        return f"× {exact(self.factor)}"


@dataclass(frozen=True)
class Subject:
    """What a number is about."""

    role: Role
    product: Base = Base()
    resource: int = -1
    may_adopt: bool = True  # whether a resource without a unit may take this number's
    is_from_heading: bool = True  # there an unknown word in brackets may be a remark, and no unit


class Converter:
    def __init__(self, log: Log) -> None:
        self.log = log
        self.spans = Spans()
        self.money = Base()  # from the Currency setting
        self.resources: list[Base] = []
        self.multipliers: list[float] = []
        self.blocks: list[float] = []  # the size of each resource's Extra block; NaN for none
        self._currencies: dict[str, Cell] = {}

    def conversion(self, given: Stated, subject: Subject) -> Conversion:
        """Raises Unreadable where the unit does not fit. What had to be assumed is logged as a warning."""
        role = subject.role
        if role == Role.PLAIN or not given.unit.text:
            return Conversion()
        resource = self.resource_base(subject.resource)
        aspects = aspects_of(given.unit, role, subject.product.amount, resource.amount)
        self._notice_span(given, aspects, subject)
        check_wording(given, aspects, role, self.log)
        self._warn_of_unexplained(given, aspects, subject)
        money = self._money_ratio(given, aspects.money)
        product = self._product_ratio(given, aspects.product, subject)
        if role == Role.EXTRA_PRICE:
            factor = money / self._priced_amount(given, aspects.resource, subject)
        elif role == Role.QUANTITY:
            factor = product
        else:
            factor = money * self._resource_ratio(given, aspects, subject) / product
        return Conversion(aspects, money, product, factor)

    def resource_base(self, resource: int) -> Base:
        return self.resources[resource] if resource >= 0 else Base()

    def unit_text(self, subject: Subject) -> str:
        """The unit that the problem holds such a number in."""
        money = self.money.text or next(iter(self._currencies), "")
        resource = self.resource_base(subject.resource).text
        product = subject.product.text or _("unit")
        texts = {
            Role.UNIT_MONEY: _("{} per {}", money, product),
            Role.TOTAL_MONEY: money,
            Role.EXTRA_PRICE: money,
            Role.QUANTITY: subject.product.text or _("units"),
            Role.CAPACITY: resource,
            Role.USAGE: _("{} per {}", resource.partition("/")[0], product),
        }
        return texts.get(subject.role, "").strip()

    def _notice_span(self, given: Stated, aspects: Aspects, subject: Subject) -> None:
        is_multiplied = subject.role == Role.CAPACITY and subject.resource >= 0
        multiplier = self.multipliers[subject.resource] if is_multiplied else 1.0
        self.spans.notice(aspects.span, given.unit.text, given.cell, multiplier)

    def _warn_of_unexplained(self, given: Stated, aspects: Aspects, subject: Subject) -> None:
        """A divisor that fits nothing: a demand "per store", a capacity "per machine"."""
        is_multiplied = subject.role == Role.CAPACITY and self.multipliers[subject.resource] != 1
        for divisor in aspects.unexplained:
            is_remark = subject.role == Role.TOTAL_MONEY and divisor.dimension == Dimension.UNKNOWN
            if not (is_multiplied or is_remark):
                text = _(
                    "“{}” was read as the whole amount, since nothing says how many to multiply it by. Type the "
                    "whole amount, and correct the unit.",
                    given.unit.text,
                )
                self.log.warning(Code.UNIT_ASSUMED, given.cell, text)

    def _money_ratio(self, given: Stated, money: Amount) -> float:
        self.notice_currency(money.name, given.cell)
        if not money or (money.name == SOME_CURRENCY and money.scale == 1):
            return 1.0
        return money.scale / self.money.amount.scale

    def notice_currency(self, currency: str, cell: Cell) -> None:
        if currency in ("", SOME_CURRENCY) or currency in self._currencies:
            return
        for other, other_cell in self._currencies.items():
            if not may_be_same(currency, other):
                text = _(
                    "This is in {}, but {} is in {}. Give all money in one currency, and show it so.",
                    currency,
                    other_cell,
                    other,
                )
                raise Unreadable(Code.CURRENCIES, text)
        self._currencies[currency] = cell
        shown = self.money.amount.name
        if shown and not may_be_same(currency, shown):
            text = _(
                "This is in {}, but the results will show it as {}, the Currency in {}. Nothing was converted: "
                "correct one of them.",
                currency,
                shown,
                self.money.cell,
            )
            self.log.warning(Code.CURRENCIES, cell, text)

    def _product_ratio(self, given: Stated, amount: Amount, subject: Subject) -> float:
        base = subject.product
        if amount.dimension == Dimension.UNKNOWN and subject.role == Role.QUANTITY:
            # "Demand (loaves)" may as well be "Demand (forecast)".
            if not base.amount.is_single and amount.measure != base.amount.measure:
                self._assume_same(given, base)
            return amount.scale
        if base.amount.measure is None:
            if base.noun and amount.dimension in THINGS and ratio(amount, base.noun.amount) is None:
                self._assume_same(given, base.noun)
            return self._in_single_units(given, amount)
        found = ratio(amount, base.amount)
        if found is not None:
            return found
        if not _may_be_one_thing(amount, base.amount, subject.role):
            raise mismatch(given, base)
        self._assume_same(given, base)
        return amount.scale

    def _in_single_units(self, given: Stated, amount: Amount) -> float:
        """Where no price or quantity says what one unit of the product is."""
        if amount.measure is None or amount.dimension in THINGS:
            return amount.scale
        if amount.dimension == Dimension.COUNT:
            return amount.scale * (amount.measure.size or 1)
        text = _(
            "“{}” was read as if one {} were one unit sold. If that is so, say it in the heading of Price too.",
            given.unit.text,
            amount.word_in(given.unit.text),
        )
        self.log.warning(Code.UNIT_ASSUMED, given.cell, text)
        return amount.scale

    def _resource_ratio(self, given: Stated, aspects: Aspects, subject: Subject) -> float:
        amount = aspects.resource
        if not amount or subject.resource < 0:
            return amount.scale
        base = self.resources[subject.resource]
        if base.amount.measure is None:
            return self._adopt(given, amount, subject)
        found = ratio(amount, base.amount)
        is_remark = amount.dimension == Dimension.UNKNOWN and subject.is_from_heading and not aspects.is_run_rate
        if is_remark and found != 1 and not (amount.is_abbreviation and found is None):
            self._assume_same(given, base)
            return amount.scale
        if found is None:
            raise mismatch(given, base)
        if base.is_adopted and found != 1:
            raise _needs_unit(given, base.cell)
        return found

    def _adopt(self, given: Stated, amount: Amount, subject: Subject) -> float:
        """A capacity without a unit is in the unit of its usage."""
        base = self.resources[subject.resource]
        if amount.dimension in (None, Dimension.UNKNOWN):
            return amount.scale / base.amount.scale
        if not subject.may_adopt and amount.dimension != Dimension.MONEY:
            raise _needs_unit(given, base.cell)
        adopted = replace(amount, scale=base.amount.scale)
        text = f"{base.text} {amount.word_in(given.unit.text)}".strip()
        self.resources[subject.resource] = Base(adopted, text, base.cell, is_adopted=True)
        return amount.scale / adopted.scale

    def _priced_amount(self, given: Stated, amount: Amount, subject: Subject) -> float:
        """How many units, or blocks, of the resource an Extra cost is the price of."""
        base = self.resource_base(subject.resource)
        is_generic = amount.dimension in (None, Dimension.COUNT, Dimension.UNKNOWN) and amount.scale == 1
        if is_generic or subject.resource < 0:
            return 1.0
        found = ratio(amount, base.amount)
        block = self.blocks[subject.resource]
        if not math.isnan(block):
            return 1.0 if found is None or base.amount.measure is None else found / block
        if found is None:
            raise mismatch(given, base)
        return found

    def _assume_same(self, given: Stated, base: Base) -> None:
        text = _(
            "“{}” was taken to be in the same unit as “{}” ({}). If it is, write the two alike; if not, convert it.",
            given.unit.text,
            base.text,
            base.cell,
        )
        self.log.warning(Code.UNIT_ASSUMED, given.cell, text)


def _may_be_one_thing(amount: Amount, base: Amount, role: Role) -> bool:
    """Whether two names that do not convert may still mean one unit of the product, as "units" and "kg" may."""
    dimensions = {amount.dimension, base.dimension}
    if dimensions.issubset(THINGS):
        return Dimension.UNKNOWN in dimensions
    if role == Role.UNIT_MONEY:
        return False
    if base.name == "unit":
        return amount.dimension != Dimension.PACK and (amount.dimension != Dimension.TIME or role == Role.QUANTITY)
    return amount.name == "unit" and amount.scale == 1


def mismatch(given: Stated, base: Base) -> Unreadable:
    text = _(
        "“{}” cannot be converted to “{}”, the unit in {}: their sizes are not fixed, or they measure different "
        "things. State both in the same unit.",
        given.unit.text,
        base.text,
        base.cell,
    )
    names = {amount.name for amount in (given.unit.amount, *given.unit.per, base.amount)}
    if "ton" in names:
        text += " " + _("For “ton”, write t, short ton or long ton.")
    elif names.intersection(("gal", "qt", "pt", "fl oz")):
        text += " " + _("Write US or imp before gal, pint or fl oz.")
    return Unreadable(Code.UNITS, text)


def _needs_unit(given: Stated, capacity: Cell) -> Unreadable:
    text = _(
        "This is in “{}”, but other amounts of the resource are not, and its capacity ({}) has no unit. Fill in "
        "its Unit.",
        given.unit.text,
        capacity,
    )
    return Unreadable(Code.UNITS, text)
