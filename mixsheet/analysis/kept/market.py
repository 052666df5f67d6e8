"""The base plan against new demand and new orders."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.network.evaluate import opening_stock
from mixsheet.network.families.capacity import ceilings_with_extra
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan, round_down


class Market:
    """Every array is by period and product."""

    def __init__(self, network: Network, base: Plan) -> None:
        self._network = network
        self._base = base
        horizon = network.horizon
        self._sales = np.minimum(np.maximum(base.sold, horizon.column("lowest_sales")), horizon.column("highest_sales"))
        self._unsold = np.maximum(base.sold - self._sales, 0.0)

    @property
    def has_new_orders(self) -> Flags:
        """By product alone: must it sell more than in the base, in some period?"""
        return np.asarray((self._sales > self._base.sold + DUST).any(axis=0))

    def as_planned(self) -> Plan:
        """All is made as in the base, though some of it finds no buyer."""
        return self.plan(self._base.made, self._sales, self._base.carried)

    def to_order(self) -> Plan:
        """What finds no buyer is not made."""
        return self.plan(self._base.made - self._made_in_vain(), self._sales, self._base.carried)

    def plan(self, made: Floats, sold: Floats, carried: Flags | None) -> Plan:
        """These quantities, with more made where orders require it, and less sold where less is at hand.

        Unsold units go into stock as far as there is room. The rest are lost.
        """
        horizon = self._network.horizon
        made = made.copy()
        sold = sold.copy()
        lost = np.zeros(made.shape)
        stock = opening_stock(self._network, self._base).units
        may_be_stocked = horizon.stocked & self._base.uses_stock
        unsold_so_far = np.zeros(len(stock))
        for period, problem in enumerate(horizon.periods):
            products = problem.products
            reserve = np.zeros(len(stock))
            if period == len(horizon.periods) - 1:
                reserve = products.closing_stock * may_be_stocked

            required = products.lowest_sales + reserve - stock
            is_short = required > made[period] + DUST
            if is_short.any():
                required = np.maximum(required, products.min_lot)
                required = np.where(products.whole, np.ceil(required - ROUNDING), required)
                made[period, is_short] = required[is_short]
                # A lot may be more than the orders. What cannot be stocked is sold.
                sells_all = is_short & ~may_be_stocked
                sold[period, sells_all] = np.minimum(required, products.highest_sales)[sells_all]

            at_hand = stock + made[period]
            is_oversold = sold[period] > at_hand - reserve + DUST
            if is_oversold.any():
                sold[period, is_oversold] = round_down(at_hand - reserve, products.whole)[is_oversold]

            left = at_hand - sold[period]
            room = np.where(may_be_stocked, blank_as(products.max_stock, np.inf), 0.0)
            unsold_so_far += self._unsold[period]
            lost[period] = np.minimum(np.maximum(left - room, 0.0), unsold_so_far)
            unsold_so_far -= lost[period]
            stock = left - lost[period]
        return Plan(made, sold, carried, self._base.uses_stock, lost)

    def with_unsold_made(self, cut: Plan) -> Plan | None:
        """A plan that was cut back to what sells, making its unsold units too as far as capacity is left for them.

        Otherwise an hour's shortage would spare all the waste of a slump. None if there is nothing to add.
        """
        sells_all_it_can = cut.sold >= self._sales - DUST
        in_vain = np.minimum(self._made_in_vain(), np.maximum(self._base.made - cut.made, 0.0)) * sells_all_it_can
        if not in_vain.any():
            return None
        for period, problem in enumerate(self._network.horizon.periods):
            usage = problem.usage
            left = np.maximum(ceilings_with_extra(self._network, period) - problem.used(cut.made[period]), 0.0)
            wanted = problem.used(in_vain[period])
            fitting = np.divide(left, wanted, out=np.ones(len(left)), where=wanted > left)
            share = np.ones(len(problem.products))
            takes = usage.amount > 0
            np.minimum.at(share, usage.owner[takes], fitting[usage.resource[takes]])
            in_vain[period] = round_down(in_vain[period] * share, problem.products.whole)
        if in_vain.max() <= DUST:
            return None
        return self.plan(cut.made + in_vain, cut.sold, cut.carried)

    def _made_in_vain(self) -> Floats:
        """The part of the base's making that was for the unsold units: that of their own period, or else the latest."""
        in_vain = np.zeros(self._unsold.shape)
        still_to_find = np.zeros(len(in_vain[0]))
        for period in reversed(self._network.periods):
            still_to_find += self._unsold[period]
            in_vain[period] = np.minimum(still_to_find, self._base.made[period])
            still_to_find -= in_vain[period]
        return in_vain
