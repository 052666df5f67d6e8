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


class Earned(NamedTuple):
    """What the best plan at some fixed prices earns."""

    profit: float  # after the change in stock
    objective: float
    is_estimate: bool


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
    at_todays_prices: Earned | Missing
    sold_at_todays_prices: Floats  # by row of the price list; NaN where that plan is missing
    gain: PriceGain | None  # None likewise
    what_ifs: tuple[WhatIf, ...]  # none where no price changes
    curves: tuple[PriceCurve, ...]
    lacks_curves: bool  # some could not be proven in the time

    def earned_if(self, response: Response) -> Earned | None:
        """None where that response was not tried, or has no figure."""
        for what_if in self.what_ifs:
            if what_if.response == response and isinstance(what_if.earned, Earned):
                return what_if.earned
        return None
