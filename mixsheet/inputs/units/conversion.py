"""What a conversion of units starts from, and what it comes to. `converter` gets from one to the other."""

import math
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, exact
from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.aspects import Aspects, NumberRole
from mixsheet.messages import NOWHERE, Cell

Number = TypeVar("Number", float, Floats)
NO_RESOURCE = -1


class Base(NamedTuple):
    """The unit that money, a product or a resource is counted in, and the cell that settled it."""

    amount: Amount = Amount()
    text: str = ""
    cell: Cell = NOWHERE
    is_adopted: bool = False  # a resource has no unit of its own, and takes that of its usage
    noun: "Base | None" = None  # of a product with no unit, what its quantities seem to count: "Max sales (books)"
    is_label: bool = False  # of a product, it is what a column of units says

    @property
    def is_measured(self) -> bool:
        """Whether it says more than the "unit" of the template's headings, which fits any product."""
        return self.amount.measure is not None and (self.is_label or self.amount.name != "unit")


@dataclass(frozen=True)
class Subject:
    """What a number is about: its role, the unit of its product, and the index of its resource."""

    role: NumberRole
    product: Base = Base()
    resource: int = NO_RESOURCE
    may_adopt: bool = True  # whether a resource without a unit may take this number's
    is_from_heading: bool = True  # there an unknown word in brackets may be a remark, and no unit
    component: Base | None = None  # for an Amount on Components: the unit that takes the place of a resource's

    @property
    def has_resource(self) -> bool:
        """Whether `resource` is the index of one."""
        return self.resource >= 0


@dataclass(frozen=True)
class Conversion:
    """How to bring a typed number to the units of the problem. The default leaves it as it is."""

    aspects: Aspects = Aspects()
    money: float = 1.0  # units of the problem's money in one of the number's: 1,000 for $000
    product: float = 1.0  # units of the product in the amount that the number counts, or is for
    factor: float = 1.0  # all the ratios together

    @property
    def changes_number(self) -> bool:
        """Whether the converted number differs from the typed one by more than rounding."""
        return self.aspects.is_run_rate or not math.isclose(self.factor, 1)

    def of(self, typed: Number) -> Number:
        """The converted number: typed × factor, or factor ÷ typed for a run rate."""
        if self.aspects.is_run_rate:
            return self.factor / typed
        return typed * self.factor

    @property
    def formula(self) -> str:
        """The conversion as the user is told of it: "× 1,000", or "÷ 60" where that is the rounder number."""
        if self.aspects.is_run_rate:
            return _("{factor} ÷ the number", factor=exact(self.factor))
        divisor = 1 / self.factor
        if divisor > 1 and math.isclose(divisor, round(divisor, 2)):
            return f"÷ {exact(divisor)}"
        return f"× {exact(self.factor)}"
