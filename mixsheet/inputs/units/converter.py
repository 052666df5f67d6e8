"""Brings a number from the unit that it was typed in to the units that the problem is stated in, or refuses it."""

import math
from dataclasses import replace

from mixsheet.i18n import _
from mixsheet.inputs.cells import Unreadable
from mixsheet.inputs.units.amount import COUNTABLE, NAMED_THINGS, Amount, ratio
from mixsheet.inputs.units.aspects import Aspects, NumberRole, aspects_of
from mixsheet.inputs.units.conversion import Base, Conversion, Subject
from mixsheet.inputs.units.currency import SOME_CURRENCY, may_be_same
from mixsheet.inputs.units.spans import Spans
from mixsheet.inputs.units.unit import Stated, spelling_in
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.units.wording import check_wording
from mixsheet.messages import Cell, Code, Log

# Measures whose size differs between the US and the UK.
_US_OR_IMPERIAL = ("gal", "qt", "pt", "fl oz")


class Converter:
    """Knows the units of one workbook's money and resources. The readers of Settings and Resources fill them in."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self.spans = Spans()
        self.money = Base()  # from the Currency setting
        self.resources: list[Base] = []
        self.multipliers: list[float] = []  # each resource's Multiplier
        self.blocks: list[float] = []  # the size of each resource's Extra block; NaN for none
        self._currencies: dict[str, Cell] = {}  # each currency met so far, and where it was first

    def conversion(self, given: Stated, subject: Subject) -> Conversion:
        """How to convert a number in the given unit.

        In general, factor = money × resource ÷ product. Each is the ratio of the given unit to the problem's, or 1 if
        the unit has no such part. For "min per 100" of a resource in hours, that is 1 × 1/60 ÷ 100.

        Raises Unreadable where the unit does not fit. What had to be assumed is logged as a warning.
        """
        role = subject.role
        if role == NumberRole.PLAIN or not given.unit.text:
            return Conversion()
        resource_base = self.resource_base(subject)
        aspects = aspects_of(given.unit, role, subject.product.amount, resource_base.amount)
        self._notice_span(given, aspects, subject)
        check_wording(given, aspects, role, self.log)
        self._warn_of_unexplained(given, aspects, subject)

        money = self._money_ratio(given, aspects.money)
        product = self._product_ratio(given, aspects.product, subject)
        if role == NumberRole.EXTRA_PRICE:
            factor = money / self._priced_amount(given, aspects.resource, subject)
        elif role == NumberRole.USAGE_PRICE:
            factor = money / self._used_amount(given, aspects, subject)
        elif role == NumberRole.QUANTITY:
            factor = product
        else:
            resource = self._resource_ratio(given, aspects, subject)
            factor = money * resource / product
        return Conversion(aspects, money, product, factor)

    def resource_base(self, subject: Subject) -> Base:
        """The unit of the subject's resource or component; an empty one if it is about neither."""
        if subject.component is not None:
            return subject.component
        if subject.has_resource:
            return self.resources[subject.resource]
        return Base()

    def unit_text(self, subject: Subject) -> str:
        """The unit that the problem holds such a number in, as the user is shown it: "$ per kg"."""
        first_currency = next(iter(self._currencies), "")
        money = self.money.text or first_currency
        resource = self.resource_base(subject).text
        resource_without_span = resource.partition("/")[0]  # the h of h/week
        if subject.component is not None:
            resource_without_span = resource or _("units")
        product = subject.product.text or _("unit")
        texts = {
            NumberRole.UNIT_MONEY: _("{amount} per {unit}", amount=money, unit=product),
            NumberRole.TOTAL_MONEY: money,
            NumberRole.EXTRA_PRICE: money,
            NumberRole.USAGE_PRICE: _("{amount} per {unit}", amount=money, unit=resource_without_span or _("unit")),
            NumberRole.QUANTITY: subject.product.text or _("units"),
            NumberRole.CAPACITY: resource,
            NumberRole.USAGE: _("{amount} per {unit}", amount=resource_without_span, unit=product),
            NumberRole.PLAIN: "",
        }
        return texts[subject.role].strip()

    def notice_currency(self, currency: str, cell: Cell) -> None:
        """Raises Unreadable if the workbook has used another currency. Warns if the Currency setting is another."""
        if currency in ("", SOME_CURRENCY) or currency in self._currencies:
            return
        for other, other_cell in self._currencies.items():
            if not may_be_same(currency, other):
                text = _(
                    "This is in {currency}, but {other_cell} is in {other_currency}. Give all money in one currency, "
                    "and show it so.",
                    currency=currency,
                    other_cell=other_cell,
                    other_currency=other,
                )
                raise Unreadable(Code.CURRENCIES, text)
        self._currencies[currency] = cell

        shown = self.money.amount.name
        if shown and not may_be_same(currency, shown):
            text = _(
                "This is in {currency}, but the results will show it as {shown_currency}, the Currency in {cell}. "
                "Nothing was converted: correct one of them.",
                currency=currency,
                shown_currency=shown,
                cell=self.money.cell,
            )
            self.log.warning(Code.CURRENCIES, cell, text)

    def _notice_span(self, given: Stated, aspects: Aspects, subject: Subject) -> None:
        multiplier = 1.0
        if subject.role == NumberRole.CAPACITY and subject.has_resource:
            multiplier = self.multipliers[subject.resource]
        self.spans.notice(aspects.span, given.unit.text, given.cell, multiplier)

    def _warn_of_unexplained(self, given: Stated, aspects: Aspects, subject: Subject) -> None:
        """Warn of a divisor that fits nothing: a demand "per store", a capacity "per machine"."""
        if subject.role == NumberRole.CAPACITY and self.multipliers[subject.resource] != 1:
            return  # the Multiplier says how many machines there are
        for divisor in aspects.unexplained:
            is_remark = subject.role == NumberRole.TOTAL_MONEY and divisor.dimension == Dimension.UNKNOWN
            if is_remark:
                continue
            text = _(
                "“{unit}” was read as the whole amount, since nothing says how many to multiply it by. Type the "
                "whole amount, and correct the unit.",
                unit=given.unit.text,
            )
            self.log.warning(Code.UNIT_ASSUMED, given.cell, text)

    def _money_ratio(self, given: Stated, money: Amount) -> float:
        """How much of the problem's money is in one of the given: 0.01 for cents."""
        self.notice_currency(money.name, given.cell)
        # A bare currency format says that the number is money, but nothing of its scale.
        is_bare_format = money.name == SOME_CURRENCY and money.scale == 1
        if not money or is_bare_format:
            return 1.0
        return money.scale / self.money.amount.scale

    def _product_ratio(self, given: Stated, amount: Amount, subject: Subject) -> float:
        """How many units of the product are in the amount: 12 for a dozen, where the plan counts pieces."""
        base = subject.product
        if amount.dimension == Dimension.UNKNOWN and subject.role == NumberRole.QUANTITY:
            # "Demand (loaves)" may as well be "Demand (forecast)".
            if not base.amount.is_single and amount.measure != base.amount.measure:
                self._warn_of_assumed_match(given, base)
            return amount.scale
        if base.amount.measure is None:
            return self._product_ratio_without_base(given, amount, base.noun)

        product_ratio = ratio(amount, base.amount)
        if product_ratio is not None:
            return product_ratio
        if not _may_be_same_unit(amount, base.amount, subject.role):
            raise _cannot_convert(given, base)
        self._warn_of_assumed_match(given, base)
        return amount.scale

    def _product_ratio_without_base(self, given: Stated, amount: Amount, noun: Base | None) -> float:
        """Where no price or quantity says what one unit of the product is, the plan counts single things."""
        if amount.measure is None:
            return amount.scale
        if amount.dimension in NAMED_THINGS:
            if noun and ratio(amount, noun.amount) is None:
                self._warn_of_assumed_match(given, noun)  # pages/h, where Max sales counts books
            return amount.scale
        if amount.dimension == Dimension.COUNT:
            return amount.scale * (amount.measure.size or 1)
        text = _(
            "“{unit}” was read as if one {measure} were one unit sold. If that is so, say it in the heading of Price "
            "too.",
            unit=given.unit.text,
            measure=spelling_in(given.unit.text, amount),
        )
        self.log.warning(Code.UNIT_ASSUMED, given.cell, text)
        return amount.scale

    def _resource_ratio(self, given: Stated, aspects: Aspects, subject: Subject) -> float:
        """How many units of the resource are in the given one: 1/60 for a minute, where the capacity is in hours."""
        amount = aspects.resource
        if amount and subject.component is not None:
            return self._component_ratio(given, amount, subject.component)
        if not amount or not subject.has_resource:
            return amount.scale
        base = self.resources[subject.resource]
        if base.amount.measure is None:
            return self._adopt_unit(given, amount, subject)

        resource_ratio = ratio(amount, base.amount)
        if resource_ratio != 1 and _may_be_remark(aspects, subject, resource_ratio):
            self._warn_of_assumed_match(given, base)
            return amount.scale
        if resource_ratio is None:
            raise _cannot_convert(given, base)
        # With usage in two units, nothing says which of them the capacity is in.
        if base.is_adopted and resource_ratio != 1:
            raise _capacity_needs_unit(given, base.cell)
        return resource_ratio

    def _component_ratio(self, given: Stated, amount: Amount, component: Base) -> float:
        """How many units of a component are in the amount: 0.001 for a gram, where it is bought by the kilogram."""
        if amount.dimension == Dimension.MONEY:
            raise Unreadable(Code.MONEY_FOR_UNITS, _("Amount counts units of the component, but this is money."))
        if amount.dimension == Dimension.PERCENT:
            return 1.0  # a share of the product, which is worked out with the cells that show a % sign
        if component.is_measured or amount.dimension in COUNTABLE:
            return self._product_ratio(given, amount, Subject(NumberRole.QUANTITY, component))
        text = _(
            "Products does not say what this component is counted in, so its price and its other figures were taken to "
            "be for one {measure}. State its unit there, in a column headed Unit.",
            measure=spelling_in(given.unit.text, amount),
        )
        self.log.warning(Code.UNIT_ASSUMED, given.cell, text)
        return amount.scale

    def _adopt_unit(self, given: Stated, amount: Amount, subject: Subject) -> float:
        """Give a resource that has no unit the measure of its usage. Only the scales are then left for the ratio."""
        base = self.resources[subject.resource]
        if amount.dimension not in (None, Dimension.UNKNOWN):
            if not subject.may_adopt and amount.dimension != Dimension.MONEY:
                raise _capacity_needs_unit(given, base.cell)
            adopted = replace(amount, scale=base.amount.scale)
            word = spelling_in(given.unit.text, amount)
            text = f"{base.text} {word}".strip()
            self.resources[subject.resource] = Base(adopted, text, base.cell, is_adopted=True)
        return amount.scale / base.amount.scale

    def _priced_amount(self, given: Stated, amount: Amount, subject: Subject) -> float:
        """How many units, or blocks, of the resource an Extra cost is the price of."""
        base = self.resource_base(subject)
        if _is_generic(amount) or not subject.has_resource:
            return 1.0

        units = ratio(amount, base.amount)
        block_size = self.blocks[subject.resource]
        if math.isnan(block_size):
            if units is None:
                raise _cannot_convert(given, base)
            return units
        if units is None or base.amount.measure is None:
            return 1.0  # the amount is the block's own name, as in "per shift"
        return units / block_size

    def _used_amount(self, given: Stated, aspects: Aspects, subject: Subject) -> float:
        """How many units of the resource a Usage cost is the price of."""
        if _is_generic(aspects.resource) and not aspects.resource.is_multiple:
            return 1.0
        return self._resource_ratio(given, aspects, subject)

    def _warn_of_assumed_match(self, given: Stated, base: Base) -> None:
        text = _(
            "“{unit}” was taken to be in the same unit as “{other_unit}” ({cell}). If it is, write the two alike; if "
            "not, convert it.",
            unit=given.unit.text,
            other_unit=base.text,
            cell=base.cell,
        )
        self.log.warning(Code.UNIT_ASSUMED, given.cell, text)


def _is_generic(amount: Amount) -> bool:
    """Whether a price is "per unit" or "per block", which mean one of whatever is bought."""
    return amount.dimension in (None, Dimension.COUNT, Dimension.UNKNOWN) and amount.scale == 1


def _may_be_remark(aspects: Aspects, subject: Subject, resource_ratio: float | None) -> bool:
    """Whether the word in the resource's place may be no unit at all, as in the heading "Oven (measured)"."""
    amount = aspects.resource
    if amount.dimension != Dimension.UNKNOWN or not subject.is_from_heading or aspects.is_run_rate:
        return False
    is_unknown_unit = amount.is_abbreviation and resource_ratio is None
    return not is_unknown_unit


def _may_be_same_unit(amount: Amount, base: Amount, role: NumberRole) -> bool:
    """Whether two names that do not convert may still mean one unit of the product, as "units" and "kg" may."""
    if amount.dimension in NAMED_THINGS and base.dimension in NAMED_THINGS:
        # A bottle is no can, but an unknown word may be another name for either.
        return Dimension.UNKNOWN in (amount.dimension, base.dimension)
    if role == NumberRole.UNIT_MONEY:
        return False  # a price and a cost must agree
    if base.name != "unit":
        return amount.name == "unit" and amount.scale == 1
    if amount.dimension == Dimension.TIME:
        return role == NumberRole.QUANTITY  # a service may be sold by the hour
    return amount.dimension != Dimension.PACK


def _cannot_convert(given: Stated, base: Base) -> Unreadable:
    """The refusal of two units with no fixed ratio, with a hint where a more exact name would give them one."""
    text = _(
        "“{unit}” cannot be converted to “{other_unit}”, the unit in {cell}: their sizes are not fixed, or they "
        "measure different things. State both in the same unit.",
        unit=given.unit.text,
        other_unit=base.text,
        cell=base.cell,
    )
    names = {amount.name for amount in (given.unit.amount, *given.unit.per, base.amount)}
    if "ton" in names:
        text += " " + _("For “ton”, write t, short ton or long ton.")
    elif names.intersection(_US_OR_IMPERIAL):
        text += " " + _("Write US or imp before gal, pint or fl oz.")
    return Unreadable(Code.UNITS, text)


def _capacity_needs_unit(given: Stated, capacity_cell: Cell) -> Unreadable:
    text = _(
        "This is in “{unit}”, but other amounts of the resource are not, and its capacity ({cell}) has no unit. Fill "
        "in its Unit.",
        unit=given.unit.text,
        cell=capacity_cell,
    )
    return Unreadable(Code.UNITS, text)
