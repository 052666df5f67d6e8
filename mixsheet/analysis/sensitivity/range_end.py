"""Finds how far one price or margin can move before the plan changes, by solving again.

Move it well past the end, and the solver finds a better plan. Arithmetic tells from where on that rival wins, so
solve again just short of there. Either the plan is still the best, and that is the end; or a nearer rival turns up.
This is Newton's method, and takes two to four solves. A rival that must wait for a rule to let it in may be followed
by endless others, so after one of those the distance is halved.
"""

import numpy as np

from mixsheet.analysis.sensitivity.resolver import Resolver, beats, rounding_of
from mixsheet.analysis.sensitivity.rivals import Lever, Takeover
from mixsheet.network.account import Account
from mixsheet.network.evaluate import evaluate
from mixsheet.network.plan import Plan
from mixsheet.solvers.big_m import complete_model

# Steps, as shares of the price.
NO_RANGE = 5e-5  # a plan that a full limit unseats this soon has no range to speak of
FIRST_STEP = 0.5

GROWTH = 10  # of the step, for as long as no rival turns up
MAX_GROWTHS = 2  # after these, the furthest step is tried
MAX_HALVINGS = 2  # in the search for a rival that wins only for a stretch


class EndFinder:
    """The search for one end of one range. Each of its solves can raise Unproven."""

    def __init__(self, resolver: Resolver, lever: Lever, furthest: float, rivals: list[Account]) -> None:
        """A plan that holds at the `furthest` step has no end. Each rival that turns up is added to `rivals`."""
        self._resolver = resolver
        self._lever = lever
        self._furthest = furthest
        self._rivals = rivals
        self._precision = lever.precision

    def last_step(self, likely_rival: Plan | None, held: float) -> float:
        """The step up to which the plan stays the best; infinite if it has no end.

        No other plan is better up to the step `held`.
        """
        lever = self._lever
        end = lever.fits_until
        if likely_rival is not None and (takeover := lever.takeover(likely_rival)):
            end = min(end, takeover.step)
        if end <= held + self._precision:
            return end if end <= self._furthest + self._precision else np.inf
        if not held and lever.loosens_a_full_limit and self._takeover_at(NO_RANGE * lever.scale):
            return 0.0

        end = self._narrowed(held, end)
        # Where limits move with the lever, a plan that holds at two steps can still lose between them.
        while lever.moves_limits:
            takeover = self._takeover_between(held, min(end - self._precision, self._furthest), MAX_HALVINGS)
            if takeover is None:
                break
            end = self._narrowed(held, takeover.step)
        return end

    def _narrowed(self, surely_held: float, end: float) -> float:
        """A step at which the plan starts to lose, given that it does at `end` if that is finite."""
        held = surely_held
        growths = 0
        must_halve = False
        while end - held > self._precision:
            if held >= self._furthest:
                return np.inf
            if must_halve:
                step = (held + end) / 2
            elif end <= self._furthest:
                step = end - self._precision / 2
            elif growths <= MAX_GROWTHS:
                step = min(surely_held + FIRST_STEP * self._lever.scale * GROWTH**growths, self._furthest)
                growths += 1
            else:
                step = self._furthest

            takeover = self._takeover_at(step)
            if takeover is None:
                held = step
                must_halve = False
            else:
                end = takeover.step
                if end < held - self._precision:
                    held = surely_held
                must_halve = takeover.waits_for_rule
        return end

    def _takeover_at(self, step: float) -> Takeover | None:
        """Solves again at this step. None if the plan is still the best there."""
        network = self._lever.network_at(step)
        best = self._resolver.solve(network).account
        unexplained = Takeover(step, waits_for_rule=True)
        if best is None:  # the gain has no end there
            return unexplained
        if not beats(best, evaluate(network, self._resolver.account.plan)):
            return None
        self._rivals.append(evaluate(self._resolver.account.network, best.plan))
        takeover = self._lever.takeover(best.plan)
        if takeover is None or takeover.step > step:  # by rounding
            return unexplained
        return takeover

    def _takeover_between(self, start: float, end: float, halvings: int) -> Takeover | None:
        """A rival that wins somewhere between two steps at which the plan holds.

        Such a plan fits the looser limits of one step, and leads at the prices of the other. So if no plan does both,
        there is none. If the plan that does both never wins, each half is searched alike.
        """
        if end <= start:
            return None
        suspects = self._suspects(start, end)
        takeovers = [found for suspect in suspects if (found := self._lever.takeover(suspect)) and found.step < end]
        if takeovers:
            return min(takeovers)
        if not suspects or not halvings:
            return None
        middle = (start + end) / 2
        return (
            self._takeover_at(middle)
            or self._takeover_between(start, middle, halvings - 1)
            or self._takeover_between(middle, end, halvings - 1)
        )

    def _suspects(self, start: float, end: float) -> list[Plan]:
        """The best plans under the limits of one step and the prices of the other, if they beat the plan there."""
        lever = self._lever
        account = self._resolver.account
        pairings = []
        if lever.loosens_a_limit:
            pairings.append((end, start))
        if lever.tightens_a_limit:
            pairings.append((start, end))

        suspects = []
        for limits_step, prices_step in pairings:
            model = complete_model(lever.network_at(limits_step))
            priced = lever.network_at(prices_step)
            x = self._resolver.solve_matrix(model, model.priced_as(priced))
            if x is None:
                continue
            plan = model.plan(x)
            lead = evaluate(priced, plan).objective - evaluate(priced, account.plan).objective
            if lead > rounding_of(account):
                suspects.append(plan)
        return suspects
