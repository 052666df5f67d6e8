"""One type for each kind of finding. They hold figures and the user's own names, and no sentences.

Where there are periods, the name of a limit has its period in brackets.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from mixsheet.analysis.risk import Spread
from mixsheet.network.audit import Check
from mixsheet.problem.choices import Measure, Objective


class Finding:
    """Something worth telling about a study."""


class Gain(NamedTuple):
    """An amount of whatever is maximised."""

    amount: float
    objective: Objective
    is_estimate: bool


# What holds the plan back.


class Standing(Enum):
    """A bottleneck's place among those of which more would gain."""

    ONLY = auto()
    COSTLIEST = auto()
    SECOND = auto()


@dataclass
class BottleneckByUnit(Finding):
    """A bottleneck, told by its shadow price."""

    resource: str
    unit: str
    standing: Standing
    gain: Gain  # of one unit more
    room: float  # how much more would gain at this rate; not finite where no end is known


@dataclass
class BottleneckByTenth(Finding):
    """A bottleneck whose shadow price holds too briefly to act on, told by what 10% more of it gains."""

    resource: str
    unit: str
    standing: Standing
    gain: Gain
    tenth: float  # 10% of the capacity


@dataclass
class JointBottlenecks(Finding):
    """Resources that run out together, so that more of one alone gains nothing."""

    resources: tuple[str, ...]


@dataclass
class FullResource(Finding):
    """A resource that runs out just as a limit of another kind is reached, so that more of it gains nothing."""

    resource: str


@dataclass
class SpareCapacity(Finding):
    """No resource runs out."""


@dataclass
class CostlyRequirement(Finding):
    """A resource of which the plan must use more than it would choose to."""

    resource: str
    gain: Gain  # of one unit less


@dataclass
class BindingRule(Finding):
    """The rule whose easing gains the most."""

    rule: str
    measure: Measure
    gain: Gain  # of easing it by one unit of its measure


@dataclass
class DemandLimit(Finding):
    """A product of which the plan would sell more than its Max sales."""

    product: str
    gain: Gain  # of one sale more
    room: float  # how many more would gain at this rate; may be infinite


@dataclass
class CostlyOrders(Finding):
    """A product of which the plan would sell less than its Min sales."""

    product: str
    gain: Gain  # of one unit less
    room: float  # how many fewer would gain at this rate


@dataclass
class TiedPlans(Finding):
    """Other plans do as well, with different amounts of these products."""

    products: tuple[str, ...]


@dataclass
class NearlyPays(Finding):
    """The product left out that is closest to entering the plan."""

    product: str
    is_priced: bool  # the two figures are prices; otherwise they are margins
    today: float
    entry: float  # above this it would be made
    is_estimate: bool


# What the plan earns and asks for.


@dataclass
class Loss(Finding):
    """The plan loses money."""

    loss: float
    is_unavoidable: bool  # the plan is proven to be the most profitable
    growth_to_break_even: float | None  # as a share of its sales; None if no volume would do


@dataclass
class MarginOfSafety(Finding):
    """How far today's sales can fall before there is a loss."""

    share: float


@dataclass
class TargetMissed(Finding):
    """Profit after tax is below the Target profit."""

    shortfall: float
    target: float


class Purchase(NamedTuple):
    """Extra capacity of one resource."""

    resource: str
    amount: float
    unit: str


@dataclass
class ExtraCapacity(Finding):
    """The plan buys capacity."""

    purchases: tuple[Purchase, ...]
    cost: float


@dataclass
class ProfitForgone(Finding):
    """What aiming for revenue or units brings and costs, against the most profitable plan."""

    objective: Objective
    brings: float  # of the objective
    costs: float  # in profit


# The plan against today.


@dataclass
class CurrentSalesDoNotFit(Finding):
    """Today's sales break a limit, which suggests that a figure is wrong."""

    checks: list[Check]


class LargestMoves(NamedTuple):
    """The products whose contribution rises most and falls most, each with its change in units."""

    rising: str
    more: float
    falling: str
    fewer: float


@dataclass
class GainOverCurrent(Finding):
    """The plan earns more than today's sales do."""

    gain: float
    moves: LargestMoves | None  # None unless one of them sells more and the other less


@dataclass
class RangeChanges(Finding):
    """The products to stop and to start selling, each list with the largest change in contribution first."""

    dropped: tuple[str, ...]
    added: tuple[str, ...]


class RangeMove(NamedTuple):
    """Products that enter the range, or leave it, in one period."""

    period: str
    products: tuple[str, ...]
    are_added: bool


@dataclass
class RangeSchedule(Finding):
    """When to add and drop the products that have a Launch cost or a Drop cost."""

    moves: tuple[RangeMove, ...]


# The user's own mixes, scenarios and uncertain inputs.


@dataclass
class BestOwnMix(Finding):
    """Even the most profitable of the user's mixes earns less than the plan."""

    mix: str
    shortfall: float


@dataclass
class MixBreakEven(Finding):
    """Where one of the user's mixes breaks even."""

    mix: str
    units: float | None  # None if it never does
    sales: float | None  # None too if a product of it has only a margin


@dataclass
class WorstScenario(Finding):
    """The scenario with the lowest profit, if that is below the base's."""

    scenario: str
    profit: float


@dataclass
class InfeasibleScenarios(Finding):
    """Scenarios under which no plan meets the limits."""

    scenarios: tuple[str, ...]


@dataclass
class ProfitAtRisk(Finding):
    """Profit over the trials of the simulation, if the plan is kept."""

    spread: Spread
