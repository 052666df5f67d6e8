"""The table of sales: what each typed quantity brings in."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _
from mixsheet.network.activities import Activity
from mixsheet.views.document import Display, Formula, Look, Page
from mixsheet.views.try_a_mix.chain.checks import Checks
from mixsheet.views.try_a_mix.chain.lines import Line
from mixsheet.views.try_a_mix.chain.trial_chain import TrialChain
from mixsheet.views.try_a_mix.formulas import add_verdicts


class _Earned(NamedTuple):
    """What one line of sales brings in."""

    revenue: Formula | None  # None where there is no price
    takings: Formula  # after commission and Cost to serve


def write(chain: TrialChain, page: Page, checks: Checks) -> None:
    """Writes the table, if anything on the sheet is sold. Its column "takings" goes into the profit."""
    lines = chain.sales
    if not lines:
        return
    earned = [_earned(chain, line) for line in lines]
    revenue = [of_line.revenue for of_line in earned]
    takings = [of_line.takings for of_line in earned]
    sold = chain.best.levels[[line.activity for line in lines]]

    page.heading(_("What you sell"))
    table = chain.sales_table
    table.add(_("Product"), [line.name for line in lines])
    table.add(_("Your quantity"), sold, Display.NUMBER, key="quantity", look=Look.INPUT, total=True)
    table.add(_("Best plan"), sold, Display.NUMBER, total=True)
    if chain.chose_prices:
        table.add(_("Price"), [_price(chain, line) for line in lines], Display.RATE)
    if revenue == takings:
        table.add(_("Revenue"), takings, Display.MONEY, key="takings", total=True)
    else:
        page.remark(_net_revenue_sentences(chain, revenue))
        table.add(_("Revenue"), revenue, Display.MONEY, total=True)
        table.add(_("Net revenue"), takings, Display.MONEY, key="takings", total=True)
    add_verdicts(table, [checks[line.activity] for line in lines])
    page.blocks.append(table)


def _price(chain: TrialChain, line: Line) -> float:
    """With tiers, that of the first."""
    if line.kind == Activity.SELL_IN_MARKET:
        return float(chain.activities(line.kind).revenue[line.position])
    return float(chain.problem.products.price[line.product])


def _net_revenue_sentences(chain: TrialChain, revenue: list[Formula | None]) -> str:
    sentences = [_("Net revenue is what is left after the costs of selling.")]
    if None in revenue:
        sentences.append(_("For a product with only a Margin, it is that margin."))
    if any(not np.isnan(tier.cost) or not np.isnan(tier.margin) for tier in chain.problem.tiers):
        sentences.append(_("It also counts what a tier adds to the cost, or takes off it."))
    return " ".join(sentences)


def _earned(chain: TrialChain, line: Line) -> _Earned:
    """A tiered product earns through its steps of volume, and any other through its line."""
    activities = chain.activities(Activity.SELL_IN_TIER)
    positions = np.flatnonzero(activities.owner == line.product)
    if not len(positions):
        activities = chain.activities(line.kind)
        positions = np.array([line.position])
    prices = activities.revenue[positions]
    # A margin bears the standard cost, but here the supply is paid for on its own lines.
    net_prices = activities.margin[positions] + chain.problem.standard.unit_cost[line.product]
    if np.allclose(net_prices, prices, rtol=CANCELLATION, atol=0.0):
        revenue = chain.sum_of(activities.index[positions], prices)
        return _Earned(revenue, revenue)
    takings = chain.sum_of(activities.index[positions], net_prices)
    if np.isnan(prices).any():
        return _Earned(None, takings)
    return _Earned(chain.sum_of(activities.index[positions], prices), takings)
