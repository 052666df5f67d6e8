"""The best plan of a firm. The programme's profit is held against plain arithmetic at every solve."""

from firm_model import Model
from firm_pricing import price

# Two amounts of money, or of units, that differ by less are the same.
SAME = 2e-5


def best(firm, made=None, sold=None, bought=None, nearest_today=False):
    """The Account of the plan with the most of the objective and then of profit, or None if no plan fits.

    `made`, `sold` and `bought` map a name to (least, most) over all periods; either may be None.
    """
    model = Model(firm)
    model.bound(model.made, made or {})
    model.bound(model.sold, sold or {})
    model.bound(model.bought, bought or {})
    aims = model.aims()
    if nearest_today:
        aims.append(-1 * model.distance_from_today())
    return model.solve(*aims)


def most(firm):
    """The most of the objective, or None if no plan fits. It is quicker than `best`."""
    model = Model(firm)
    aim = model.totals[firm.objective]
    values = model.programme.maximise(aim)
    return None if values is None else aim.at(values)


def worth(firm, account):
    """The objective's value."""
    return getattr(account, firm.objective)


def is_better(firm, one, other):
    """By the objective and then by profit. Any plan is better than None."""
    if one is None or other is None:
        return one is not None
    lead = worth(firm, one) - worth(firm, other)
    if abs(lead) > SAME:
        return lead > 0
    return one.profit > other.profit + SAME


def is_best(firm, plan):
    account = price(firm, plan)
    return account.feasible and not is_better(firm, best(firm), account)


def must_buy_at(firm, indexes, name, buy_in_price):
    """At this Buy-in price in the periods at these positions, every best plan buys some of the row in them."""
    without = most(firm.edited_in(indexes, lambda period: period.with_product(name, max_buy_in=0)))
    repriced = firm.edited_in(indexes, lambda period: period.with_product(name, buy_in_price=buy_in_price))
    return without is None or most(repriced) > without + SAME
