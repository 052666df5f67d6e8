"""Summary: its tiles, tables and charts. The sentences under "What to know" are in test_findings.py."""

from businesses import UNREAD, joinery, report
from pytest import approx
from results_reader import report_of
from support import settings


def test_summary_opens_with_the_title_and_the_verdict():
    assert report("joinery")["Summary"].paragraphs[:2] == [
        "Joinery",
        "This plan is proven to be the best possible for the figures given.",
    ]


def test_the_tiles_give_the_money_of_the_best_plan():
    assert report("joinery")["Summary"].tiles == {
        "Profit before tax": 2600 - 1040,
        "Revenue": 6200,
        "Contribution": 2600,
        "Break-even sales": 2480,  # 1,040 / 2,600 = 40% of the plan
        "Margin of safety": 0.6,
        "Gain over the current plan": 2600 - 1500,
    }


def test_without_current_sales_the_last_tile_is_the_profit_after_tax():
    tiles = report_of(joinery(Settings=settings(Fixed_costs=600, Tax_rate=0.3)))["Summary"].tiles
    assert tiles["Profit after tax"] == 1400  # 70% of 2,000


def test_without_tax_or_current_sales_the_last_tile_is_the_units_sold():
    tiles = report("overtime")["Summary"].tiles
    assert tiles["Profit"] == 3400 - 720 - 2504
    assert tiles["Units sold"] == 60 + 20


def test_without_prices_the_tiles_give_break_even_in_units():
    assert report("margins only")["Summary"].tiles == {"Profit": 1300, "Contribution": 2600, "Break-even units": 35}


def test_what_to_make_lists_the_largest_contribution_first_and_keeps_what_is_dropped():
    table = report("joinery")["Summary"].table(under="What to make")
    assert table.names == ["Chair", "Table", "Stool"]
    assert table["Quantity"] == {"Chair": 60, "Table": 10, "Stool": 0}
    assert table["Change from today"] == {"Chair": 60 - 40, "Table": 10 - 0, "Stool": 0 - 20}
    assert table["Revenue"] == {"Chair": 4200, "Table": 2000, "Stool": 0}
    assert table["Contribution"] == {"Chair": 1800, "Table": 800, "Stool": 0}
    assert table.total == {"Quantity": 70, "Change from today": 10, "Revenue": 6200, "Contribution": 2600}


def test_without_current_sales_what_to_make_gives_shares_and_only_what_is_made():
    table = report("ruled")["Summary"].table(under="What to make")
    assert table["Share of contribution"] == {"Chair": 1500 / 2500, "Table": 1000 / 2500}


def test_beyond_twelve_products_the_smallest_are_summed_as_others():
    table = report("machines")["Summary"].table(under="What to make")
    assert table.names == [f"P{n}" for n in range(14, 3, -1)] + ["3 others"]
    assert table["Quantity"]["3 others"] == 10 + 20 + 30
    assert table["Revenue"]["3 others"] == 60 * 20
    assert table["Contribution"]["3 others"] == 10 + 40 + 90


def test_the_bottleneck_has_the_worth_of_a_tenth_more_and_of_one_more():
    table = report("joinery")["Summary"].table(under="What holds the plan back")
    assert table.names == ["Workshop"]
    # An hour makes a quarter of a table.
    assert table.row("Workshop") == {"Capacity": 100, "Unit": "h", "10% more adds": 200, "One more adds": 20}


def test_the_costliest_bottleneck_comes_first():
    table = report("dairy")["Summary"].table(under="What holds the plan back")
    assert table.rows == [["Vat", 100, "h", 10 * 22.5, 22.5], ["Milk", 180, "l", 18 * 2.5, 2.5]]


def test_only_the_four_costliest_bottlenecks_are_shown():
    table = report("machines")["Summary"].table(under="What holds the plan back: 4 of 5")
    assert table["One more adds"] == {"M14": 14, "M13": 13, "M12": 12, "M11": 11}


def test_under_another_objective_the_worth_is_in_that_objective():
    by_units = report("most units")["Summary"].table(under="What holds the plan back")
    by_revenue = report("most revenue")["Summary"].table(under="What holds the plan back")
    assert by_units["One more adds (units sold)"] == {"Workshop": 1 / 4}
    assert by_revenue["One more adds (revenue)"] == {"Workshop": 200 / 4}


def test_with_whole_units_the_plan_is_whole_and_the_worth_is_solved_for():
    sheet = report("whole units")["Summary"]
    assert sheet.table(under="What to make")["Quantity"] == {"Chair": 60, "Table": 10, "Stool": 2}
    # 112 whole hours make 13 tables and no stools.
    assert sheet.table(under="What holds the plan back").rows == [["Workshop", 102, "h", 3 * 80 - 2 * 15]]


def test_with_stock_summary_leads_with_profit_after_its_change_and_shows_what_is_made():
    sheet = report("opening stock")["Summary"]
    assert sheet.tiles["Profit"] == 60 * 30 + 15 * 80
    table = sheet.table(under="What to make")
    assert table["To make"] == {"Chair": 40, "Table": 15}
    assert table["To sell"] == {"Chair": 60, "Table": 15}


def test_the_contribution_chart_has_a_bar_for_each_product_made():
    chart = report("joinery")["Summary"].charts["Where the contribution comes from"]
    assert chart.axes == ("Product", "Contribution ($)")
    assert chart.series == {"Contribution": {"Chair": 1800, "Table": 800}}


def test_the_contribution_chart_sums_all_but_six_products_as_others():
    chart = report("machines")["Summary"].charts["Where the contribution comes from"]
    others = sum(10 * n * n for n in range(1, 9))
    assert chart["Contribution"] == {f"P{n}": 100 * n for n in range(10, 15)} | {"P9": 810, "8 others": others}


def test_the_capacity_chart_gives_the_share_used():
    assert report("joinery")["Summary"].charts["Capacity used"]["Used"] == {"Workshop": 1, "Timber": 220 / 400}


def test_the_capacity_chart_counts_extra_capacity_as_capacity():
    assert report("overtime")["Summary"].charts["Capacity used"]["Used"] == {"Workshop": 1, "Timber": 320 / 400}


def test_the_capacity_chart_keeps_the_seven_fullest():
    chart = report("machines")["Summary"].charts["Capacity used: the 7 fullest of 14"]
    assert chart["Used"] == {f"M{n}": 1 for n in range(10, 15)} | {"M9": 0.9, "M8": 0.8}


def test_every_other_sheet_has_a_link():
    book = report("joinery")
    assert book["Summary"].links == {name: name for name in book.sheet_names if name != "Summary"}


def test_with_periods_the_amounts_are_sums():
    sheet = report("seasons")["Summary"]
    assert sheet.paragraphs[1].endswith("Amounts are sums over 3 periods.")
    assert sheet.tiles["Profit"] == 2600 + 3550 + 1500 - 3 * 1000
    assert sheet.table(under="What to make")["Quantity"] == {"Chair": 170, "Table": 30, "Stool": 10}
    worths = sheet.table(under="What holds the plan back")["10% more adds"]
    assert worths == {"Workshop": 10 * 20 + 15 * 15 + 5 * 30}


def test_when_nothing_pays_summary_says_to_make_nothing():
    sheets = {"Products": [["Product", "Margin", "Max sales"], ["Dud", -1, 5]], "Settings": settings(Fixed_costs=50)}
    sheet = report_of(sheets)["Summary"]
    assert sheet.tiles == {"Profit": -50, "Contribution": 0, "Break-even": "never"}
    assert "Nothing: no product earns more than it costs within these limits." in sheet.paragraphs


def test_warnings_that_could_change_the_plan_stand_under_the_verdict_five_at_most():
    sheet = report("unread columns")["Summary"]
    *warnings, rest = sheet.paragraphs_under("Check these before acting, since they could change the result:")
    assert len(warnings) == 5
    assert all(f"Mystery {letter}" in warning for letter, warning in zip("ABCDE", warnings))
    assert rest == "… and 2 more, listed on the About sheet."


def test_without_limits_summary_gives_the_money_of_the_current_plan():
    sheet = report("kiosk")["Summary"]
    assert sheet.paragraphs[1] == (
        "The workbook sets no limits, so nothing is optimised: these are break-even figures only."
    )
    assert sheet.tiles == {
        "Profit": 600,
        "Revenue": 3000,
        "Contribution": 1500,
        "Break-even sales": 1800,  # 900 / 1,500 = 60% of today's sales
        "Margin of safety": 0.4,
        "Units sold": 500,
    }


def test_without_limits_summary_says_where_each_mix_breaks_even():
    table = report("kiosk")["Summary"].table(under="Where each mix breaks even")
    # 900 / 9 = 100 bundles of three units, and 900 / 12 = 75 bundles of four.
    assert table["Bundle margin"] == {"Tea time": 9, "Morning": 12}
    assert table["Margin ratio"] == {"Tea time": 9 / 25, "Morning": 12 / 25}
    assert table["Break-even units"] == {"Tea time": 100 * 3, "Morning": 75 * 4}
    assert table["Break-even sales"] == {"Tea time": 100 * 25, "Morning": 75 * 25}


def test_without_limits_each_line_of_profit_starts_at_the_fixed_costs_and_rises_by_its_margin_ratio():
    chart = report("kiosk")["Summary"].charts["Profit against volume"]
    for name, ratio in {"Current plan": 0.5, "Tea time": 9 / 25, "Morning": 12 / 25}.items():
        start, (sales, profit) = chart[name]
        assert start == (0, -900)
        assert profit == approx(sales * ratio - 900)
        assert profit > 0


def test_with_no_plan_summary_names_the_conflict_and_its_cells():
    sheet = report("overbooked")["Summary"]
    assert sheet.paragraphs[1] == "No plan can meet all the limits, for the figures given."
    table = sheet.table(under="The limits that conflict")
    assert table["Field"] == {"Workshop": "Capacity", "Table": "Min sales", "Chair": "Min sales"}
    assert table["Now"] == {"Workshop": 100, "Table": 20, "Chair": 40}
    assert table["Input cell"] == {"Workshop": "Resources!B2", "Table": "Products!H3", "Chair": "Products!H4"}


def test_with_no_plan_summary_gives_the_least_change():
    sheet = report("overbooked")["Summary"]
    assert sheet.table(under="The least rise in capacity that allows a plan").rows == [
        ["Workshop", "Capacity", "Resources!B2", 100, 120]
    ]
    assert sheet.paragraphs_under("Why, and what to change") == [
        "Orders for Table and Chair need 120 h of Workshop, which has 100 h.",
        "The least rise in capacity that allows a plan: raise the Capacity of Workshop from 100 h to 120 h.",
    ]


def test_a_long_conflict_is_cut_at_fourteen_limits():
    sheet = report("many orders")["Summary"]
    assert len(sheet.table(under="The limits that conflict").rows) == 14
    assert "… and 3 more, listed on the About sheet." in sheet.paragraphs  # the line and 16 orders are 17


def test_with_no_end_to_the_gain_summary_names_the_product_that_needs_a_limit():
    sheet = report_of(joinery(stool={"Max sales": None, "Workshop": 0, "Timber": 0}))["Summary"]
    assert sheet.paragraphs[1] == "There is no best plan, because nothing limits the gain."
    assert sheet.table(under="Products that nothing limits")["Field"] == {"Stool": "Max sales"}


def test_where_limits_meet_the_worth_shown_is_that_of_one_more():
    table = report("limits meet")["Summary"].table(under="What holds the plan back")
    assert table["One more adds"] == {"Workshop": 15}  # stools; an hour less would cost a table's 20


def test_where_no_value_of_a_rule_would_mend_it_the_order_gives_way():
    rules = [["Rule", "Applies to", "Direction", "Value", "Of"], ["Sets", "Stool", "at most", 5, "Table"]]
    sheet = report_of(joinery(stool={"Min sales": 1}, table={"Max sales": 0}, Rules=rules))["Summary"]
    assert sheet.table(under="The least change that allows a plan")["Needed"] == {"Stool": 0}


def test_many_warnings_of_one_kind_do_not_hide_one_of_another():
    scenarios = [["Applies to", "Field", "How", "Rise"], ["Chair", "Price", "multiply", "10%"]]
    sheet = report_of(joinery(stool=UNREAD, table=UNREAD, chair=UNREAD, Scenarios=scenarios))["Summary"]
    warnings = sheet.paragraphs_under("Check these before acting, since they could change the result:")
    assert [warning.split("!")[0] for warning in warnings[:5]] == ["Products"] * 4 + ["Scenarios"]


def test_each_business_gets_the_sheets_that_have_something_to_say_about_it():
    assert {"Scenarios", "Try a mix"} < set(report("what if").sheet_names)
    assert "Try a mix" not in report("seasons").sheet_names
    assert report("kiosk").sheet_names == ["Summary", "Comparison", "Break-even", "Inputs", "About"]


def test_a_product_made_only_for_stock_is_listed_so_that_the_total_is_right():
    table = report_of(joinery(stool={"Closing stock": 4}))["Summary"].table(under="What to make")
    # The stools take the 4 h of one table. They are not sold, so their cost stays in stock.
    assert table["To make"]["Stool"] == 4
    assert table["Contribution on sales"] == {"Chair": 1800, "Table": 720, "Stool": 0}
    assert table.total["Contribution on sales"] == 2520


def test_without_limits_a_mix_that_loses_on_each_unit_never_breaks_even():
    assert report("dud")["Summary"].table(under="Where each mix breaks even")["Break-even units"] == {"Pair": "never"}


def test_of_many_full_resources_the_capacity_chart_keeps_the_costliest():
    sheets = {
        "Products": [["Product", "Margin"], *([f"P{n}", n] for n in range(1, 13))],
        "Resources": [["Resource", "Capacity"], *([f"M{n}", 100] for n in range(1, 13))],
        "Usage": [["Product", "Resource", "Amount"], *([f"P{n}", f"M{n}", 1] for n in range(1, 13))],
    }
    chart = report_of(sheets)["Summary"].charts["Capacity used: the 7 fullest of 12"]
    assert {"M9", "M10", "M11", "M12"} < set(chart["Used"])


def test_a_bottleneck_of_which_more_adds_nothing_says_so():
    # 170 h just fill every market.
    table = report_of(joinery(workshop={"Capacity": 170}))["Summary"].table(under="What holds the plan back")
    assert table.rows == [["Workshop", 170, "h", 0, 0]]


def test_a_product_built_for_stock_shows_what_its_sales_contribute():
    # The 30 chairs for stock cost 1,200, and leave time for 2.5 tables.
    table = report_of(joinery(chair={"Closing stock": 30}))["Summary"].table(under="What to make")
    assert table["Contribution on sales"] == {"Chair": 60 * 30, "Table": 2.5 * 80}


def test_a_resource_with_a_block_part_used_leads_if_more_of_it_gains_most():
    # 105 parts need a block of the Saw for 150, which 10% more would spare. 10% more Paint makes 1 more gate.
    sheets = {
        "Products": [
            ["Product", "Margin", "Max sales", "Saw", "Paint"],
            ["Part", 40, 105, 1, 0],
            ["Gate", 20, 50, 0, 1],
        ],
        "Resources": [
            ["Resource", "Capacity", "Extra cost", "Extra block"],
            ["Saw", 100, 150, 50],
            ["Paint", 10, None, None],
        ],
    }
    sheet = report_of(sheets)["Summary"]
    assert sheet.findings[0] == "The plan leaves some of Saw unused, yet 10% more of it would add 150.00 in profit."
    assert list(sheet.table(under="What holds the plan back")["10% more adds"].items()) == [("Saw", 150), ("Paint", 20)]
