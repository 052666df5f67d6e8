"""Amounts of the objective, as the findings tell them and as they are ranked."""

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.sensitivity.figures import Sensitivity
from mixsheet.network.account import Account
from mixsheet.problem.choices import Objective


class Gains:
    """The gains of one plan."""

    def __init__(self, account: Account, sensitivity: Sensitivity, is_exact: bool) -> None:
        """`is_exact` says that the plan is proven to be the very best, and not only within a gap."""
        self._account = account
        self._objective = account.horizon.base.settings.objective
        self._is_exact = is_exact
        self._moves_stock = sensitivity.gains_move_stock
        self.contribution = abs(account.totals.contribution + account.stock_change)

    def of(self, amount: float) -> kinds.Gain:
        """The amount, with what must be said of it."""
        return kinds.Gain(float(amount), self._objective, not self._is_exact, self._moves_stock)

    def in_money(self, amount: float) -> float:
        """The amount as contribution, at the plan's own rate, so that all stakes compare."""
        if self._objective == Objective.PROFIT:
            return amount
        return amount * abs(self.contribution / (self._account.objective or 1))
