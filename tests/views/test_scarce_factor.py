"""Scarce factor: the ranking by hand, and each product made alone."""

from businesses import joinery, report
from pytest import approx
from results_reader import report_of
from support import settings


def test_products_are_ranked_by_contribution_per_unit_of_the_bottleneck():
    table = report("joinery")["Scarce factor"].table("Product")
    assert table["Rank"] == {"Chair": 1, "Table": 2, "Stool": 3}
    assert table["Margin"] == {"Chair": 30, "Table": 80, "Stool": 15}
    assert table["Contribution per hour of Workshop"] == {"Chair": 30 / 1, "Table": 80 / 4, "Stool": 15 / 1}


def test_with_one_bottleneck_the_hand_method_finds_the_best_plan():
    sheet = report("joinery")["Scarce factor"]
    assert sheet.table("Product")["Quantity by hand"] == {"Chair": 60, "Table": 10, "Stool": 0}
    assert "Here it does as well as the best plan, earning $1,560.00." in sheet.paragraphs


def test_with_two_bottlenecks_the_hand_method_falls_short():
    # Butter earns more of the vat's hour, and 60 of it drink all the milk.
    sheet = report("dairy")["Scarce factor"]
    table = sheet.table("Product")
    assert "the tightest resource, Vat," in sheet.paragraphs[1]
    assert sheet.paragraphs[2] == "It would earn 1,800.00, which is 900.00 less than the best plan."
    assert table["Contribution per hour of Vat"] == {"Butter": 30, "Cheese": 25}
    assert table["Contribution per l of Milk"] == {"Butter": 10, "Cheese": 25}
    assert table["Quantity by hand"] == {"Butter": 60, "Cheese": 0}
    assert table["Quantity in the best plan"] == {"Butter": 40, "Cheese": 30}


def test_a_hand_plan_that_breaks_a_rule_is_called_not_feasible():
    # By hand there are 60 chairs to 10 tables, and the rule allows four to one.
    paragraphs = report("ruled")["Scarce factor"].paragraphs
    assert "Here it gives a plan that is not feasible: the rule “Sets” is broken." in paragraphs


def test_a_product_that_takes_none_of_the_bottleneck_ranks_first_with_a_blank():
    sheet = report_of(joinery(stool={"Workshop": 0}))["Scarce factor"]
    stool = sheet.table("Product").row("Stool")
    assert stool["Rank"] == 1
    assert stool["Contribution per hour of Workshop"] is None
    assert "A blank means that the product takes none of that resource." in sheet.paragraphs


def test_each_product_made_alone_fills_its_market():
    table = report("joinery")["Scarce factor"].table(under="Each product made alone")
    assert table["Most units"] == {"Chair": 60, "Table": 20, "Stool": 30}
    assert table["Profit"] == {"Chair": 1800 - 1040, "Table": 1600 - 1040, "Stool": 450 - 1040}
    assert table["Break-even units"] == approx({"Chair": 1040 / 30, "Table": 1040 / 80, "Stool": 1040 / 15})
    assert table.column("Limited by") == ["its market"] * 3


def test_a_product_made_alone_stops_at_the_first_resource_to_run_out():
    table = report("dairy")["Scarce factor"].table(under="Each product made alone")
    assert table["Most units"] == {"Butter": 180 / 3, "Cheese": 100 / 2}
    assert table["Limited by"] == {"Butter": "Milk", "Cheese": "Vat"}


def test_the_chart_draws_each_product_from_the_fixed_costs_to_its_most_sales():
    assert report("joinery")["Scarce factor"].charts["Profit of each product made alone"].series == {
        "Chair": [(0, -1040), (60 * 70, 760)],
        "Table": [(0, -1040), (20 * 200, 560)],
        "Stool": [(0, -1040), (30 * 40, -590)],
    }


def test_the_chart_draws_eight_products_at_most():
    sheet = report("machines")["Scarce factor"]
    assert len(sheet.charts["Profit of each product made alone (the first 8 of 14)"].series) == 8


def test_a_remark_says_when_making_one_product_alone_sets_a_rule_aside():
    remark = "These figures set aside stock, lots, the other products' orders, and any floor, share or ratio."
    assert remark in report("ruled")["Scarce factor"].paragraphs
    assert remark not in report("joinery")["Scarce factor"].paragraphs


def test_a_product_that_loses_on_each_unit_never_breaks_even_alone():
    sheet = report_of(joinery(stool={"Variable cost": 45}, Settings=settings(Fixed_costs=240)))["Scarce factor"]
    assert sheet.table(under="Each product made alone")["Break-even units"] == {
        "Chair": 8,
        "Table": 3,
        "Stool": "never",
    }
