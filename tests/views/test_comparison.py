"""Comparison: the best plan, today's and each mix under the same limits.

In the joinery:
         bundle            price  margin  most bundles
Dining   1 table 4 chairs    480     200  100 h / 8 h = 12.5
Bar      1 table 4 stools    360     140  30 stools / 4 = 7.5
Cafe     1 chair 1 stool     110      45  30 stools / 1 = 30
"""

from businesses import MIXES, joinery, report
from pytest import approx
from results_reader import report_of

PLANS = ["Best plan", "Current plan", "Dining", "Bar", "Cafe"]


def test_each_plan_has_its_volume_and_its_money():
    table = report("joinery")["Comparison"].table("Plan")
    assert table.names == PLANS
    assert table.column("Feasible") == ["yes"] * 5
    assert table.column("Units sold") == [70, 60, 12.5 * 5, 7.5 * 5, 30 * 2]
    assert table.column("Revenue") == [6200, 3600, 12.5 * 480, 7.5 * 360, 30 * 110]
    assert table.column("Contribution") == [2600, 1500, 12.5 * 200, 7.5 * 140, 30 * 45]


def test_each_plan_has_its_profit_and_what_it_gives_up():
    table = report("joinery")["Comparison"].table("Plan")
    profits = [contribution - 1040 for contribution in (2600, 1500, 2500, 1050, 1350)]
    assert table.column("Profit") == profits
    assert table.column("Profit after tax") == [0.75 * profit for profit in profits]
    assert table.column("Profit given up") == [1560 - profit for profit in profits]


def test_each_plan_breaks_even_where_its_own_mix_covers_the_fixed_costs():
    table = report("joinery")["Comparison"].table("Plan")
    sales_per_margin = [6200 / 2600, 3600 / 1500, 480 / 200, 360 / 140, 110 / 45]
    units_per_margin = [70 / 2600, 60 / 1500, 5 / 200, 5 / 140, 2 / 45]
    assert table.column("Break-even sales") == approx([1040 * ratio for ratio in sales_per_margin])
    assert table.column("Break-even units") == approx([1040 * ratio for ratio in units_per_margin])


def test_the_profit_chart_has_the_most_profitable_plan_first():
    bars = report("joinery")["Comparison"].charts["Profit of each feasible plan"]["Profit"]
    assert bars == {"Best plan": 1560, "Dining": 1460, "Current plan": 460, "Cafe": 310, "Bar": 10}
    assert list(bars) == ["Best plan", "Dining", "Current plan", "Cafe", "Bar"]


def test_one_bundle_of_each_mix_is_priced():
    table = report("joinery")["Comparison"].table(under="One bundle of each mix")
    assert table["Bundle price"] == {"Dining": 480, "Bar": 360, "Cafe": 110}
    assert table["Bundle cost"] == {"Dining": 120 + 160, "Bar": 120 + 100, "Cafe": 40 + 25}
    assert table["Bundle margin"] == {"Dining": 200, "Bar": 140, "Cafe": 45}
    assert table["Margin ratio"] == approx({"Dining": 200 / 480, "Bar": 140 / 360, "Cafe": 45 / 110})
    assert table["Bundles to break even"] == approx({"Dining": 1040 / 200, "Bar": 1040 / 140, "Cafe": 1040 / 45})


def test_each_mix_runs_until_a_capacity_or_a_market_stops_it():
    table = report("joinery")["Comparison"].table(under="One bundle of each mix")
    assert table["Most bundles"] == {"Dining": 12.5, "Bar": 7.5, "Cafe": 30}
    assert table["Limited by"] == {"Dining": "Workshop", "Bar": "Stool", "Cafe": "Stool"}


def test_the_mixes_are_ranked_on_four_counts():
    table = report("joinery")["Comparison"].table(under="The feasible mixes, ranked")
    assert table["Profit"] == {"Dining": 1, "Cafe": 2, "Bar": 3}
    assert table["Revenue"] == {"Dining": 1, "Cafe": 2, "Bar": 3}
    assert table["Break-even"] == {"Dining": 1, "Cafe": 2, "Bar": 3}  # sales of 2,496, 2,542 and 2,674
    assert table["Fewest bundles"] == {"Bar": 1, "Dining": 2, "Cafe": 3}
    assert table["Matched or beaten on every count by"] == {"Dining": None, "Bar": None, "Cafe": "Dining"}


def test_each_pair_of_criteria_names_the_mixes_with_the_lowest_sum_of_ranks():
    #          profit     revenue    break-even sales   bundles
    # Chairs   900 (2)    2,100 (3)  100 × 70/30 (1)    30 (3)
    # Tables   1,600 (1)  4,000 (1)  100 × 200/80 (2)   20 (2)
    # Stools   450 (3)    2,700 (2)  100 × 90/15 (3)    3 (1)
    mixes = [["Mix", "Product", "Units"], ["Chairs", "Chair", 1], ["Tables", "Table", 1], ["Stools", "Stool", 10]]
    sheets = joinery(
        stool={"Price": 90, "Variable cost": 75},
        chair={"Max sales": 30},
        Mixes=mixes,
        Settings=[["Setting", "Value"], ["Fixed costs", 100]],
    )
    sheet = report_of(sheets)["Comparison"]
    assert sheet.paragraphs_under("The best mix by each pair of criteria (lowest sum of ranks)") == [
        "Profit + Revenue: Tables",
        "Profit + Break-even: Chairs and Tables",
        "Profit + Fewest bundles: Tables",
        "Revenue + Break-even: Tables",
        "Revenue + Fewest bundles: Tables and Stools",
        "Break-even + Fewest bundles: Chairs, Tables and Stools",
    ]


def test_a_mix_that_misses_an_order_is_explained_and_is_neither_charted_nor_ranked():
    sheet = report_of(joinery(table={"Min sales": 5}, Mixes=MIXES))["Comparison"]
    assert sheet.table("Plan")["Feasible"] == {"Best plan": "yes", "Dining": "yes", "Bar": "yes", "Cafe": "no"}
    assert "Cafe is not feasible: Table sells 0, under its minimum of 5." in sheet.paragraphs
    assert list(sheet.charts["Profit of each feasible plan"]["Profit"]) == ["Best plan", "Dining", "Bar"]
    assert sheet.table(under="The feasible mixes, ranked").names == ["Dining", "Bar"]


def test_under_another_objective_the_best_plan_gives_up_profit():
    table = report("most units")["Comparison"].table("Plan")
    assert table["Units sold"] == {"Best plan": 92.5, "Most profitable plan": 70}
    assert table["Profit"] == {"Best plan": 2450, "Most profitable plan": 2600}
    assert table["Profit given up"] == {"Best plan": 150, "Most profitable plan": 0}


def test_the_cost_of_aiming_for_units_is_drawn_from_the_best_plan_to_the_most_profitable():
    chart = report("most units")["Comparison"].charts["What the objective costs in profit"]
    line = chart["Most profit possible"]
    assert chart.axes == ("Units sold", "Profit")
    assert chart["Best plan"] == [(92.5, 2450)]
    assert (line[0], line[-1]) == ((92.5, 2450), (70, 2600))
    # Four stools in place of a table are three units more, for 20 less.
    assert [profit for _units, profit in line] == approx([2600 - (units - 70) * 20 / 3 for units, _profit in line])


def test_the_cost_of_aiming_for_revenue_is_drawn_against_revenue():
    chart = report("most revenue")["Comparison"].charts["What the objective costs in profit"]
    line = chart["Most profit possible"]
    assert chart.axes == ("Revenue", "Profit")
    assert (line[0], line[-1]) == ((6500, 2450), (6200, 2600))


def test_without_limits_a_mix_has_a_break_even_but_no_profit():
    table = report("kiosk")["Comparison"].table("Plan")
    assert table["Profit"] == {"Current plan": 600, "Tea time": None, "Morning": None}
    assert table["Break-even sales"] == {"Current plan": 1800, "Tea time": 2500, "Morning": 1875}
    assert "Feasible" not in table.headers


def test_a_plan_that_loses_on_each_unit_never_breaks_even():
    assert report("dud")["Comparison"].table("Plan")["Break-even units"] == {"Current plan": "never", "Pair": "never"}


def test_a_mix_that_nothing_stops_has_no_most_bundles():
    endless_loser = {"Variable cost": 45, "Max sales": None, "Workshop": 0, "Timber": 0}
    mixes = [["Mix", "Product", "Units"], ["Stools", "Stool", 1], ["Chairs", "Chair", 2]]
    table = report_of(joinery(stool=endless_loser, Mixes=mixes))["Comparison"].table(under="One bundle of each mix")
    assert table["Most bundles"] == {"Stools": "no limit", "Chairs": 30}
