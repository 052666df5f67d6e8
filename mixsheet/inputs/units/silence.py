"""Columns that state no unit, beside one that states an unusual one: is Min sales in thousands, like Max sales?"""

from typing import NamedTuple

from mixsheet.i18n import _, listed
from mixsheet.inputs.units.aspects import Role
from mixsheet.inputs.units.conversion import Conversion, Subject
from mixsheet.inputs.units.unit import Amount
from mixsheet.messages import Cell, Code, Log

MONEY_ROLES = frozenset(role for role in Role if role.is_money)
PRODUCT_ROLES = frozenset((Role.UNIT_MONEY, Role.QUANTITY, Role.USAGE))


class Heading(NamedTuple):
    text: str
    cell: Cell


class _Aspect:
    """Money, or the product's unit."""

    def __init__(self) -> None:
        self.unusual: dict[Role, Heading] = {}  # by the role whose silent columns it puts in doubt
        self.silent: dict[Heading, Role] = {}

    def put_in_doubt(self, roles: frozenset[Role], heading: Heading) -> None:
        for role in roles:
            self.unusual.setdefault(role, heading)

    def doubtful(self) -> dict[Heading, list[Heading]]:
        found: dict[Heading, list[Heading]] = {}
        for heading, role in self.silent.items():
            if role in self.unusual and self.unusual[role] != heading:
                found.setdefault(self.unusual[role], []).append(heading)
        return found


class Silence:
    def __init__(self) -> None:
        self._money = _Aspect()
        self._product = _Aspect()
        self.product_units: set[Amount] = set()  # every unit of product that some column states

    def notice(self, heading: Heading, subject: Subject, conversion: Conversion, is_price: bool) -> None:
        role = subject.role
        aspects = conversion.aspects
        if aspects.product.measure:
            self.product_units.add(aspects.product.unscaled)
        if role.is_money and not aspects.money:
            self._money.silent[heading] = role
        elif conversion.money != 1:
            sets_the_scale = is_price and conversion.money > 1
            self._money.put_in_doubt(MONEY_ROLES if sets_the_scale else frozenset([role]), heading)

        if role in PRODUCT_ROLES and not aspects.product:
            self._product.silent[heading] = role
        elif role in (Role.UNIT_MONEY, Role.QUANTITY):
            is_in_dozens = aspects.product.is_multiple
            is_other_measure = aspects.product.measure is not None and conversion.product != aspects.product.scale
            if is_in_dozens or is_other_measure or (is_price and conversion.product != 1):
                self._product.put_in_doubt(PRODUCT_ROLES, heading)
            elif conversion.product != 1:
                self._product.put_in_doubt(frozenset([role]), heading)

    def is_in_doubt(self, cell: Cell) -> Heading | None:
        """The heading whose unit may also be meant for the column headed here."""
        for aspect in (self._money, self._product):
            for unusual, silent in aspect.doubtful().items():
                if any(heading.cell == cell for heading in silent):
                    return unusual
        return None

    def warn(self, log: Log, product_unit: str) -> None:
        for unusual, silent in self._money.doubtful().items():
            text = _(
                "“{}” ({}) has a scale, but plain money was assumed for {}. State the unit of each in its heading.",
                unusual.text,
                unusual.cell,
                listed([f"“{heading.text}”" for heading in silent]),
            )
            log.warning(Code.UNIT_ASSUMED, silent[0].cell, text)
        for unusual, silent in self._product.doubtful().items():
            text = _(
                "No unit of product is stated for {}, so one {} was assumed. Beside “{}” ({}) that may be wrong: state "
                "it in each heading.",
                listed([f"“{heading.text}”" for heading in silent]),
                product_unit,
                unusual.text,
                unusual.cell,
            )
            log.warning(Code.UNIT_ASSUMED, silent[0].cell, text)
