"""Scenarios: each one planned afresh beside the base. Their plans are worked out in businesses.py."""

from businesses import DAIRY, KIOSK, TIGHT_JULY, joinery, report
from pytest import approx
from results_reader import report_of
from support import settings

NAMES = ["Base", "Dear tops", "Second shift", "Short week", "Big order"]


def outcomes():
    return report("what if")["Scenarios"].table("Scenario")


def test_each_scenario_has_its_profit_against_the_base():
    assert outcomes().names == NAMES
    assert outcomes().column("Profit") == [1600, 1250, 2850, 500, "no plan"]
    assert outcomes().column("Against the base") == [0, -350, 1250, -1100, None]


def test_each_scenario_has_its_revenue_and_its_break_even():
    assert outcomes().column("Revenue") == [6200, 5400, 9400, 3500, None]
    assert outcomes().column("Break-even sales") == approx(
        [1000 * 6200 / 2600, 1000 * 5400 / 2250, 1000 * 9400 / 3850, 1000 * 3500 / 1500, None]
    )


def test_the_base_plan_is_priced_under_each_scenario():
    kept = outcomes()["Profit if the base plan is kept"]
    assert kept["Base"] == 1600
    assert kept["Dear tops"] == 1800 - 10 * 10 - 1000
    assert kept["Second shift"] == 1600


def test_each_scenario_names_its_bottleneck_and_the_products_that_enter_and_leave():
    assert outcomes().column("Main bottleneck") == ["Workshop", None, None, "Workshop", None]
    assert outcomes().column("Entering") == [None, "Stool", "Stool", None, None]
    assert outcomes().column("Leaving") == [None, "Table", None, "Table", None]


def test_a_scenario_with_no_plan_is_explained():
    assert (
        "Big order: No plan can meet all the limits, for the figures given. "
        "Orders for Table and Chair need 120 h of Workshop, which has 100 h. "
        "The least rise in capacity that allows a plan: raise the Capacity of Workshop from 100 h to 120 h."
    ) in report("what if")["Scenarios"].paragraphs


def test_the_chart_sets_the_fresh_plan_beside_the_kept_one():
    chart = report("what if")["Scenarios"].charts["Profit in each scenario"]
    assert chart["Planned afresh"] == dict(zip(NAMES, [1600, 1250, 2850, 500, None]))
    assert chart["Base plan kept"]["Dear tops"] == 700
    assert chart["Base plan kept"]["Second shift"] == 1600


def test_the_quantities_are_given_for_each_scenario_that_has_a_plan():
    table = report("what if")["Scenarios"].table(under="Quantities in each scenario that has a plan")
    assert table.headers == ["Product", *NAMES[:4], "In every mix"]
    assert table.rows == [
        ["Chair", 60, 60, 60, 50, "yes"],
        ["Table", 10, 0, 20, 0, "no"],
        ["Stool", 0, 30, 30, 0, "no"],
    ]


def test_a_kept_plan_makes_room_for_a_new_order():
    # Eight stools earn 120, and take the hours of two tables.
    scenarios = [["Applies to", "Field", "Stool order"], ["Stool", "Min sales", 8]]
    table = report_of(joinery(Scenarios=scenarios))["Scenarios"].table("Scenario")
    assert table["Profit if the base plan is kept"]["Stool order"] == 2600 + 120 - 160


def test_a_product_that_idles_in_a_scenario_is_not_leaving():
    # With no margin, stools go unmade. Keeping them in the range is free, and dropping them costs 50.
    scenarios = [["Applies to", "Field", "Dear stools"], ["Stool", "Variable cost", 45]]
    sheets = joinery(stool={"Current sales": 5, "Drop cost": 50}, workshop={"Capacity": 170}, Scenarios=scenarios)
    sheet = report_of(sheets)["Scenarios"]
    assert sheet.table("Product").row("Stool") == {"Base": 30, "Dear stools": 0, "In every mix": "no"}
    assert "Leaving" not in sheet.table("Scenario").headers


def test_without_limits_a_scenario_prices_the_current_sales():
    scenarios = [["Applies to", "Field", "Dear beans"], ["Coffee", "Variable cost", 3]]
    table = report_of(KIOSK | {"Scenarios": scenarios})["Scenarios"].table("Scenario")
    assert table["Profit"] == {"Base": 600, "Dear beans": 600 - 400}
    assert "Profit if the base plan is kept" not in table.headers


def test_of_two_bottlenecks_the_costlier_is_named_and_without_prices_break_even_is_in_units():
    # With 200 h of the vat only the milk binds, and all of it goes to cheese.
    sheets = DAIRY | {
        "Products": [["Product", "Margin", "Vat", "Milk"], ["Butter", 30, 1, 3], ["Cheese", 50, 2, 2]],
        "Scenarios": [["Applies to", "Field", "Big vat"], ["Vat", "Capacity", 200]],
        "Settings": settings(Fixed_costs=1350),
    }
    table = report_of(sheets)["Scenarios"].table("Scenario")
    assert table["Main bottleneck"] == {"Base": "Vat", "Big vat": "Milk"}
    assert table["Break-even units"] == {"Base": 70 / 2, "Big vat": 1350 / 50}


def test_with_periods_the_main_bottleneck_is_that_of_all_periods_together():
    scenarios = [["Applies to", "Field", "Dear stools"], ["Stool", "Variable cost", 30]]
    table = report_of(TIGHT_JULY | {"Scenarios": scenarios})["Scenarios"].table("Scenario")
    assert table.column("Main bottleneck") == ["Workshop"] * 2


def test_a_scenario_with_no_plan_does_not_shift_the_quantities_of_those_after_it():
    scenarios = [["Applies to", "Field", "Big order", "Small order"], ["Table", "Min sales", 30, 15]]
    sheet = report_of(joinery(table={"Max sales": 30}, Scenarios=scenarios))["Scenarios"]
    table = sheet.table(under="Quantities in each scenario that has a plan")
    assert table.row("Table") == {"Base": 10, "Small order": 15, "In every mix": "yes"}


def test_a_scenario_that_revalues_opening_stock_says_so():
    def says_so(product):
        scenarios = [["Applies to", "Field", "How", "Dear"], [product, "Variable cost", "add", 1]]
        paragraphs = report_of(joinery(chair={"Opening stock": 25}, Scenarios=scenarios))["Scenarios"].paragraphs
        return any(text.startswith("Opening stock is valued at the changed Variable cost") for text in paragraphs)

    assert says_so("Chair")
    assert not says_so("Table")
