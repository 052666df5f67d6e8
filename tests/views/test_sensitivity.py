"""Sensitivity: the ranges over which the plan holds, the worth of sales limits, and profit against capacity."""

from businesses import DAIRY, joinery, report
from results_reader import report_of
from support import solved

from mixsheet.analysis.sensitivity import budget
from mixsheet.excel.placement import place
from mixsheet.views import contents
from mixsheet.views.document.pages import ChartRow

SALES_LIMITS = "What the sales limits cost"


def test_the_plan_holds_while_each_product_keeps_its_place_by_margin_an_hour():
    # Chairs must beat 20 an hour, tables must stay between 15 and 30 an hour, and stools under 20.
    table = report("joinery")["Sensitivity"].table("Product")
    assert table["Quantity"] == {"Chair": 60, "Table": 10, "Stool": 0}
    assert table["Margin"] == {"Chair": 30, "Table": 80, "Stool": 15}
    assert table["Lowest margin"] == {"Chair": 20, "Table": 4 * 15, "Stool": "no limit"}
    assert table["Highest margin"] == {"Chair": "no limit", "Table": 4 * 30, "Stool": 20}


def test_the_range_of_a_price_is_that_of_the_margin_plus_the_cost_and_never_below_zero():
    table = report("joinery")["Sensitivity"].table("Product")
    assert table["Price"] == {"Chair": 70, "Table": 200, "Stool": 40}
    assert table["Lowest price"] == {"Chair": 20 + 40, "Table": 60 + 120, "Stool": 0}
    assert table["Highest price"] == {"Chair": "no limit", "Table": 120 + 120, "Stool": 20 + 25}


def test_a_left_out_product_has_the_price_at_which_it_enters():
    table = report("joinery")["Sensitivity"].table("Product")
    assert table["Enters above a price of"] == {"Chair": None, "Table": None, "Stool": 45}


def test_without_prices_a_left_out_product_has_the_margin_at_which_it_enters():
    table = report("margins only")["Sensitivity"].table("Product")
    assert table["Enters above a margin of"] == {"Chair": None, "Table": None, "Stool": 20}
    assert "Lowest price" not in table.headers


def test_between_two_bottlenecks_the_ratio_of_the_margins_sets_the_range():
    # The corner holds while butter earns between 1/2 and 3/2 of what cheese does.
    table = report("dairy")["Sensitivity"].table("Product")
    assert table["Lowest margin"] == {"Butter": 25, "Cheese": 20}
    assert table["Highest margin"] == {"Butter": 75, "Cheese": 60}


def test_a_max_sales_is_worth_the_margin_less_the_hour_that_it_takes():
    # Chairs can take the 40 h of tables, or give them 40 h more.
    assert report("joinery")["Sensitivity"].table(under=SALES_LIMITS).row("Chair") == {
        "Limit": "Max sales",
        "Units": 60,
        "One more adds": 30 - 20,
        "Holds up to": 100,
        "One less costs": 10,
        "Holds down to": 20,
    }


def test_a_min_sales_has_a_negative_worth_and_the_limits_come_by_money_at_stake():
    table = report_of(joinery(stool={"Min sales": 8}))["Sensitivity"].table(under=SALES_LIMITS)
    assert table.names == ["Chair", "Stool"]  # 60 × 10, then 8 × 5
    assert table.row("Stool")["Limit"] == "Min sales"
    assert table.row("Stool")["One more adds"] == 15 - 20
    assert table.row("Stool")["Holds down to"] == 0


def test_where_limits_meet_a_sale_less_costs_more_than_a_sale_more_adds():
    # At 140 h a chair more takes an hour from tables (20), and a chair less gives one to stools (15).
    chair = report("limits meet")["Sensitivity"].table(under=SALES_LIMITS).row("Chair")
    assert chair["One more adds"] == 30 - 20
    assert chair["One less costs"] == 30 - 15


def test_profit_against_capacity_bends_where_each_market_is_filled():
    chart = report("joinery")["Sensitivity"].charts["Profit against the capacity of Workshop"]
    assert chart.axes == ("Capacity (h)", "Profit ($)")
    assert chart["Profit"] == [
        (0, -1040),
        (60, 1800 - 1040),
        (140, 1800 + 1600 - 1040),
        (170, 1800 + 1600 + 450 - 1040),
        (200, 1800 + 1600 + 450 - 1040),
    ]
    assert chart["Today's capacity"] == [(100, 1560)]


def test_each_stretch_of_the_line_has_its_slope_and_the_next_limit_is_named():
    sheet = report("joinery")["Sensitivity"]
    table = sheet.table("At its limit besides Workshop")
    assert table.column("Capacity from") == [0, 60, 140, 170]
    assert table.column("Capacity to") == [60, 140, 170, 200]
    assert table.column("One more adds") == [30, 20, 15, 0]
    assert table.column("Profit at the end") == [760, 2360, 2810, 2810]
    assert "Beyond 140 h of Workshop, the next limit is demand for Table." in sheet.paragraphs


def test_each_bottleneck_has_its_own_line_which_names_the_other():
    sheet = report("dairy")["Sensitivity"]
    # Vat: butter alone up to 60 h, both up to 180 h, then 90 of cheese. Milk: cheese up to 100 l, both up to 300 l.
    assert sheet.charts["Profit against the capacity of Vat"]["Profit"][:3] == [(0, 0), (60, 1800), (180, 4500)]
    assert sheet.charts["Profit against the capacity of Milk"]["Profit"][:3] == [(0, 0), (100, 2500), (300, 3000)]
    assert sheet.table("At its limit besides Vat").names == ["nothing else", "Milk", "Milk"]
    assert sheet.table("At its limit besides Milk").names[:2] == ["nothing else", "Vat"]


def test_three_bottlenecks_at_most_are_drawn():
    sheet = report("machines")["Sensitivity"]
    assert list(sheet.charts) == [f"Profit against the capacity of M{n}" for n in (14, 13, 12)]
    assert "Only the main bottlenecks are shown." in sheet.paragraphs


def test_under_another_objective_there_are_worths_and_a_line_in_that_objective():
    sheet = report("most units")["Sensitivity"]
    chart = sheet.charts["Units sold against the capacity of Workshop"]
    # A seat more takes the hour of a quarter of a table.
    assert sheet.table(under=SALES_LIMITS)["One more adds (units sold)"] == {"Chair": 0.75, "Stool": 0.75}
    assert chart["Units sold"] == [(0, 0), (90, 90), (170, 110), (200, 110)]
    assert chart["Today's capacity"] == [(100, 92.5)]


def test_with_periods_each_product_has_a_range_in_each():
    table = report("seasons")["Sensitivity"].table("Product")
    assert table.names == ["Chair"] * 3 + ["Table"] * 3 + ["Stool"] * 3
    assert table.column("Period") == ["May", "June", "July"] * 3
    assert table.column("Quantity") == [60, 60, 50, 10, 20, 0, 0, 10, 0]
    assert table.column("Lowest margin")[:3] == [20, 15, 20]  # the best other use of a chair's hour
    assert table.column("Why")[3:6] == ["Shares the bottleneck", "At market limit", "Not worth its capacity"]


def test_a_tie_is_pointed_out():
    paragraphs = report_of(joinery(stool={"Variable cost": 20}))["Sensitivity"].paragraphs
    assert "Other plans do exactly as well, with different amounts of Stool and Table." in paragraphs


def test_with_periods_each_row_has_the_margin_and_the_price_of_its_own_period():
    table = report("lean july")["Sensitivity"].table("Product")
    chairs = [dict(zip(table.headers, row)) for row in table.rows if row[0] == "Chair"]
    assert [(row["Period"], row["Margin"], row["Price"]) for row in chairs] == [("June", 30, 70), ("July", 15, 55)]


def test_the_stretch_that_holds_the_capacity_of_today_is_shaded():
    table = report("joinery")["Sensitivity"].table("At its limit besides Workshop")
    shaded = [cell.value for cell in table.cells("Capacity from") if cell.fill.patternType]
    assert shaded == [60]


def test_of_many_stretches_the_table_keeps_the_eight_around_the_capacity_of_today():
    # Twenty products take 10 h each, from the one that earns 20 an hour to the one that earns 1.
    products = [["Product", "Margin", "Max sales", "Line"], *([f"P{n}", n, 10, 1] for n in range(1, 21))]
    sheets = {"Products": products, "Resources": [["Resource", "Capacity"], ["Line", 105]]}
    table = report_of(sheets)["Sensitivity"].table("At its limit besides Line")
    slopes = dict(zip(table.column("Capacity from"), table.column("One more adds")))
    assert len(slopes) == 8
    assert (slopes[90], slopes[100], slopes[110]) == (11, 10, 9)


def test_a_product_kept_out_by_its_own_fixed_cost_stays_out_up_to_the_price_that_covers_it():
    # Ten units must cover 150, so each must earn 15 on top of its cost of 8.
    header = ["Product", "Price", "Variable cost", "Max sales", "Product fixed cost"]
    sheets = {"Products": [header, ["Bun", 5, 1, 10, None], ["Pie", 20, 8, 10, 150]]}
    pie = report_of(sheets)["Sensitivity"].table("Product").row("Pie")
    assert pie["Highest margin"] == 15
    assert pie["Highest price"] == 23
    assert pie["Enters above a price of"] == 23


def test_with_periods_each_sales_limit_and_each_line_names_its_period():
    sheet = report("tight july")["Sensitivity"]
    assert sheet.table(under=SALES_LIMITS)["One more adds"] == {
        "Chair (June)": 30,
        "Table (June)": 80,
        "Stool (June)": 15,
        "Chair (July)": 50 - 20,
    }
    assert sheet.charts["Profit against the capacity of Workshop (July)"]["Today's capacity"] == [(100, 3850 + 3800)]


def test_the_next_limit_may_be_another_resource():
    # 60 chairs leave 130 kg of timber. That is 13 tables, which take 52 h.
    resources = [["Resource", "Capacity", "Unit"], ["Workshop", 100, "h"], ["Timber", 250, "kg"]]
    paragraphs = report_of(joinery(Resources=resources))["Sensitivity"].paragraphs
    assert "Beyond 112 h of Workshop, the next limit is Timber." in paragraphs


def test_with_no_time_for_its_ends_a_product_has_a_rough_turning_margin(monkeypatch):
    # Tables make an hour worth 20. Chairs must also cover 300 over 60 units, and stools 60 over 30.
    monkeypatch.setattr(budget.Budget, "is_spent", True)
    sheets = joinery(chair={"Product fixed cost": 300}, stool={"Product fixed cost": 60})
    table = report_of(sheets)["Sensitivity"].table("Product")
    assert table["Turns at a margin of, roughly"] == {"Chair": 20 + 5, "Table": None, "Stool": 20 + 2}
    assert table["Lowest margin"] == {"Chair": None, "Table": None, "Stool": "no limit"}


def test_no_printed_page_starts_between_a_capacity_chart_and_its_table():
    (page,) = [page for page in contents.report_of(solved(DAIRY)).pages if page.name == "Sensitivity"]
    placed = place(page)
    chart_rows = [row for block, row in placed.blocks if isinstance(block, ChartRow)]
    table_rows = [area.header_row for _table, area in placed.tables[-2:]]
    assert len(chart_rows) == 2
    for chart_row, table_row in zip(chart_rows, table_rows):
        assert chart_row < table_row
        assert not [start for start in placed.section_starts if chart_row < start <= table_row]
