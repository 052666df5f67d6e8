"""What a tenth more of a resource gains, and what the plan gains over today."""

from firm_pricing import price
from firm_solver import SAME, best, worth
from firm_today import account_today
from reported import reports_with_a_plan
from tally import Tally


def gain_from_tenth_more(firm, resource, base):
    if not resource.has_ceiling:
        return None
    eased = best(firm.with_resource(resource.name, capacity=resource.capacity * 1.1))
    if eased is None:
        return None
    return worth(firm, eased) - worth(firm, base)


def test_a_tenth_more_gains_what_solving_again_shows():
    tally = Tally()
    for report in reports_with_a_plan():
        firm = report.firm
        base = price(firm, report.plan)
        for resource in firm.resources:
            expected = gain_from_tenth_more(firm, resource, base)
            found = report.resource(resource.name)["gain_from_tenth_more"]
            tally.compare(report, f"the gain of {resource.name}", found, expected)
            gains = expected is not None and expected > SAME
            tally.saw("gains", gains)
            tally.saw("gains_with_periods", gains and firm.periods)
            tally.saw("gains_another_objective", gains and firm.objective != "profit")
            tally.saw("blank", expected is None)
    tally.conclude(gains=30, gains_with_periods=4, gains_another_objective=8, blank=5)


def test_the_gain_over_today_is_after_the_stock_change():
    tally = Tally()
    for report in reports_with_a_plan():
        firm = report.firm
        if not any(product.sold_today for product in firm.products):
            continue
        found = report.answer["current"]
        account = price(firm, report.plan)
        today = account_today(firm)
        tally.compare(report, "gain", found["gain"], account.profit_after_stock_change - found["profit"])
        # Capacity that cannot be bought has no price.
        fits = today is not None and today.feasible
        tally.check(report, found["feasible"] == fits, f"that today's sales fit is {fits}: {found['reason']}")
        if today is not None and all(breach.kind != "Capacity" for breach in today.breaches):
            tally.compare(report, "today's profit", found["profit"], today.profit)
            tally.compare(report, "today's profit after tax", found["profit_after_tax"], today.profit_after_tax)
            tally.saw("priced")
            tally.saw("supplied", firm.has_supply)
        tally.saw("stock_moves", account.stock_change)
    tally.conclude(priced=15, supplied=5, stock_moves=8)
