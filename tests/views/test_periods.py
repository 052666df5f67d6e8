"""Periods: results, bottleneck and range period by period. The plan of the seasons is in businesses.py."""

from functools import cache

from businesses import joinery, report
from results_reader import report_of

SCHEDULE = "When products enter and leave production"


@cache
def stocked():
    """June wants 120 chairs and can make 100, so May makes 20 for it, 20 for itself, and 15 tables."""
    periods = [["Applies to", "Field", "May", "June"], ["Chair", "Max sales", 20, 120]]
    return report_of(joinery(chair={"Holding cost": 2, "Current sales": 20}, Periods=periods))


def test_each_period_has_its_sales_and_its_money():
    table = report("seasons")["Periods"].table("Period")
    assert table["Sold"] == {"May": 70, "June": 90, "July": 50}
    assert table["Revenue"] == {"May": 6200, "June": 8600, "July": 3500}
    assert table["Contribution"] == {"May": 2600, "June": 3550, "July": 1500}
    assert table["Other costs"] == {"May": 1000, "June": 1000, "July": 1000}
    assert table["Profit"] == {"May": 1600, "June": 2550, "July": 500}
    assert table.total == {"Sold": 210, "Revenue": 18_300, "Contribution": 7650, "Other costs": 3000, "Profit": 4650}


def test_each_period_names_its_own_bottleneck():
    periods = [
        ["Applies to", "Field", "May", "June", "July"],
        ["Workshop", "Capacity", 100, 500, 500],
        ["Timber", "Capacity", 400, 100, 400],
    ]
    table = report_of(joinery(Periods=periods))["Periods"].table("Period")
    assert table["Bottleneck"] == {"May": "Workshop", "June": "Timber", "July": None}


def test_the_charts_give_the_profit_and_the_sales_of_each_period():
    charts = report("seasons")["Periods"].charts
    assert charts["Profit by period"].series == {"Profit": {"May": 1600, "June": 2550, "July": 500}}
    assert charts["Sales"].series == {"Sold": {"May": 70, "June": 90, "July": 50}}


def test_the_schedule_says_when_each_product_enters_and_leaves():
    assert report("seasons")["Periods"].table(under=SCHEDULE).rows == [
        ["Stool", "Add", "June"],
        ["Stool", "Drop", "July"],
        ["Table", "Drop", "July"],
    ]


def test_with_current_sales_the_schedule_starts_in_the_first_period():
    assert stocked()["Periods"].table(under=SCHEDULE).rows == [["Table", "Add", "May"], ["Table", "Drop", "June"]]


def test_the_plan_gives_what_each_product_sells_in_each_period():
    table = report("seasons")["Periods"].table(under="The plan by period")
    assert table.headers == ["Product", "Units", "May", "June", "July"]
    assert table.rows == [["Chair", "Sold", 60, 60, 50], ["Table", "Sold", 10, 20, 0], ["Stool", "Sold", 0, 10, 0]]


def test_a_stocked_product_has_rows_for_made_sold_and_in_stock():
    assert stocked()["Periods"].table(under="The plan by period").rows == [
        ["Chair", "Made", 40, 100],
        ["Chair", "Sold", 20, 120],
        ["Chair", "In stock", 20, 0],
        ["Table", "Sold", 15, 0],
        ["Stool", "Sold", 0, 0],
    ]


def test_with_stock_the_table_and_the_chart_part_made_from_sold():
    sheet = stocked()["Periods"]
    units = {
        "Made": {"May": 40 + 15, "June": 100},
        "Sold": {"May": 20 + 15, "June": 120},
        "Stock at the end": {"May": 20, "June": 0},
    }
    assert {header: sheet.table("Period")[header] for header in units} == units
    assert sheet.charts["Sales and stock"].series == units


def test_holding_stock_is_a_cost():
    assert stocked()["Periods"].table("Period").total["Profit"] == 140 * 30 + 15 * 80 - 20 * 2
    assert stocked()["Break-even"].table("Income statement")["Best plan"]["Less holding cost"] == 20 * 2
