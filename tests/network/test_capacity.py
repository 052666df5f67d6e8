"""Resources: what making takes of each, and the extra capacity on offer."""

from math import inf

import pytest
from businesses import SEASONS, joinery
from networks import Tables, account_of, network_of

from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.capacity import ceilings_with_extra

HOURS = {"make Stool": 1, "make Table": 4, "make Chair": 1}
BY_THE_HOUR = joinery(workshop={"Extra cost": 18, "Extra capacity": 50})
# Only two whole shifts fit in the 100 h on offer.
BY_THE_SHIFT = joinery(workshop={"Extra cost": 700, "Extra block": 40, "Extra capacity": 100})


def workshop_constraint(sheets, period=0):
    return Tables(sheets).constraints(Constraint.CAPACITY, period)[0]


def test_it_is_making_that_takes_from_each_resource():
    assert Tables(joinery()).constraints(Constraint.CAPACITY) == [
        (-inf, HOURS, 100),
        (-inf, {"make Stool": 1, "make Table": 10, "make Chair": 2}, 400),
    ]


@pytest.mark.parametrize(
    ("cells", "lower", "upper"),
    [
        ({"Direction": "at least"}, 100, inf),
        ({"Direction": "exactly"}, 100, 100),
        ({"Multiplier": 3}, -inf, 300),
        ({"Capacity": "unlimited"}, -inf, inf),
    ],
)
def test_the_bounds_follow_the_direction_and_the_multiplier(cells, lower, upper):
    assert workshop_constraint(joinery(workshop=cells)) == (lower, HOURS, upper)


def test_a_product_may_take_none_of_a_resource_or_give_some_back():
    sheets = joinery(stool={"Workshop": 0}, chair={"Workshop": -2})
    assert workshop_constraint(sheets) == (-inf, {"make Table": 4, "make Chair": -2}, 100)


def test_each_period_has_its_own_capacity():
    terms = {"make Stool (June)": 1, "make Table (June)": 4, "make Chair (June)": 1}
    assert workshop_constraint(SEASONS, period=1) == (-inf, terms, 150)


@pytest.mark.parametrize(
    ("sheets", "purchase", "hours"),
    [
        (BY_THE_HOUR, (50, False, -18), 1),
        (BY_THE_SHIFT, (2, True, -700), 40),
        (joinery(workshop={"Extra cost": 18}), (inf, False, -18), 1),
    ],
)
def test_extra_capacity_is_an_activity_that_gives_to_its_resource(sheets, purchase, hours):
    assert Tables(sheets).activities(Activity.BUY_EXTRA, "upper", "whole", "margin") == {"buy extra Workshop": purchase}
    assert workshop_constraint(sheets) == (-inf, HOURS | {"buy extra Workshop": -hours}, 100)


@pytest.mark.parametrize(("sheets", "hours"), [(joinery(), 100), (BY_THE_HOUR, 150), (BY_THE_SHIFT, 180)])
def test_the_ceiling_counts_all_that_can_be_bought(sheets, hours):
    assert list(ceilings_with_extra(network_of(sheets), 0)) == [hours, 400]


@pytest.mark.parametrize(
    ("sheets", "hours", "extra", "cost"),
    [
        (BY_THE_HOUR, 90, 0, 0),
        (BY_THE_HOUR, 100 + 1e-9, 0, 0),
        (BY_THE_HOUR, 112.5, 12.5, 225),
        (BY_THE_HOUR, 200, 50, 900),
        (BY_THE_SHIFT, 101, 40, 700),
        (BY_THE_SHIFT, 140 + 1e-9, 40, 700),
        (BY_THE_SHIFT, 141, 80, 1400),
        (BY_THE_SHIFT, 190, 80, 1400),
    ],
)
def test_a_plan_buys_the_least_that_covers_it_as_far_as_that_is_on_offer(sheets, hours, extra, cost):
    (period,) = account_of(sheets, sold=[hours, 0, 0]).periods
    assert list(period.extra) == [extra, 0]
    assert list(period.extra_cost) == [cost, 0]
    assert period.totals.extra_capacity_cost == cost


def test_slack_is_what_is_left_of_the_capacity_and_the_extra():
    account = account_of(BY_THE_SHIFT, sold=[0, 11, 60])
    assert list(account.used) == [44 + 60, 110 + 120]
    assert list(account.slack) == [140 - 104, 400 - 230]
