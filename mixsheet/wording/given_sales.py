"""Current sales and a mix give only sales. These sentences say what the rest of such a plan is taken to be."""

from mixsheet.common.arrays import blank_as, sum_by
from mixsheet.common.tolerances import DUST
from mixsheet.i18n import _
from mixsheet.problem import Horizon


def given_sales_sentences(horizon: Horizon, *, of_current: bool, of_mixes: bool = False) -> list[str]:
    """None where sales settle everything, as they do if each product is made and sold in one way."""
    sentences = []
    if horizon.is_sourced.any():
        if of_current:
            sentences.append(_("The current plan gives only sales, so it is priced at the cheapest supply that fits."))
        if of_mixes:
            sentences.append(_("A mix gives only sales, so it is priced at the cheapest supply that fits."))
    if len(horizon.base.markets) and (of_mixes or (of_current and _leaves_markets_open(horizon))):
        sentences.append(_("Sales that are not given by market go to the best markets that have room."))
    return sentences


def _leaves_markets_open(horizon: Horizon) -> bool:
    """Whether some product's Current sales are more than those that are typed on its markets."""
    for problem in horizon.periods:
        markets = problem.markets
        typed = sum_by(markets.product, blank_as(markets.current, 0.0), len(problem.products))
        if (problem.roles.has_markets & (problem.demand.current > typed + DUST)).any():
            return True
    return False
