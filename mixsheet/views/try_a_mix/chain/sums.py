"""The sums over the network that the tables of resources and rules show."""

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.measures import weighted_terms
from mixsheet.network.network import NONE
from mixsheet.problem import Members
from mixsheet.problem.choices import Measure
from mixsheet.views.document import LONG_TABLE, Formula
from mixsheet.views.try_a_mix.chain.trial_chain import TrialChain
from mixsheet.views.try_a_mix.trial import PERIOD


class ResourceUse:
    """What making and set-ups take of the capacities."""

    def __init__(self, chain: TrialChain) -> None:
        self._chain = chain
        network = chain.network
        capacities = network.constraints(Constraint.CAPACITY, PERIOD)
        resource_of = np.full(network.constraint_count, NONE)
        resource_of[capacities.index] = capacities.owner

        flows = network.flows
        is_extra = np.isin(flows.activity, chain.activities(Activity.BUY_EXTRA).index)
        is_use = (resource_of[flows.constraint] != NONE) & ~is_extra
        self._resource = resource_of[flows.constraint[is_use]]
        self._activity = flows.activity[is_use]
        self._amount = flows.amount[is_use]
        self.moved: Ints = np.unique(self._resource[chain.is_live[self._activity]])

    def used(self) -> list[Formula]:
        """The use of each resource that the sheet moves, as far as a table has room."""
        cells = []
        for resource in self.moved[:LONG_TABLE].tolist():
            takes_it = self._resource == resource
            cells.append(self._chain.sum_of(self._activity[takes_it], self._amount[takes_it]))
        return cells


def measure_of(chain: TrialChain, members: Members, measure: Measure) -> str:
    """How much of a rule's measure these products, markets and routes have together."""
    parts = []
    weights = members.weights
    if measure == Measure.PRODUCTS:
        # A product that stands on both sides of the rule counts in each, though the network has no choice for it.
        parts.append(_count_carried(chain, members))
        weights = weights._replace(products=np.zeros(len(members.products)))
    terms = list(weighted_terms(chain.best, measure, weights))
    activities = np.concatenate([of_kind.activity for of_kind in terms])
    amounts = np.concatenate([of_kind.amount for of_kind in terms])
    parts.append(chain.sum_of(activities, amounts))
    return chain.added_up(parts).text.removeprefix("=")


def _count_carried(chain: TrialChain, members: Members) -> Formula:
    carried = chain.best.carried
    live = np.flatnonzero(members.products & chain.is_shown).tolist()
    terms = [Formula(f"={chain.carried(product)}", float(carried[product])) for product in live]
    return chain.added_up(terms, float(carried[members.products & ~chain.is_shown].sum()))
