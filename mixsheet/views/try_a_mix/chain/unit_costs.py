"""Each live row's average unit cost at the typed quantities, as `network.costing` has it. Stock is valued at that."""

import numpy as np

from mixsheet.views.document import Formula
from mixsheet.views.try_a_mix.chain.lines import own_cost
from mixsheet.views.try_a_mix.chain.trial_chain import TrialChain
from mixsheet.views.try_a_mix.formulas import bracketed, literal
from mixsheet.views.try_a_mix.trial import PERIOD


class UnitCosts:
    """A cost that depends on the plan gets one cell out of sight, when it is first asked for."""

    def __init__(self, chain: TrialChain) -> None:
        self._chain = chain
        self._in_best_plan = chain.best.costing.value[PERIOD]
        self._cells: dict[int, str] = {}

    def of(self, product: int) -> str:
        """The unit cost, within a formula."""
        standard = self._chain.problem.standard
        if not standard.depends_on_plan[product]:
            return literal(standard.unit_cost[product])
        if product not in self._cells:
            self._cells[product] = self._chain.report.add_terms([self._average(product)])
        return self._cells[product]

    def _average(self, product: int) -> Formula:
        """spent ÷ all that comes in. Where nothing does, the standard cost stands."""
        chain = self._chain
        supply = chain.supply[product]
        activities = np.array([line.activity for line in supply])
        own = chain.sum_of(activities, np.array([own_cost(chain, line) for line in supply]))
        spent = bracketed(chain.added_up([own, *self._components(product)]))
        supplied = bracketed(chain.sum_of(activities))
        if chain.problem.roles.is_given_off[product]:
            supplied = f"({supplied}+{chain.cell('given_off', product)})"
        standard = literal(chain.problem.standard.unit_cost[product])
        return Formula(f"=IF({supplied}>0,{spent}/{supplied},{standard})", self._in_best_plan[product])

    def _components(self, product: int) -> list[Formula]:
        """What each of its lines of Components draws, at that component's own unit cost."""
        chain = self._chain
        components = chain.problem.components
        costs = []
        for line in np.flatnonzero((components.product == product) & (components.amount > 0)).tolist():
            component = int(components.component[line])
            drawn = chain.sum_of(chain.makers[[line]], components.amount[line])
            in_best_plan = float(drawn.value) * self._in_best_plan[component]
            costs.append(Formula(f"={bracketed(drawn)}*{self.of(component)}", in_best_plan))
        return costs
