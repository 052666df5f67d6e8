"""The solver's plan, once evaluated, gives every activity a level that satisfies every table of the network."""

import numpy as np
import pytest
from businesses import OVERTIME, RULED, SEASONS, joinery
from networks import network_of
from oracle import by_enumeration, sheets_of, tiny_problem
from pytest import approx

from mixsheet.solvers.optimise import optimise
from mixsheet.solvers.options import Options

ROOM = 1e-6
# May makes 20 chairs for June's 120, and 15 tables. Tables are launched, carried in May and dropped in June.
CHANGING_RANGE = joinery(
    table={"Launch cost": 10, "Drop cost": 5, "Product fixed cost": 50, "Min lot": 4},
    chair={"Holding cost": 2},
    Periods=[["Applies to", "Field", "May", "June"], ["Chair", "Max sales", 20, 120]],
)


def best_account(sheets):
    return optimise(network_of(sheets), Options("highs", gap=0.0)).account


def assert_satisfies_its_network(account):
    network = account.network
    levels = account.levels
    for activities in network.all_activities.values():
        own = levels[activities.index]
        assert np.all(activities.lower - ROOM <= own) and np.all(own <= activities.upper + ROOM), activities.kind
        assert np.all(own[activities.whole] % 1 == 0), activities.kind

    taken = np.zeros(network.constraint_count)
    for constraint, activity, amount in zip(network.flows.constraint, network.flows.activity, network.flows.amount):
        taken[constraint] += amount * levels[activity]
    for constraints in network.all_constraints.values():
        own = taken[constraints.index]
        assert np.all(constraints.lower - ROOM <= own) and np.all(own <= constraints.upper + ROOM), constraints.kind

    switches = network.switches
    for activity, choice, size, is_floor in zip(switches.activity, switches.choice, switches.size, switches.is_floor):
        if is_floor:
            assert levels[activity] >= size * levels[choice] - ROOM
        elif levels[choice]:
            assert levels[activity] <= size + ROOM
        else:
            assert levels[activity] == 0


def profit_from_the_tables(account):
    tables = account.network.all_activities.values()
    earned = sum((table.margin - table.stock_cost) @ account.levels[table.index] for table in tables)
    return earned - account.network.fixed_costs


@pytest.mark.parametrize(
    ("sheets", "profit"),
    [
        (joinery(), 2600),
        (OVERTIME, 3400 - 720 - 2504),
        (RULED, 2500),
        (SEASONS, 2600 + 3550 + 1500 - 3000),
        (CHANGING_RANGE, 140 * 30 + 15 * 80 - 20 * 2 - 10 - 50 - 5),
    ],
    ids=["plain", "overtime", "rules", "periods", "stock and range"],
)
def test_the_best_plan_of_a_small_business(sheets, profit):
    account = best_account(sheets)
    assert_satisfies_its_network(account)
    assert profit_from_the_tables(account) == approx(profit)


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_the_best_plan_with_features_mixed_at_random(seed):
    spec = tiny_problem(seed)
    account = best_account(sheets_of(spec))
    best = by_enumeration(spec)
    if best is None:
        assert account is None
    else:
        assert_satisfies_its_network(account)
        assert profit_from_the_tables(account) == approx(best["profit"])
