"""One type for each kind of finding. They hold figures and the user's own names, and no sentences.

Where there are periods, the name of a limit has its period in brackets. Each kind is a claim that solving again must
bear out: tests/claims has a check for every one.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from mixsheet.analysis.product_moves import Move
from mixsheet.analysis.repricing.figures import PriceGain, Response
from mixsheet.analysis.risk import Spread
from mixsheet.network.audit import Check
from mixsheet.problem.choices import Objective


class Finding:
    """Something worth telling about a study."""


class Gain(NamedTuple):
    """An amount of whatever is maximised."""

    amount: float
    objective: Objective
    is_estimate: bool  # the plans that it compares are proven only to within a gap
    before_stock_change: bool  # the profit that the report leads with may move by another amount


# What holds the plan back.


class Standing(Enum):
    """A bottleneck's place among those of which more would gain."""

    ONLY = auto()
    COSTLIEST = auto()
    ONE_OF = auto()  # another might gain more
    SECOND = auto()


@dataclass
class BottleneckByUnit(Finding):
    """A bottleneck of a linear problem, told by its shadow price."""

    resource: str
    unit: str
    standing: Standing
    gain: Gain  # of one unit more
    room: float  # how much more would gain at this rate; infinite if there is no end, and NaN if it falls at once


@dataclass
class BottleneckByTenth(Finding):
    """A bottleneck, told by what 10% more of it gains."""

    resource: str
    unit: str
    standing: Standing
    gain: Gain
    tenth: float  # 10% of the capacity
    periods: tuple[str, ...]  # in which it is full; the 10% is added in every period


@dataclass
class UsefulSpare(Finding):
    """A resource that has room to spare, of which 10% more would gain all the same."""

    resource: str
    gain: Gain


@dataclass
class UsedUp(Finding):
    """Resources that are full or nearly so, where no gain from more of them is known."""

    resources: tuple[str, ...]


@dataclass
class TenthAddsNothing(Finding):
    """With whole numbers: 10% more of any one resource gains nothing."""


@dataclass
class JointBottlenecks(Finding):
    """Resources that run out together, so that more of them all gains, but more of one alone does not."""

    resources: tuple[str, ...]


@dataclass
class FullResource(Finding):
    """Resources that run out just as a limit of another kind is reached, so that more of them gains nothing."""

    resources: tuple[str, ...]


@dataclass
class SpareCapacity(Finding):
    """No resource runs out."""


@dataclass
class CostlyRequirement(Finding):
    """A resource of which the plan must use more than it would choose to."""

    resource: str
    unit: str
    gain: Gain  # of one unit less
    room: float  # how much less would gain at this rate


@dataclass
class LowerRequirement(Finding):
    """The same with whole numbers, told by what 10% less gains."""

    resource: str
    gain: Gain


@dataclass
class BindingRule(Finding):
    """A rule that would gain by another Value."""

    rule: str
    value: float
    eased: float
    is_share: bool
    gain: Gain


@dataclass
class DemandLimit(Finding):
    """A product, or a market of one, of which the plan would sell more than its Max sales."""

    product: str
    gain: Gain  # of one sale more
    room: float  # how many more would gain at this rate; may be infinite


@dataclass
class MoreDemand(Finding):
    """The same with whole numbers, told by what about 10% more gains."""

    product: str
    more: float
    gain: Gain


@dataclass
class SupplyLimit(Finding):
    """A row of which the plan would buy more than its Max buy-in, or a route by which it would pass its Max units."""

    name: str
    is_route: bool
    gain: Gain  # of one unit more
    room: float  # how many more would gain at this rate; may be infinite


@dataclass
class MoreSupply(Finding):
    """The same with whole numbers, told by what about 10% more gains."""

    name: str
    is_route: bool
    more: float
    gain: Gain


@dataclass
class CostlyOrders(Finding):
    """A product, or a market of one, of which the plan would sell less than its Min sales."""

    product: str
    gain: Gain  # of one unit less
    room: float  # how many fewer would gain at this rate


@dataclass
class NoOrders(Finding):
    """The same with whole numbers, told by what no Min sales at all gains."""

    product: str
    gain: Gain


@dataclass
class NoLeftovers(Finding):
    """Rows that come in batches, lots or whole units, and that would gain by being stocked."""

    products: tuple[str, ...]
    gain: Gain


@dataclass
class TiedPlans(Finding):
    """Other plans do as well, with different amounts of these products."""

    products: tuple[str, ...]
    before_stock_change: bool


@dataclass
class NearlyPays(Finding):
    """The product left out that is closest to entering the plan."""

    product: str
    is_priced: bool  # the two figures are prices; otherwise they are margins
    today: float
    entry: float  # above this it would be made


# What the plan earns and asks for.


@dataclass
class Loss(Finding):
    """The plan loses money."""

    loss: float
    is_unavoidable: bool  # the plan is proven to be the most profitable
    change_to_break_even: float | None  # in sales, as a share; negative for less, and None if no volume would do
    is_out_of_reach: bool  # the limits do not allow that much more
    has_new_prices: bool = False  # which break-even holds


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


class BuyIn(NamedTuple):
    """Units bought of a row that could also be made."""

    product: str
    units: float


@dataclass
class BuysIn(Finding):
    """The plan buys what it could make, the largest purchase first."""

    purchases: tuple[BuyIn, ...]
    cost: float
    # For the first, where they are known and have an end:
    holds_to: float | None  # the price up to which this plan stays the best
    highest_price: float | None  # and that above which it would not be bought at all


@dataclass
class ProcessingPays(Finding):
    """A row that could be sold as it is earns more in another product."""

    material: str
    product: str  # or its route
    gain: Gain  # over making none of that


@dataclass
class MarketsAtLoss(Finding):
    """Markets whose sales bring in less than they cost at the plan's average, the largest loss first."""

    markets: tuple[str, ...]
    loss: float


@dataclass
class ProfitForgone(Finding):
    """What aiming for revenue or units brings and costs, against the most profitable plan."""

    objective: Objective
    brings: float  # of the objective
    costs: float  # in profit


# The prices that the plan chooses.


class PriceChange(NamedTuple):
    """The price of a product, or of a market of one."""

    outlet: str
    today: float
    new: float


@dataclass
class NewPrices(Finding):
    """The plan sells something at another price than today's."""

    changes: tuple[PriceChange, ...]  # the largest, by the change in price on the units sold; no outlet twice
    count: int  # of all the changes, each period's on its own
    gain: PriceGain | None  # None if there is no plan at today's prices, or none was proven in time
    is_only_way: bool  # no plan meets the limits at today's prices
    rules_out_today: bool  # some Min price or Max price does not allow today's
    conversion: str = ""  # of the typed prices, as Inputs words it


@dataclass
class PricesCouldLose(Finding):
    """The new prices gain by the estimate, but would lose if buyers responded in this way, the worst of those tried."""

    response: Response
    objective: Objective
    reached: float  # of the objective, with the new prices held and the quantities planned afresh
    shortfall: float  # against the best plan at today's prices
    is_estimate: bool


@dataclass
class PricesCouldMissFloor(Finding):
    """At the new prices no plan would earn Minimum profit if buyers responded in this way, the worst of those tried."""

    response: Response
    profit: float  # of the most profitable plan
    is_estimate: bool


@dataclass
class PricesStay(Finding):
    """Prices may be chosen, and the best plan sells everything at today's."""


# The plan against today.


@dataclass
class CurrentSalesDoNotFit(Finding):
    """Today's sales break a limit, which suggests that a figure is wrong."""

    checks: list[Check]
    ignores_stock: bool  # they are priced as if all were made in the period, though stock might cover some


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
    has_new_prices: bool = False


@dataclass
class ClearsStock(Finding):
    """The plan shows less profit than today's sales do, and sells old stock of these products below its cost."""

    shortfall: float
    products: tuple[str, ...]
    loss: float  # on those sales


@dataclass
class StockLowersProfit(Finding):
    """The plan shows less profit than today's sales do, which are priced without the stock that it has."""

    shortfall: float


class RangeMove(NamedTuple):
    """Products with which the plan does the same thing."""

    move: Move
    products: tuple[str, ...]
    period: str = ""  # none for a move over the whole plan


@dataclass
class RangeChanges(Finding):
    """What to add and drop. With periods and a Launch cost or a Drop cost, also when."""

    moves: tuple[RangeMove, ...]


# The user's own mixes, scenarios and uncertain inputs.


@dataclass
class BestOwnMix(Finding):
    """Even the most profitable of the user's mixes earns less than the plan."""

    mix: str
    shortfall: float
    has_new_prices: bool = False  # the plan has; a mix is at today's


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
    is_replanned: bool  # not where there is only break-even to work out
    is_repriced: bool = False  # its prices are chosen afresh too


@dataclass
class InfeasibleScenarios(Finding):
    """Scenarios under which no plan meets the limits."""

    scenarios: tuple[str, ...]


@dataclass
class ProfitAtRisk(Finding):
    """Profit over the trials of the simulation, if the plan is kept."""

    spread: Spread
    trials: int  # that have a plan
    allows_fractions: bool  # whole units were relaxed


@dataclass
class TrialsWithoutPlan(Finding):
    """Trials in which no plan meets the limits. The spread of profit leaves them out."""

    count: int
    trials: int
