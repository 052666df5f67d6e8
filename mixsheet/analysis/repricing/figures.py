"""The figures on repricing."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from mixsheet.analysis.repricing.price_list import PriceList
from mixsheet.common.arrays import Floats
from mixsheet.problem.choices import Objective


class Missing(Enum):
    """Why a plan to compare with is not there."""

    NO_PLAN = auto()  # none meets the limits
    UNPROVEN = auto()  # time ran out


class PriceGain(NamedTuple):
    """By how much a plan beats the best one at today's prices. Negative where it falls short."""

    profit: float  # after the change in stock, as the report leads with it
    on_objective: float
    objective: Objective
    is_estimate: bool  # one of the two plans is proven only to within a gap

    @property
    def lead(self) -> float:
        """The gain in what is maximised, as the report gives it."""
        if self.objective == Objective.PROFIT:
            return self.profit
        return self.on_objective


class Earned(NamedTuple):
    """What the best plan at some fixed prices earns."""

    profit: float  # after the change in stock
    objective: float
    is_estimate: bool

    def reached(self, objective: Objective) -> float:
        """What is maximised, as the report gives it."""
        if objective == Objective.PROFIT:
            return self.profit
        return self.objective


class Response(Enum):
    """A way in which buyers may differ from the estimate."""

    MORE_SENSITIVE = auto()  # half again
    LESS_SENSITIVE = auto()  # by a third
    WORSE_BOTH_WAYS = auto()  # more sensitive to each rise, and less to each cut


class WhatIf(NamedTuple):
    """The new prices under another response, with the quantities planned afresh."""

    response: Response
    earned: Earned | Missing
    gain: PriceGain | None  # None unless there is also a plan at today's prices
    misses_floor: bool = False  # Minimum profit is out of reach, so the plan is the most profitable one
    orders_lost: float = 0.0  # the units by which Min sales exceed the demand of those buyers
    is_kept: bool = False  # it earns more to keep the plan, and leave the rest of a batch or a lot unsold


class PriceCurve(NamedTuple):
    """The best that the whole firm reaches of its objective at each price of one outlet, the others held."""

    row: int  # of the price list
    prices: Floats  # rising
    objectives: Floats
    peaks_at_new_price: bool
    lacks_plans: bool  # at some of the prices that were tried


@dataclass(frozen=True, eq=False)
class Repricing:
    """The chosen prices, against today's."""

    prices: PriceList
    objective: Objective
    at_todays_prices: Earned | Missing
    sold_at_todays_prices: Floats  # by row of the price list; NaN where that plan is missing
    gain: PriceGain | None  # None likewise
    what_ifs: tuple[WhatIf, ...]  # none where no price changes
    curves: tuple[PriceCurve, ...]
    lacks_curves: bool  # some could not be proven in the time

    def worst_case(self) -> WhatIf | None:
        """Of those that have a figure: the furthest from Minimum profit, or else the lowest in what is maximised."""
        missing_floor = [what_if for what_if in self.what_ifs if what_if.misses_floor]
        judged_by = Objective.PROFIT if missing_floor else self.objective
        reached = {
            what_if: what_if.earned.reached(judged_by)
            for what_if in missing_floor or self.what_ifs
            if isinstance(what_if.earned, Earned)
        }
        return min(reached, key=reached.__getitem__, default=None)

    def earned_if(self, response: Response) -> Earned | None:
        """None where that response was not tried, or has no figure."""
        for what_if in self.what_ifs:
            if what_if.response == response and isinstance(what_if.earned, Earned):
                return what_if.earned
        return None
