"""The whole workbook, read and checked."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.messages import Message
from mixsheet.problem.record import Inputs
from mixsheet.problem.tables import Mix, Products, Resources, Rule, Settings, Usage
from mixsheet.problem.tiers import Steps, Tier, steps_of
from mixsheet.problem.variants import UncertainInput, Variant


class Source(NamedTuple):
    """The input's path and SHA-256. Tables passed from Python have neither."""

    path: str | None = None
    digest: str | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    """What `read` and `from_frames` return and `solve` takes. `messages` holds the input's warnings and notes."""

    settings: Settings
    products: Products
    resources: Resources
    usage: Usage
    rules: tuple[Rule, ...] = ()
    tiers: tuple[Tier, ...] = ()
    mixes: tuple[Mix, ...] = ()
    scenarios: tuple[Variant, ...] = ()
    periods: tuple[Variant, ...] = ()
    uncertain_inputs: tuple[UncertainInput, ...] = ()
    source: Source = field(default_factory=Source)
    messages: tuple[Message, ...] = ()
    inputs: Inputs = field(default_factory=Inputs)

    def __repr__(self) -> str:
        return f"<Problem {self.settings.title!r}: {len(self.products)} products, {len(self.resources)} resources>"

    def used(self, made: Floats) -> Floats:
        """What these units of each product take of each resource, by the Usage that was typed."""
        usage = self.usage
        return sum_by(usage.resource, usage.amount * made[usage.product], len(self.resources))

    def usage_of(self, resource: int) -> Floats:
        """What one unit of each product takes of this resource."""
        entries = self.usage.resource == resource
        return sum_by(self.usage.product[entries], self.usage.amount[entries], len(self.products))

    @cached_property
    def steps(self) -> Steps:
        """The steps of volume that the tiers mark out."""
        return steps_of(self.products, self.tiers)
