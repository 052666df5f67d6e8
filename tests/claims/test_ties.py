"""Among plans that earn the same, the one nearest today's sales is chosen."""

from dataclasses import replace

import support
from firm_model import Model
from firm_solver import SAME, best, is_best
from firm_today import distance_from_today
from reported import Report, reports_with_a_plan, small_firms
from tally import Tally

SEEDS_FOR_TWINS = 20


def check_nearest(tally, report):
    firm = report.firm
    expected = distance_from_today(firm, best(firm, nearest_today=True).plan)
    tally.compare(report, "the distance from today", distance_from_today(firm, report.plan), expected)


def test_the_plan_is_the_nearest_of_the_best():
    tally = Tally()
    for report in reports_with_a_plan():
        if not report.firm.has_supply and any(product.current_sales is not None for product in report.firm.products):
            check_nearest(tally, report)
            tally.saw("sells_today")
    tally.conclude(sells_today=20)


def with_a_twin(firm):
    """A copy of the product with the highest margin, from which it differs only in today's sales."""
    original = max(firm.products, key=lambda product: product.unit_margin)
    twin = replace(original, name="Twin", current_sales=(original.current_sales or 0) + 7)
    place = firm.products.index(original) + 1
    return firm.but(products=(*firm.products[:place], twin, *firm.products[place:]))


def has_a_tie(firm):
    """The best plans differ in how much of the twin they sell."""
    model = Model(firm)
    twins = sum(sold["Twin"] for sold in model.sold)
    least, most = (model.solve(*model.aims(), sign * twins).plan.total_sold("Twin") for sign in (-1, 1))
    return most - least > SAME


def test_twin_products_share_their_sales_as_they_do_today():
    tally = Tally()
    for seed, small_firm in small_firms(SEEDS_FOR_TWINS):
        firm = with_a_twin(small_firm)
        report = Report(seed, firm, support.plan_only(firm.sheets()))
        if report.has_plan:
            tally.check(report, is_best(firm, report.plan), "the plan with a twin is not the best")
            check_nearest(tally, report)
            tally.saw("tie", has_a_tie(firm))
    tally.conclude(tie=3)
