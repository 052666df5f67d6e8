"""The kept plan: the base plan where that still fits, and otherwise the best that is left of it."""

from mixsheet.analysis.kept.chain import kept_in_chain
from mixsheet.analysis.kept.market import Market
from mixsheet.analysis.kept.shortage import cut_back, in_broken_limits, squeezed_by_orders
from mixsheet.messages import InputError
from mixsheet.network.account import Account
from mixsheet.network.compile import with_prices_held
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan
from mixsheet.problem.choices import Unsold
from mixsheet.problem.held_prices import nearest_allowed
from mixsheet.solvers.replanner import Replanner


def kept_plan(network: Network, base: Plan, replanner: Replanner | None) -> Account | None:
    """None where no plan meets the limits. The network must seek profit, and so have no Minimum profit.

    Without a replanner, as where nothing is optimised, the plan is only held against the market.
    """
    if network.horizon.chooses_prices:
        network = with_prices_held(network, nearest_allowed(network.horizon, base.prices))
    if not all(problem.is_all_plain for problem in network.horizon.periods):
        return kept_in_chain(network, base, replanner)
    market = Market(network, base)
    loses_unsold = network.horizon.base.settings.unsold_units == Unsold.LOST
    as_planned = market.as_planned()
    wanted = evaluate(network, as_planned if loses_unsold else market.to_order())
    touched = in_broken_limits(wanted)
    if market.has_new_orders.any():
        squeezed = squeezed_by_orders(wanted, market.has_new_orders)
        touched = squeezed if touched is None else touched | squeezed
    if replanner is None or touched is None:
        return wanted

    try:
        cut = cut_back(wanted, touched, as_planned.made, replanner)
    except InputError:  # a choice lost its bound
        return None
    if cut is None:
        return None
    if loses_unsold and (with_unsold := market.with_unsold_made(cut)):
        account = evaluate(network, with_unsold)
        # Making them may break a lot or a rule, which the solver's plan keeps.
        if in_broken_limits(account) is None:
            return account
    return evaluate(network, market.plan(cut.made, cut.sold, cut.carried))
