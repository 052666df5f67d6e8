"""The linear model of a network is as small as a textbook's: a plain product is one column."""

from math import inf

import pytest
from businesses import SEASONS, joinery
from matrices import dense
from networks import network_of
from oracle import catalogue
from support import settings

from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.model import model_without_switches


def model_of(sheets):
    return complete_model(network_of(sheets))


def test_a_plain_mix_has_a_column_for_each_product_and_a_row_for_each_resource():
    matrix = model_of(joinery(table={"Min sales": 2, "Whole units": "yes"}, Settings=settings(Fixed_costs=900))).matrix
    assert (list(matrix.cost), matrix.offset) == ([15, 80, 30], -900)
    assert (list(matrix.lower), list(matrix.upper)) == ([0, 2, 0], [30, 20, 60])
    assert list(matrix.integer) == [False, True, False]
    assert dense(matrix).tolist() == [[1, 4, 1], [1, 10, 2]]
    assert (list(matrix.row_lower), list(matrix.row_upper)) == ([-inf, -inf], [100, 400])


def test_a_long_range_stays_as_small():
    sheets, margin, _most, usage, _capacity = catalogue(300, 7)
    matrix = model_of(sheets).matrix
    assert list(matrix.cost) == list(margin)
    assert dense(matrix).tolist() == usage.tolist()


def test_a_small_margin_on_a_large_cost_keeps_every_digit():
    products = [["Product", "Price", "Margin", "Max sales"], ["Gold", 1e9, 0.1, 5]]
    assert list(model_of({"Products": products}).matrix.cost) == [0.1]


@pytest.mark.parametrize(
    ("sheets", "rows", "columns"),
    [
        (SEASONS, 3 * 2, 3 * 3),
        (joinery(workshop={"Capacity": "unlimited"}), 1, 3),
        (joinery(workshop={"Extra cost": 18}), 2, 3 + 1),
        (joinery(table={"Product fixed cost": 50}), 2 + 1, 3 + 1),
        (joinery(Tiers=[["Product", "From", "Price"], ["Chair", 20, 65]]), 2 + 1, 3 + 2),
        (joinery(chair={"Opening stock": 5}), 2 + 1, 3 + 2),
    ],
    ids=["periods", "unlimited resource", "extra capacity", "fixed cost", "tiers", "stock"],
)
def test_a_feature_adds_only_its_own_rows_and_columns(sheets, rows, columns):
    assert dense(model_of(sheets).matrix).shape == (rows, columns)


def test_only_a_stocked_product_is_made_and_sold_in_different_columns():
    model = model_of(joinery(chair={"Opening stock": 5}))
    assert list(model.made[0] == model.sold[0]) == [True, True, False]
    assert list(model.matrix.cost[model.made[0]]) == [15, 80, -40]
    assert list(model.matrix.cost[model.sold[0]]) == [15, 80, 70]


@pytest.mark.parametrize(("objective", "gains"), [("units", [1, 1, 1]), ("revenue", [40, 200, 70])])
def test_under_another_objective_the_profit_floor_has_one_entry_for_each_product(objective, gains):
    matrix = model_of(joinery(Settings=settings(Objective=objective, Minimum_profit=500, Fixed_costs=900))).matrix
    assert (list(matrix.cost), matrix.offset) == (gains, 0)
    assert list(matrix.value[matrix.row == 2]) == [15, 80, 30]
    assert matrix.row_lower[2] == 500 + 900


def test_the_profit_floor_has_one_entry_for_each_column_when_every_product_is_stocked():
    sheets = {
        "Products": [["Product", "Price", "Variable cost", "Max sales", "Holding cost"], ["Bun", 10, 4, 900, 1]],
        "Settings": settings(Objective="revenue", Minimum_profit=500),
    }
    model = model_of(sheets)
    floor = model.matrix.row == model.matrix.height - 1
    # Selling earns the price, making costs the variable cost, and holding its own.
    assert list(zip(model.matrix.column[floor], model.matrix.value[floor])) == [(0, 10), (1, -4), (2, -1)]


@pytest.mark.parametrize(
    ("sheets", "rows"),
    [
        (joinery(table={"Price": 210}), [[1, 4, 1], [1, 10, 2]]),
        (joinery(table={"Workshop": 5}), [[1, 5, 1], [1, 10, 2]]),
        (joinery(workshop={"Capacity": "unlimited"}), [[1, 10, 2]]),
        (joinery(workshop={"Extra cost": 18}), [[1, 4, 1, -1], [1, 10, 2, 0]]),
    ],
)
def test_a_model_made_like_another_has_its_own_entries(sheets, rows):
    model = model_without_switches(network_of(sheets), like=model_of(joinery()))
    assert dense(model.matrix).tolist() == rows
