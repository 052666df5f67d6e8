"""Cuts back the supply and the sales of a plan in a chain, until they fit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mixsheet.analysis.kept.shortage import least_beyond, tied_together
from mixsheet.common.arrays import Flags, Floats, Ints, sum_by
from mixsheet.common.tolerances import DUST, tolerance
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.plan import Plan
from mixsheet.solvers.big_m import with_ample_gates
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import model_without_switches
from mixsheet.solvers.replanner import Replanner
from mixsheet.solvers.ties import at_least_as_good


class ChainCutter:
    """`wanted` has the base's supply, the sales that are wanted of it, and the units that this leaves unsold."""

    def __init__(self, wanted: Account, replanner: Replanner) -> None:
        assert wanted.plan.lost is not None
        self._wanted = wanted
        self._unsold = wanted.plan.lost
        self._replanner = replanner
        # What is lost is made and not sold, so every product needs a balance of its own.
        model = model_without_switches(wanted.network, merges=False)
        self._x = model.values(wanted.levels)
        self._model = with_ample_gates(model, self._x)
        self._balances = np.array([model.rows(Constraint.BALANCE, period) for period in wanted.network.periods])
        self._supply = np.flatnonzero(model.of_kinds(Activity.MAKE, Activity.MAKE_BY_ROUTE, Activity.BUY))

    def best_plan(self, loses_unsold: bool) -> Plan | None:
        """None if no plan meets the limits."""
        for x in self._attempts(loses_unsold):
            if x is not None:
                return self._with_unsold_made(x) if loses_unsold else self._model.plan(x)
        return None

    def _attempts(self, loses_unsold: bool) -> Iterator[Floats | None]:
        """Each gives up more of the base plan than the one before it."""
        everyone = np.ones(len(self._wanted.sold), dtype=bool)
        yield self._solve(self._capped(self._selling(may_fall=~everyone)))

        touched = self._in_broken_limits()
        if not loses_unsold:
            touched |= self._unsold.any(axis=0)
        touched = tied_together(self._wanted, touched)
        yield self._solve(self._capped(self._selling(may_fall=touched)))

        # Orders or a rule ask for more supply than the base had, or for more sales too.
        yield self._least_beyond(self._selling(may_fall=touched), self._supply)
        yield self._least_beyond(self._selling(may_fall=everyone), self._supply)
        sales = np.append(self._model.sold, self._model.in_markets)
        yield self._least_beyond(self._model.matrix, np.append(self._supply, sales))

    def _least_beyond(self, matrix: Matrix, columns: Ints) -> Floats | None:
        return least_beyond(matrix, columns, self._x[columns], self._solve)

    def _selling(self, may_fall: Flags) -> Matrix:
        """The model that sells what is wanted, or less of these products."""
        model = self._model
        lower = model.matrix.lower.copy()
        upper = model.matrix.upper.copy()
        upper[model.sold] = self._x[model.sold]
        lower[model.sold[:, ~may_fall]] = self._x[model.sold[:, ~may_fall]]
        # Where orders for the total have risen past its markets' sum, any of them may take the rest.
        for period in self._wanted.periods:
            product = period.problem.markets.product
            in_markets = sum_by(product, period.moved.by_market, len(may_fall))
            columns = model.in_markets[period.period, (in_markets >= period.sold - DUST)[product]]
            upper[columns] = self._x[columns]
        return replace(model.matrix, lower=lower, upper=upper)

    def _capped(self, matrix: Matrix) -> Matrix:
        upper = matrix.upper.copy()
        upper[self._supply] = np.minimum(upper[self._supply], self._x[self._supply])
        return replace(matrix, upper=upper)

    def _in_broken_limits(self) -> Flags:
        """The products that stand in a row or a bound which the wanted plan breaks."""
        matrix = self._model.matrix
        levels = matrix.row_levels(self._x)
        levels[self._balances] += self._unsold
        room = tolerance(matrix.magnitude(self._x))
        is_broken_row = (levels > matrix.row_upper + room) | (levels < matrix.row_lower - room)
        is_broken = (self._x > matrix.upper + DUST) | (self._x < matrix.lower - DUST)
        is_broken[matrix.column[is_broken_row[matrix.row]]] = True
        owned_by_products = set(Activity) - {Activity.BUY_EXTRA}
        return self._model.products_with(is_broken, *owned_by_products)

    def _with_unsold_made(self, x: Floats) -> Plan:
        """The plan that also supplies its unsold units, as far as the limits leave room for them.

        Otherwise an hour's shortage would spare all the waste of a slump.
        """
        model = self._model
        sells_all_it_can = x[model.sold] >= self._x[model.sold] - DUST
        in_vain = (self._unsold > 0) & sells_all_it_can
        if not in_vain.any():
            return model.plan(x)
        width = model.matrix.width
        selling = model.of_kinds(Activity.SELL, Activity.SELL_IN_MARKET)
        caps = np.minimum(np.maximum(self._x, x), model.matrix.upper)[self._supply]
        matrix = model.matrix.with_bounds(selling, x[selling], x[selling])
        matrix = matrix.with_bounds(self._supply, x[self._supply], caps)
        matrix = matrix.with_columns(self._balances[in_vain], np.ones(int(in_vain.sum())), self._unsold[in_vain])

        most_lost = matrix.maximising((np.arange(matrix.width) >= width).astype(float))
        found = self._solve(most_lost)
        if found is not None:
            found = self._solve(at_least_as_good(most_lost, found).maximising(matrix.cost))
        if found is None:
            return model.plan(x)
        lost = np.zeros(in_vain.shape)
        lost[in_vain] = found[width:]
        return replace(model.plan(found[:width]), lost=lost)

    def _solve(self, matrix: Matrix) -> Floats | None:
        return self._replanner.solve(matrix, self._model.links).x
