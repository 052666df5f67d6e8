"""The plan is the best one, and its totals are what plain arithmetic gives."""

from firm_pricing import price
from firm_solver import best, worth
from reported import reports, reports_with_a_plan
from tally import Tally

TOTALS = (
    "units",
    "contribution",
    "extra_capacity_cost",
    "listing_costs",
    "holding_cost",
    "fixed_costs",
    "profit",
    "profit_after_stock_change",
    "tax",
    "profit_after_tax",
)


def test_the_plan_fits_and_none_is_better():
    tally = Tally()
    for report in reports():
        firm = report.firm
        expected = best(firm)
        status = "infeasible" if expected is None else "optimal"
        tally.saw(status)
        tally.check(report, report.answer["status"] == status, f"the status is {report.answer['status']}")
        if expected is None or not report.has_plan:
            continue
        account = price(firm, report.plan)
        tally.check(report, account.feasible, f"the plan breaks {account.breaches}")
        tally.compare(report, firm.objective, worth(firm, account), worth(firm, expected))
        tally.compare(report, "profit", account.profit, expected.profit)
    tally.conclude(optimal=45, infeasible=3)


def test_the_totals_are_those_of_the_plan():
    tally = Tally()
    for report in reports_with_a_plan():
        account = price(report.firm, report.plan)
        totals = report.answer["totals"]
        for figure in TOTALS:
            tally.compare(report, figure, totals[figure], getattr(account, figure))
        # Keeping a product idle can cost just what dropping it does.
        of_the_range = totals["product_fixed_costs"] + totals["launch_and_drop_costs"]
        expected = account.product_fixed_costs + account.launch_and_drop_costs
        tally.compare(report, "the costs of the range", of_the_range, expected)
        if report.firm.has_revenue:
            tally.compare(report, "revenue", totals["revenue"], account.revenue)
            tally.compare(report, "stock_change", totals["stock_change"], account.stock_change)
            tally.compare(report, "variable_cost", totals["variable_cost"], account.revenue - account.contribution)
        tally.saw("stock_moves", account.stock_change)
        tally.saw("stock_is_taxed", account.stock_change and account.tax)
        tally.saw("listed", account.listing_costs)
    tally.conclude(stock_moves=15, stock_is_taxed=4, listed=5)
