"""Chosen prices in the network: the pieces of a revenue curve, and the offers of price points."""

from math import inf

import numpy as np
import pytest
from networks import network_of
from support import problem_of

from mixsheet.network.activities import Activity
from mixsheet.network.audit import audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.plan import Plan
from mixsheet.network.revenue_curve import RevenueCurves, Tangents
from mixsheet.problem.held_prices import Prices

HEADER = ["Product", "Price", "Variable cost", "Max sales", "Elasticity", "Min price", "Max price", "Whole units"]


def sheets_of(price=100, demand=50, elasticity=2, low=80, high=120, whole=None):
    """As given, demand is 150 − price: 30 at Max price and 70 at Min price."""
    return {"Products": [HEADER, ["Lamp", price, 40, demand, elasticity, low, high, whole]]}


def pieces_of(sheets, touching):
    curves = RevenueCurves(problem_of(sheets).pricing.lines)
    return curves.pieces(Tangents(np.zeros(len(touching), dtype=int), np.array(touching, dtype=float)))


def counted(pieces, sold):
    return float(pieces.slope @ pieces.filled(np.array([sold], dtype=float)))


def test_revenue_is_straight_at_max_price_and_then_follows_the_tangents():
    pieces = pieces_of(sheets_of(), [50])
    # Revenue is 150 q − q², whose slope at 30, 50 and 70 is 90, 50 and 10.
    assert pieces.start == pytest.approx([0, 30, 40, 60])
    assert pieces.width == pytest.approx([30, 10, 20, inf])
    assert pieces.slope == pytest.approx([120, 90, 50, 10])


def test_without_elasticity_every_unit_brings_in_max_price():
    pieces = pieces_of(sheets_of(elasticity=0), [])
    assert (pieces.width.tolist(), pieces.slope.tolist()) == ([inf], [120])


def test_where_demand_ends_before_max_price_there_is_no_straight_part():
    pieces = pieces_of(sheets_of(high=200), [])
    assert pieces.slope == pytest.approx([150, 10])


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("whole", [None, "yes"])
def test_the_pieces_never_understate_revenue_and_are_exact_where_they_touch(seed, whole):
    random = np.random.default_rng(seed)
    demand = int(random.integers(1, 60))
    elasticity = float(random.uniform(0.1, 6))
    low = float(random.uniform(60, 99))
    high = float(random.uniform(101, 160))

    def revenue(sold):
        return sold * min(high, 100 * (1 + (1 - sold / demand) / elasticity))

    most = demand * (1 + elasticity * (1 - low / 100))
    quantities = np.arange(int(most) + 1) if whole else np.linspace(0, most, 41)
    touching = random.choice(quantities, 3)
    pieces = pieces_of(sheets_of(100, demand, elasticity, low, high, whole), touching)

    assert (np.diff(pieces.slope) <= 0).all()
    assert all(counted(pieces, sold) >= revenue(sold) - 1e-9 for sold in quantities)
    assert [counted(pieces, sold) for sold in touching] == pytest.approx([revenue(sold) for sold in touching])


def test_an_offer_earns_its_difference_from_todays_price_less_commission():
    sheets = {
        "Products": [["Product", "Price", "Variable cost", "Max sales", "Cost % of price"], ["Lamp", 100, 40, 50, 0.1]],
        "Price points": [["Product", "Price", "Max sales"], ["Lamp", 120, 35], ["Lamp", 90, 65]],
    }
    network = network_of({name.replace(" ", "_"): rows for name, rows in sheets.items()})
    at_offer = network.activities(Activity.SELL_AT_OFFER, 0)
    assert network.activities(Activity.SELL, 0).upper.tolist() == [65]
    assert at_offer.upper.tolist() == [50, 35, 65]
    assert at_offer.revenue.tolist() == [0, 20, -10]
    assert at_offer.margin == pytest.approx([0, 18, -9])


@pytest.mark.parametrize(("sold", "is_feasible"), [(40, True), (41, False)])
def test_the_audit_holds_a_sale_against_the_demand_at_its_price(sold, is_feasible):
    units = np.array([[sold]], dtype=float)
    at_110 = Prices(on_line=np.array([[110.0]]), point=np.array([[-1]]))
    account = evaluate(network_of(sheets_of()), Plan(units, units, prices=at_110))
    assert account.profit == sold * 70
    assert passes(audit(account)) == is_feasible
