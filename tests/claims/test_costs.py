"""What each row, market and resource is said to move, cost and earn, against arithmetic on the plan."""

import support
from firm_costs import Costing
from firm_plans import ON_THE_LIMIT, drawn, set_ups_of, use_of
from firm_pricing import price
from firm_sales import revenue_of
from reported import periods_in, reports_with_a_plan
from tally import Tally


def test_the_units_of_each_row_and_resource_are_those_of_the_plan():
    tally = Tally()
    for report in reports_with_a_plan():
        plan = report.plan
        account = price(report.firm, plan)
        for index, (period, figures) in enumerate(zip(report.firm.each_period(), periods_in(report.answer))):
            made = plan.made[index]
            for name, found in support.named(figures["products"]).items():
                tally.compare(report, f"the use of {name}", found["used"], drawn(period, name, made))
                tally.compare(report, f"the stock of {name}", found["stock"] or 0, account.stock[name][index])
                for key in ("used", "bought", "waste"):
                    tally.saw(key, found[key] > ON_THE_LIMIT)
            for name, found in support.named(figures["resources"]).items():
                tally.compare(report, f"the use of {name}", found["used"], use_of(period, period.resource(name), made))
                tally.saw("set_up", set_ups_of(period, period.resource(name), made))
    tally.conclude(used=10, bought=10, waste=4, set_up=4)


def test_amounts_over_several_periods_are_sums():
    keys = {"products": ("quantity", "made", "bought", "used", "waste"), "routes": ("made",), "markets": ("quantity",)}
    tally = Tally()
    for report in reports_with_a_plan():
        if not report.firm.periods:
            continue
        for rows, amounts in keys.items():
            for name, found in support.named(report.answer[rows]).items():
                in_periods = [support.named(period[rows])[name] for period in report.answer["periods"]]
                for key in amounts:
                    tally.compare(report, f"{key} of {name}", found[key], sum(each[key] for each in in_periods))
                tally.saw(rows)
    tally.conclude(products=20, routes=4, markets=4)


def test_a_unit_costs_its_average_and_a_product_bears_its_components_at_theirs():
    tally = Tally()
    for report in reports_with_a_plan():
        firm = report.firm
        costing = Costing(firm, report.plan)
        indexes = range(len(firm.each_period()))
        for product in firm.products:
            name = product.name
            found = report.product(name)
            contribution = sum(costing.contribution(name, index) for index in indexes)
            tally.compare(report, f"the contribution of {name}", found["contribution"], contribution)
            if product.margin_only:
                tally.compare(report, f"the unit cost of {name}", found["unit_cost"], None)
            elif costing.comes_in(name) or not firm.periods:
                tally.compare(report, f"the unit cost of {name}", found["unit_cost"], costing.unit_cost(name))
            tally.saw("built_up", product.components and costing.comes_in(name))
            tally.saw("stands_in", not costing.comes_in(name) and firm.has_supply)
            tally.saw("stocked_part", product.stocked and firm.is_drawn(name) and firm.periods)
    tally.conclude(built_up=10, stands_in=4, stocked_part=1)


def test_the_price_of_a_product_is_what_its_units_fetch():
    tally = Tally()
    for report in reports_with_a_plan():
        periods = list(zip(report.held.each_period(), report.plan.sold))
        for product in report.held.products:
            name = product.name
            found = report.product(name)
            units = report.plan.total_sold(name)
            if units > ON_THE_LIMIT and not product.margin_only:
                revenue = sum(revenue_of(period.product(name), sold) for period, sold in periods)
                tally.compare(report, f"the revenue of {name}", found["revenue"], revenue)
                tally.compare(report, f"the price of {name}", found["price"], revenue / units)
                tally.saw("in_markets", product.markets)
            elif not report.firm.periods:
                tally.compare(report, f"the price of {name}", found["price"], product.price)
    tally.conclude(in_markets=10)


def test_a_market_earns_its_takings_less_the_unit_cost():
    tally = Tally()
    for report in reports_with_a_plan():
        costing = Costing(report.firm, report.plan)
        contributions = dict.fromkeys(support.named(report.answer["markets"]), 0)
        for index, (period, figures) in enumerate(zip(report.held.each_period(), periods_in(report.answer))):
            pairs = [(product, outlet) for product in period.products for outlet in product.outlets]
            for product, outlet in pairs:
                found = support.named(figures["markets"])[outlet.name]
                contribution = costing.market_contribution(product, outlet, index)
                contributions[outlet.name] += contribution
                tally.compare(report, f"the price in {outlet.name}", found["price"], outlet.price)
                tally.compare(
                    report, f"the revenue in {outlet.name}", found["revenue"], outlet.price * found["quantity"]
                )
                tally.compare(report, f"the contribution of {outlet.name}", found["contribution"], contribution)
                tally.saw("earns", contribution > 0)
                tally.saw("loses", contribution < 0)
        for name, found in support.named(report.answer["markets"]).items():
            tally.compare(report, f"the whole contribution of {name}", found["contribution"], contributions[name])
    tally.conclude(earns=20, loses=1)
