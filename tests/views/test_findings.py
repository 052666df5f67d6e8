"""The sentences under "What to know". Summary, the terminal and the JSON all show the same ones."""

from businesses import KIOSK, MIXES, SEASONS, joinery, report
from support import answer, settings


def findings_of(sheets):
    return answer(sheets)["findings"]


def on_summary(name):
    return report(name)["Summary"].findings


def one_product(**cells):
    return {"Products": [["Product", *(key.replace("_", " ") for key in cells)], ["Bun", *cells.values()]]}


def test_the_bottleneck_leads_and_four_more_follow_by_the_money_at_stake():
    assert on_summary("joinery") == [
        "The bottleneck is Workshop. Each extra hour adds $20.00 in profit, for up to 40 h more.",
        "This plan earns $1,100.00 more than the current one. "
        "The largest moves by contribution: Table up by 10; Stool down by 20.",
        "Drop Stool. Add Table.",
        "It does not pay to make Stool at a price of $40.00. It would above $45.00.",  # cost 25, and an hour at 20
        "The best of your own mixes, Dining, earns $100.00 less than this plan.",  # 12.5 bundles at 200
    ]


def test_of_two_bottlenecks_the_costlier_is_named_first():
    assert on_summary("dairy") == [
        "The costliest bottleneck is Vat. Each extra hour adds 22.50 in profit, for up to 80 h more.",
        "Another bottleneck is Milk. Each extra l adds 2.50 in profit, for up to 120 l more.",
    ]


def test_a_worth_that_soon_ends_is_told_for_a_tenth_more():
    # Of 13.8 h more, 2 go to tables at 20 and 11.8 to stools at 15.
    found = findings_of(joinery(workshop={"Capacity": 138}))
    assert found[0] == "The bottleneck is Workshop. 10% more of it (13.8 h) would add 217.00 in profit."


def test_a_worth_that_never_ends_has_no_range():
    sheets = one_product(Margin=6, Oven=2) | {"Resources": [["Resource", "Capacity"], ["Oven", 10]]}
    assert findings_of(sheets) == ["The bottleneck is Oven. Each extra unit adds 3.00 in profit."]


def test_resources_that_run_out_together_are_named_together():
    resources = [["Resource", "Capacity"], ["Oven", 20], ["Mixer", 10]]
    assert findings_of(one_product(Margin=6, Oven=2, Mixer=1) | {"Resources": resources}) == [
        "Oven and Mixer run out together: more of only one of them adds nothing."
    ]


def test_resources_that_run_out_together_just_as_demand_does_add_nothing_together_either():
    resources = [["Resource", "Capacity"], ["Oven", 20], ["Mixer", 10]]
    found = findings_of(one_product(Margin=6, Max_sales=10, Oven=2, Mixer=1) | {"Resources": resources})
    assert found[0] == (
        "The plan uses all of Oven and Mixer, but more would add nothing: another limit is reached at the same point."
    )


def test_without_whole_units_or_lots_a_little_room_is_room_to_spare():
    # Half an hour is left. With 10 more, cakes earn 10.5 × 5, less their fixed cost.
    products = [
        ["Product", "Margin", "Max sales", "Product fixed cost", "Oven"],
        ["Bun", 10, 99.5, None, 1],
        ["Cake", 5, 50, 20, 1],
    ]
    found = findings_of({"Products": products, "Resources": [["Resource", "Capacity"], ["Oven", 100]]})
    assert found[0] == "The plan leaves some of Oven unused, yet 10% more of it would add 32.50 in profit."


def test_a_resource_that_runs_out_just_as_demand_does_adds_nothing():
    found = findings_of(joinery(workshop={"Capacity": 30 + 80 + 60}))
    assert found[0] == (
        "The plan uses all of Workshop, but more would add nothing: another limit is reached at the same point."
    )


def test_with_room_everywhere_more_capacity_adds_nothing():
    found = findings_of(joinery(workshop={"Capacity": 200}))
    assert "Every resource has room to spare: more capacity would add nothing." in found


def test_a_floor_on_a_resource_holds_the_plan_back():
    # A table in place of four chairs takes 2 kg more and earns 40 less.
    resources = [["Resource", "Capacity", "Direction"], ["Workshop", 100, "at most"], ["Timber", 230, "at least"]]
    found = findings_of(joinery() | {"Resources": resources})
    assert (
        "The amount required of Timber holds the plan back. Each unit less adds 20.00 in profit, for up to 10 less."
    ) in found


def test_a_ratio_is_eased_by_a_tenth_of_its_value():
    # A table with 4.4 chairs takes 8.4 h and earns 212. 100 h then earn 2,523.81, where they earned 2,500.
    assert "The rule “Sets” holds the plan back. Easing it from 4 to 4.4 would add 23.81 in profit." in on_summary(
        "ruled"
    )


def test_a_rule_on_money_is_eased_by_a_tenth():
    # Stools must bring 400. Each brings 50 and gives up 20 - 15 = 5, which is 0.10 for each 1 of revenue.
    rules = [["Rule", "Applies to", "Measure", "Direction", "Value"], ["Floor", "Stool", "revenue", "at least", 400]]
    found = findings_of(joinery(stool={"Price": 50, "Variable cost": 35}, Rules=rules, Settings=settings(Currency="$")))
    assert "The rule “Floor” holds the plan back. Easing it from 400 to 360 would add $4.00 in profit." in found


def test_a_rule_on_the_range_is_eased_by_one_product():
    # Chairs alone earn 1,800, and with tables 2,600.
    rules = [["Rule", "Applies to", "Measure", "Direction", "Value"], ["Focus", "All", "products", "at most", 1]]
    found = findings_of(joinery(Rules=rules))
    assert "The rule “Focus” holds the plan back. Easing it from 1 to 2 would add 800.00 in profit." in found


def test_demand_that_limits_a_product_is_worth_its_margin_less_its_capacity():
    # A chair earns 30 and takes an hour worth 20 from tables, which have 40 h.
    assert "Demand limits Chair. Each further sale adds 10.00 in profit, for up to 40 more." in findings_of(joinery())


def test_demand_with_nothing_behind_it_has_no_range():
    found = findings_of(one_product(Margin=6, Max_sales=10))
    assert found == ["Demand limits Bun. Each further sale adds 6.00 in profit."]


def test_orders_for_a_weak_product_cost_money():
    found = findings_of(joinery(stool={"Min sales": 8}))
    assert "The orders for Stool hold the plan back. Each unit less adds 5.00 in profit, for up to 8 fewer." in found


def test_a_tie_names_the_products_that_can_change():
    found = findings_of(joinery(stool={"Variable cost": 20}))  # 20 an hour, like tables
    assert "Other plans do exactly as well, with different amounts of Stool and Table." in found


def test_without_prices_a_left_out_product_is_told_by_its_margin():
    assert "It does not pay to make Stool at a margin of 15.00. It would above 20.00." in on_summary("margins only")


def test_of_two_left_out_products_the_one_that_needs_the_smaller_rise_is_named():
    # Chairs take all 50 h at 30 each. A table needs 120 + 120 (20% more), and a stool 25 + 30 (37.5% more).
    found = findings_of(joinery(workshop={"Capacity": 50}))
    assert "It does not pay to make Table at a price of 200.00. It would above 240.00." in found


def test_a_loss_comes_first_with_the_sales_that_would_end_it():
    found = findings_of(joinery(Settings=settings(Fixed_costs=3250)))
    assert found[0] == (
        "Even the best plan loses 650.00. Breaking even takes 25% more sales of the same mix. "
        "The limits do not allow that."
    )


def test_a_loss_on_every_unit_never_breaks_even():
    found = findings_of(
        one_product(Price=5, Variable_cost=6, Current_sales=10) | {"Settings": settings(Fixed_costs=20)}
    )
    assert found == [
        "This plan loses 30.00. Its mix does not break even at any volume.",
        "Bun does not break even at any volume.",
    ]


def test_a_missed_target_is_told_after_tax():
    found = findings_of(joinery(Settings=settings(Fixed_costs=600, Tax_rate=0.25, Target_profit=1800)))
    assert found[0] == "Profit after tax is 300.00 short of the target of 1,800.00."  # 75% of 2,000 is 1,500


def test_current_sales_beyond_the_limits_are_pointed_out():
    found = findings_of(joinery(table={"Current sales": 20}, chair={"Current sales": 50}))
    assert found[0] == "The current sales do not fit the limits given: Workshop needs 130 h but has 100 h."


def test_a_gain_with_nothing_cut_names_no_moves():
    found = findings_of(joinery(table={"Current sales": 5}, chair={"Current sales": 50}))
    assert "This plan earns 700.00 more than the current one." in found  # 2,600 - (400 + 1,500)


def test_launches_and_drops_are_given_with_their_periods():
    # Tables can be sold only in June, and cost 50 a period to carry.
    sheets = joinery(
        table={"Launch cost": 10, "Product fixed cost": 50},
        chair={"Current sales": 60},
        Periods=[["Applies to", "Field", "May", "June", "July"], ["Table", "Max sales", 0, 20, 0]],
    )
    assert "Add Table in June. Drop Table in July. Add Stool." in findings_of(sheets)


def test_a_long_schedule_is_left_to_the_periods_sheet():
    months = ["May", "June", "July", "August", "September"]
    sheets = joinery(
        table={"Launch cost": 10, "Product fixed cost": 50},
        chair={"Current sales": 60},
        Periods=[["Applies to", "Field", *months], ["Table", "Max sales", 20, 0, 20, 0, 20]],
    )
    told = "The range changes several times: the Periods sheet says what to add and drop, and when."
    assert told in findings_of(sheets)


def test_extra_capacity_to_buy_follows_the_bottleneck():
    assert on_summary("overtime")[1] == (
        "Buy extra capacity: 40 h of Workshop, for 720.00. The profit shown is after that cost."
    )


def test_aiming_for_units_is_set_against_the_most_profitable_plan():
    assert on_summary("most units")[:2] == [
        "Aiming for volume sells 22.5 more units than the most profitable plan, for 150.00 less profit.",
        "The bottleneck is Workshop. Each extra hour adds 0.25 in units sold, for up to 70 h more.",
    ]


def test_aiming_for_revenue_is_set_against_the_most_profitable_plan():
    assert on_summary("most revenue")[:2] == [
        "Aiming for revenue brings 300.00 more of it than the most profitable plan, and 150.00 less profit.",
        "The bottleneck is Workshop. Each extra hour adds 50.00 in revenue, for up to 70 h more.",
    ]


def test_a_mix_that_is_not_feasible_is_not_the_best_of_your_own():
    # Dining would earn 2,500 but makes no stools. Cafe earns 1,350, and the best plan 2,600 - 5.
    found = findings_of(joinery(stool={"Min sales": 1}, Mixes=MIXES))
    assert "The best of your own mixes, Cafe, earns 1,245.00 less than this plan." in found


def test_without_limits_the_findings_are_the_safety_and_each_break_even_from_the_lowest():
    assert on_summary("kiosk") == [
        "Sales can fall by 40% before the business makes a loss.",
        "Morning breaks even at sales of 1,875.00, which is 300 units.",
        "Tea time breaks even at sales of 2,500.00, which is 300 units.",
    ]


def test_without_limits_or_prices_a_mix_breaks_even_in_units():
    sheets = one_product(Margin=6) | {"Settings": KIOSK["Settings"]}
    assert findings_of(sheets) == ["Bun breaks even at 150 units."]  # 900 / 6


def test_scenarios_give_the_worst_profit_and_those_with_no_plan():
    found = on_summary("what if")
    assert found[0] == "No plan meets the limits under Big order."
    assert "In the worst scenario, Short week, profit falls to 500.00 if the plan is made afresh." in found


def test_of_two_rules_the_one_worth_more_is_named():
    # Stools have the last hours, at 15. A table more gains 80 - 60, and five chairs more 5 × (30 - 15).
    rules = [["Rule", "Applies to", "Direction", "Value"], ["Few chairs", "Chair", "at most", 55]]
    rules += [["Few tables", "Table", "at most", 5]]
    found = findings_of(joinery(Rules=rules))
    assert "The rule “Few chairs” holds the plan back. Easing it from 55 to 60.5 would add 75.00 in profit." in found


def test_of_several_markets_the_one_with_most_at_stake_is_named():
    # With room to spare, a tenth more is worth 180 on chairs, 160 on tables and 45 on stools.
    found = findings_of(joinery(workshop={"Capacity": 200}))
    assert "Demand limits Chair. Each further sale adds 30.00 in profit, for up to 25 more." in found  # 50 kg left


def test_a_loss_under_another_objective_is_not_called_the_best_that_can_be_done():
    found = findings_of(joinery(Settings=settings(Objective="units", Fixed_costs=2500)))
    assert found[0].startswith("This plan loses 50.00.")


def test_under_another_objective_stakes_are_compared_in_money():
    # Six more chairs add 4.5 units, which earn about 26 each. That is more than the 10 by which Mine falls short.
    mixes = [["Mix", "Product", "Units"], ["Mine", "Chair", 60], ["Mine", "Stool", 30], ["Mine", "Table", 2.375]]
    found = findings_of(joinery(Mixes=mixes, Settings=settings(Objective="units")))
    assert found[2:] == [
        "Demand limits Chair. Each further sale adds 0.75 in units sold, for up to 10 more.",
        "The best of your own mixes, Mine, earns 10.00 less than this plan.",
    ]


def test_products_to_add_are_named_from_the_one_that_brings_most():
    assert "Drop Stool. Add Chair and Table." in findings_of(joinery(stool={"Current sales": 20}))


def test_a_bad_scenario_is_told_before_what_has_less_at_stake():
    # Profit falls by 1,100. A tenth more demand for chairs would add only 60.
    openings = [finding.split(",")[0].split(".")[0] for finding in on_summary("what if")]
    assert openings.index("In the worst scenario") < openings.index("Demand limits Chair")


def test_fewer_orders_pay_only_while_a_better_product_can_use_the_room():
    # 144 h make 60 chairs, 8 stools and 19 tables. The last table takes the hours of 4 stools.
    found = findings_of(joinery(stool={"Min sales": 8}, workshop={"Capacity": 144}))
    assert "The orders for Stool hold the plan back. Each unit less adds 5.00 in profit, for up to 4 fewer." in found


def test_demand_is_not_blamed_where_no_further_whole_unit_would_fit():
    oven = {"Resources": [["Resource", "Capacity"], ["Oven", 10.5]]}
    in_fractions = findings_of(one_product(Margin=6, Max_sales=10, Oven=1) | oven)
    in_whole_units = findings_of(one_product(Margin=6, Max_sales=10, Oven=1, Whole_units="yes") | oven)
    assert "Demand limits Bun. Each further sale adds 6.00 in profit, for up to 0.5 more." in in_fractions
    assert not any(finding.startswith("Demand limits") for finding in in_whole_units)


def test_with_periods_a_market_is_named_with_its_period():
    # In July a chair earns 50, and takes an hour worth 20.
    found = findings_of(joinery(Periods=[["Applies to", "Field", "June", "July"], ["Chair", "Price", 70, 90]]))
    assert "Demand limits Chair (July). Each further sale adds 30.00 in profit, for up to 40 more." in found


def test_with_periods_the_bottleneck_is_named_with_its_period():
    assert on_summary("tight july")[0] == (
        "The bottleneck is Workshop (July). 10% more of it in every period would add 200.00 in profit."
    )


def test_with_periods_a_rule_is_named_with_the_period_in_which_it_binds():
    # Only June has time for more than 16 tables. One more earns 80 and takes four hours from stools, at 15.
    rules = [["Rule", "Applies to", "Direction", "Value"], ["Few tables", "Table", "at most", 16]]
    found = findings_of(SEASONS | {"Rules": rules})
    assert (
        "The rule “Few tables (June)” holds the plan back. Easing it from 16 to 17.6 would add 32.00 in profit."
    ) in found


def test_with_whole_units_the_price_at_which_a_product_enters_is_exact():
    found = findings_of(joinery(chair={"Whole units": "yes"}))
    assert "It does not pay to make Stool at a price of 40.00. It would above 45.00." in found
