"""One product's price or margin as a lever, and where along it another plan would take over.

Move the lever by some step. Every plan's objective, its profit and the room that it leaves under each rule then move
in a straight line. So pricing a plan at two steps tells at which it fits and beats the best plan of today.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.sensitivity.resolver import CellEdit, Resolver, leads_of
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import tight_tolerance, tolerance
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.network.constraints import Constraint
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan, chain_of, without_stock
from mixsheet.problem import Problem, Target
from mixsheet.problem.choices import How

PERIOD = 0  # the only one
PRECISION = 1e-6  # of a step, as a share of the price


class Window(NamedTuple):
    """The steps of the lever between which something holds."""

    start: float
    end: float


NEVER = Window(np.inf, 0.0)


class Takeover(NamedTuple):
    """The step from which another plan is better."""

    step: float
    waits_for_rule: bool  # it would win sooner, but only fits the rules from here on


class Lever:
    """A product's "price" or "margin", moved UP or DOWN. Steps are measured from today's value and never negative."""

    def __init__(self, resolver: Resolver, product: int, field: str, sign: int) -> None:
        self._resolver = resolver
        self._account = resolver.account
        self.product = product
        self.field = field
        self.sign = sign
        self._problem = resolver.horizon.periods[PERIOD]
        self._markets = np.flatnonzero(self._problem.markets.product == product)
        price = self._problem.products.price[product]
        margin = self._problem.standard.margin[product]
        self.today = float(price if field == "price" else margin)
        # A step of the size in which this product's money is counted.
        self.scale = float(np.fmax(price, abs(margin))) or 1.0
        self.precision = PRECISION * self.scale

    def network_at(self, step: float) -> Network:
        """The model with the lever moved this far."""
        move = self.sign * step
        if self.field == "price":
            horizon = self._resolver.edited(
                CellEdit(Target.PRODUCTS, "price", self.product, How.SET, self.today + move)
            )
        elif self._problem.roles.is_direct[self.product]:
            horizon = self._resolver.edited(CellEdit(Target.PRODUCTS, "margin", self.product, How.ADD, move))
        else:
            horizon = replace(self._resolver.horizon, periods=(self._earning_more(move),))
        return compile_network(horizon)

    def _earning_more(self, more: float) -> Problem:
        """The problem in which each unit sold earns this much more, at the same price and from the same supply."""
        problem = self._problem
        margin = problem.products.margin.copy()
        margin[self.product] += more
        cost_to_serve = problem.markets.cost_to_serve.copy()
        cost_to_serve[self._markets] -= more
        markets = replace(problem.markets, cost_to_serve=cost_to_serve)
        return replace(problem, products=replace(problem.products, margin=margin), markets=markets)

    @property
    def fits_until(self) -> float:
        """The step at which the best plan itself breaks a rule or the Minimum profit."""
        return _where_not_negative(_room(self._account), _room(self._moved_plan), self.scale).end

    @property
    def moves_limits(self) -> bool:
        """Whether the value stands in a rule or in the Minimum profit, and so changes which plans fit."""
        return bool(self._limit_shifts.any())

    @property
    def loosens_a_limit(self) -> bool:
        """Whether a longer step lets plans fit that did not."""
        return bool((self._limit_shifts > 0).any())

    @property
    def tightens_a_limit(self) -> bool:
        """Whether a longer step shuts out plans that fitted."""
        return bool((self._limit_shifts < 0).any())

    @property
    def loosens_a_full_limit(self) -> bool:
        """Whether the first step already gives the best plan room where it has none."""
        today = _room(self._account)
        return bool(((today == 0) & (_room(self._moved_plan) > 0)).any())

    def takeover(self, plan: Plan) -> Takeover | None:
        """None if this other plan is better at no step at which it fits."""
        rival = evaluate(self._account.network, plan)
        moved = evaluate(self._moved_network, plan)
        fits = _where_not_negative(_room(rival), _room(moved), self.scale)
        leads = self._where_it_leads(rival, moved)
        start = max(fits.start, leads.start)
        if start + self.precision >= min(fits.end, leads.end):
            return None
        return Takeover(start, waits_for_rule=fits.start > leads.start)

    def _where_it_leads(self, rival: Account, moved: Account) -> Window:
        """On the objective or, where that ties all along, on profit."""
        for today, then in zip(leads_of(rival, self._account), leads_of(moved, self._moved_plan)):
            if today or then:
                return _where_not_negative(np.array([today]), np.array([then]), self.scale)
        return NEVER

    @cached_property
    def _moved_network(self) -> Network:
        return self.network_at(self.scale)

    @cached_property
    def _moved_plan(self) -> Account:
        return evaluate(self._moved_network, self._account.plan)

    @cached_property
    def _limit_shifts(self) -> Floats:
        """How a step changes the room under each limit, for sales in every tier, and in each market."""
        network = self._account.network
        quantities = np.zeros(self._account.plan.sold.shape)
        quantities[PERIOD, self.product] = self._problem.steps.start.max(initial=0.0) + 1
        plans = [without_stock(quantities)]
        for market in self._markets.tolist():
            levels = np.zeros(network.activity_count)
            levels[network.activities(Activity.SELL_IN_MARKET, PERIOD).index[market]] = 1.0
            plans.append(replace(plans[0], chain=chain_of(network, levels)))
        shifts = np.ravel(
            [_room(evaluate(self._moved_network, plan)) - _room(evaluate(network, plan)) for plan in plans]
        )
        return np.where(np.abs(shifts) > tolerance(0.0), shifts, 0.0)


def _room(account: Account) -> Floats:
    """How far the plan is from each bound of the rules and of the Minimum profit; negative where it is past it."""
    network = account.network
    tables = [network.constraints(kind, PERIOD) for kind in (Constraint.RULE, Constraint.PROFIT_FLOOR)]
    index = np.concatenate([table.index for table in tables])
    if not len(index):
        return np.zeros(0)
    level = network.taken(account.levels)[index]
    upper = np.concatenate([table.upper for table in tables])
    lower = np.concatenate([table.lower for table in tables])
    room = np.append(upper - level, level - lower)
    is_at_bound = np.abs(room) <= np.tile(tolerance(network.turnover(account.levels)[index]), 2)
    return np.where(is_at_bound, 0.0, room)[np.isfinite(room)]


def _where_not_negative(today: Floats, then: Floats, step: float) -> Window:
    """The steps at which none of these straight lines is below 0. Each is given at step 0, and at `step`."""
    rises = then - today
    rises[np.abs(rises) <= tight_tolerance(today)] = 0.0
    if ((today < 0) & (rises <= 0)).any():
        return NEVER
    crossings = np.divide(-today * step, rises, out=np.zeros(len(today)), where=rises != 0)
    start = crossings[rises > 0].max(initial=0.0)
    end = crossings[rises < 0].min(initial=np.inf)
    return Window(float(start), float(end) + 0.0)
