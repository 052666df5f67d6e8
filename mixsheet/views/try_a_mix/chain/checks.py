"""The limits on each live quantity."""

from collections import defaultdict

import numpy as np

from mixsheet.network.activities import Activity
from mixsheet.views.try_a_mix.chain.trial_chain import TrialChain
from mixsheet.views.try_a_mix.failures import beyond, fractional, negative, part_batch
from mixsheet.views.try_a_mix.formulas import Failure
from mixsheet.views.try_a_mix.trial import PERIOD

# By activity, each way in which its level can be wrong.
Checks = dict[int, list[Failure]]


def checks_of(chain: TrialChain) -> Checks:
    """Those of every line, total and stock on the sheet."""
    lines = chain.sales + chain.decided + chain.followers
    checks: Checks = defaultdict(list)
    for line in lines:
        checks[line.activity].append(negative(chain.level(line.activity)))
    _add_typed_limits(chain, checks)
    for line in lines:
        level = chain.level(line.activity)
        if line.activity in chain.batch_size:
            checks[line.activity].append(part_batch(level, chain.batch_size[line.activity], chain.room[line.product]))
        if chain.activities(line.kind).whole[line.position]:
            checks[line.activity].append(fractional(level))
    return checks


def _add_typed_limits(chain: TrialChain, checks: Checks) -> None:
    for limits in chain.network.limits_in(PERIOD):
        if not isinstance(limits.target, Activity):
            continue
        activities = chain.activities(limits.target)
        is_live = chain.is_live[limits.place]
        bounded = limits.place[is_live]
        products = activities.owner[np.searchsorted(activities.index, bounded)]
        for activity, limit, room in zip(bounded.tolist(), limits.value[is_live], chain.room[products]):
            checks[activity].append(beyond(chain.level(activity), limits, limit, room))
