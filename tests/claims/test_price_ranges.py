"""The prices and margins over which the plan holds, and the price at which a product enters."""

import functools

import support
from firm_costs import Costing, built_up_cost, is_costed_alone
from firm_demand import choices_of, chooses_prices, has_lines
from firm_model import has_whole_numbers
from firm_plans import ON_THE_LIMIT
from firm_rows import Change, Product, Resource, Rule, Tier
from firm_solver import best, is_best, is_better
from firms import Firm
from reported import reports_with_a_plan
from tally import ABSOLUTE_ERROR, Tally

# How far from an end of a range a value is tried, on either side.
NEAR = 0.005
# Beside demand lines, what a change of plan gains grows only with the square of that distance.
NEAR_BESIDE_LINES = 0.05
# How far an open end is tried.
FAR = 500


def single_period_reports():
    return [report for report in reports_with_a_plan() if not report.firm.periods]


def needs_solving(firm):
    """Its ranges do not follow from the shadow prices of one linear programme."""
    has_money_rules = any(rule.measure in ("revenue", "contribution") for rule in firm.rules)
    return firm.objective != "profit" or has_money_rules or has_whole_numbers(firm)


def has_ranges(report, product):
    """With chosen prices, only a product whose own price is fixed has any, and none that must be solved for."""
    if choices_of(product):
        return False
    found = report.product(product.name)
    is_blank = all(found[f"{figure}_{end}"] is None for figure in ("price", "margin") for end in ("low", "high"))
    return not (is_blank and chooses_prices(report.firm) and needs_solving(report.firm))


def just_beyond(firm):
    return NEAR_BESIDE_LINES if has_lines(firm) else NEAR


def with_price(firm, name, price):
    return firm.with_product(name, price=price)


def margin_of(report, product):
    """In its best market that has demand, and at its unit cost in the plan."""
    if product.margin_only:
        return product.margin
    open_markets = [outlet for outlet in product.outlets if outlet.market.max_sales != 0] or product.outlets
    takings = [outlet.takings for outlet in open_markets] or [product.price * (1 - product.commission)]
    return max(takings) - Costing(report.firm, report.plan).unit_cost(product.name)


def with_margin(firm, product, today, margin):
    """A plain row has it moved by its Variable cost, and any other by a cost on each sale."""
    name = product.name
    rise = margin - today
    if product.margin_only:
        return firm.with_product(name, margin=margin)
    if product.markets:
        return firm.changed(Change(name, "Cost to serve", "add", -rise))
    if is_costed_alone(firm, product):
        return firm.with_product(name, cost=(product.cost or 0) - rise)
    return firm.with_product(name, tiers=(Tier(0, cost=(product.cost or 0) - rise),))


def check_range(tally, report, product, figure, today, edited, open_ends):
    """`edited` gives the firm at another value of the figure, and `open_ends` say how far an open end is tried."""
    found = report.product(product.name)
    low = found[f"{figure}_low"]
    high = found[f"{figure}_high"]
    claim = f"{product.name}'s {figure} of {today} holds from {low} to {high}"
    lowest, highest = open_ends
    bottom = lowest if low is None else low
    top = highest if high is None else high
    tally.check(report, bottom - ABSOLUTE_ERROR <= today <= top + ABSOLUTE_ERROR, f"{claim}, which leaves it out")
    if top - bottom > 2 * NEAR:
        for inside in (bottom + NEAR, (bottom + top) / 2, top - NEAR):
            tally.check(report, is_best(edited(inside), report.plan), f"{claim}, but not at {inside}")
    outside = []
    beyond = just_beyond(report.firm)
    if low is not None and (figure == "margin" or low > beyond):
        outside.append(low - beyond)
    if high is not None:
        outside.append(high + beyond)
    for value in outside:
        tally.check(report, not is_best(edited(value), report.plan), f"{claim}, but also at {value}")
    tally.saw("two_ends", len(outside) == 2)
    tally.saw("open_end", len(outside) < 2)
    tally.saw("tiered", product.tiers)
    tally.saw("another_objective", report.firm.objective != "profit")


def test_the_plan_is_best_within_each_price_range_and_not_just_outside():
    tally = Tally()
    for report in single_period_reports():
        for product in report.firm.products:
            found = report.product(product.name)
            if product.price is None or product.markets or not has_ranges(report, product):
                prices = [found["price_low"], found["price_high"], found["entry_price"]]
                tally.check(report, prices == [None] * 3, f"{product.name} has no one price, but has {prices}")
                continue
            tally.check(report, (found["price_low"] or 0) >= 0, f"{product.name} has a price below 0")
            edited = functools.partial(with_price, report.firm, product.name)
            check_range(tally, report, product, "price", product.price, edited, open_ends=(0, product.price + FAR))
    tally.conclude(two_ends=15, open_end=20, tiered=15, another_objective=15)


def test_the_plan_is_best_within_each_margin_range_and_not_just_outside():
    tally = Tally()
    for report in single_period_reports():
        firm = report.firm
        for product in firm.products:
            is_plain = is_costed_alone(firm, product)
            if not product.is_sold or (product.tiers and not is_plain) or not has_ranges(report, product):
                continue
            today = margin_of(report, product)
            edited = functools.partial(with_margin, firm, product, today)
            # A Variable cost below 0 cannot be typed.
            highest = today + (FAR if product.margin_only else built_up_cost(firm, product.name))
            check_range(tally, report, product, "margin", today, edited, open_ends=(today - FAR, highest))
    tally.conclude(two_ends=15, open_end=20, tiered=15, another_objective=15)


def test_a_rule_that_only_a_cost_below_zero_would_break_ends_no_range():
    # Chairs bring 20% of contribution until a desk's margin is 400, but a desk sells for 30.
    desk = Product("Desk", 30, 20, max_sales=10, opening_stock=12, holding_cost=1, usage={"Saw": 1})
    chair = Product("Chair", 150, 50, max_sales=10, fixed_cost=10, usage={"Saw": 1})
    rule = Rule("Policy", "Chair", "contribution", "at least", 0.2, "All")
    firm = Firm((desk, chair), (Resource("Saw", 100),), rules=(rule,))
    assert support.named(support.answer(firm.sheets())["products"])["Desk"]["margin_high"] is None


def is_needed_at(firm, name, price):
    """At this price, every best plan sells the product."""
    repriced = with_price(firm, name, price)
    return is_better(repriced, best(repriced), best(repriced, sold={name: (None, 0)}))


def test_a_product_enters_just_above_its_entry_price_and_not_below():
    tally = Tally()
    for report in single_period_reports():
        firm = report.firm
        for product in firm.products:
            entry = report.product(product.name)["entry_price"]
            claim = f"{product.name} at {product.price} has the entry price {entry}"
            if entry is None and not has_ranges(report, product):
                continue
            if report.plan.total_sold(product.name) > ON_THE_LIMIT or product.price is None or product.markets:
                tally.check(report, entry is None, f"{claim}, but is sold or has no Price")
                continue
            if entry is None:
                stays_out = [product.price + rise for rise in (1, 20, FAR)]
            else:
                above = entry + just_beyond(firm)
                tally.check(report, is_needed_at(firm, product.name, above), f"{claim}, but is out above it")
                stays_out = [entry - NEAR, (product.price + entry) / 2 - NEAR]
            for price in stays_out:
                tally.check(report, not is_needed_at(firm, product.name, price), f"{claim}, but is in at {price}")
            tally.saw("never" if entry is None else "enters")
            tally.saw("with_a_choice", entry is not None and (product.fixed_cost or product.min_lot))
    tally.conclude(enters=25, never=5, with_a_choice=8)
