"""Being on sale, which stock sets apart from being made."""

from mixsheet.network.activities import Activity, StatementLine
from mixsheet.network.builder import Builder
from mixsheet.network.network import NONE


def add_listing(builder: Builder) -> None:
    """A product that is on sale pays its Listing cost, and only such a product is sold.

    sold ≤ big-M × on sale
    """
    chosen = builder.horizon.has_listing_choice.nonzero()[0]
    if not len(chosen):
        return
    on_sale = builder.add_activities(
        Activity.LIST,
        owner=chosen,
        upper=1.0,
        whole=True,
        margin=-builder.problem.products.listing_cost[chosen],
        line=StatementLine.LISTING_COSTS,
    )
    sell = builder.activities(Activity.SELL)
    choice = builder.by_product(on_sale)[sell.owner]
    is_gated = choice != NONE
    builder.add_gates(sell.index[is_gated], choice[is_gated])
