"""Findings on what the plan earns, and how it stands against today, other mixes and doubt."""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.i18n import _, amount, listed, number, percent
from mixsheet.results.findings.finder import ALWAYS, FIRST, Finder, Finding
from mixsheet.wording.breaches import breaches_phrase


class PlanFinder(Finder):
    def about_break_even(self, plan: EvaluatedPlan) -> Iterator[Finding]:
        totals, point = plan.totals, plan.break_even
        if totals.profit < 0:
            loss = self.money(-totals.profit)
            text = (
                _("Even the best plan loses {}.", loss)
                if self.result.status == "optimal" and self.settings.objective == "profit"
                else _("This plan loses {}.", loss)
            )
            if point.units is None:
                yield ALWAYS, f"{text} {_('Its mix does not break even at any volume.')}"
            else:
                more = percent(point.units / totals.units - 1)
                yield ALWAYS, f"{text} {_('Breaking even takes {} more sales of the same mix.', more)}"
        elif point.units and self.result.status == "cvp_only":
            yield (
                totals.profit,
                _("Sales can fall by {} before the business makes a loss.", percent(1 - point.units / totals.units)),
            )
        target = self.settings.target_profit
        if target is not None and (short := target - totals.profit_after_tax) > 0.005:
            yield ALWAYS, _("Profit after tax is {} short of the target of {}.", self.money(short), self.money(target))

    def about_today(self, plan: EvaluatedPlan) -> Iterator[Finding]:
        current, gain, names = self.result.current, self.result.gain, self.products.names
        if current is None or gain is None:
            return
        if not current.feasible:
            yield ALWAYS, _("The current sales do not fit the limits given: {}.", breaches_phrase(current.checks, 1))
        moved = plan.account.contribution - current.account.contribution
        change, up, down = plan.sold - current.sold, int(moved.argmax()), int(moved.argmin())
        if gain > 0.005:
            text = _("This plan earns {} more than the current one.", self.money(gain))
            if change[up] > 0 > change[down]:
                more, fewer = (
                    number(change[up], 0 if change[up] > 50 else 2),
                    number(-change[down], 0 if change[down] < -50 else 2),
                )
                text += " " + _("The largest moves: {} up by {}; {} down by {}.", names[up], more, names[down], fewer)
            yield gain, text
        if self.horizon.has_periods and self.horizon.has_range_cost.any():
            yield from self.about_schedule(plan, abs(gain) * 0.99)
            return
        dropped = np.flatnonzero((current.sold > 0) & (plan.sold == 0))
        added = np.flatnonzero((current.sold == 0) & (plan.sold > 0))
        sentences = [
            sentence.format(listed([names[i] for i in sorted(group, key=lambda i: -abs(moved[i]))]))
            for group, sentence in ((dropped, _("Drop {}.")), (added, _("Add {}.")))
            if len(group)
        ]
        if sentences:
            yield abs(gain) * 0.99, " ".join(sentences)

    def about_schedule(self, plan: EvaluatedPlan, stake: float) -> Iterator[Finding]:
        sentences = [
            sentence.format(listed([self.products.names[i] for i in np.flatnonzero(moving)]), name)
            for name, period in zip(self.horizon.names, plan.account.periods)
            for sentence, moved in ((_("Add {} in {}."), period.added), (_("Drop {} in {}."), period.dropped))
            if (moving := moved & self.horizon.has_range_cost).any()
        ]
        if sentences:
            yield stake, " ".join(sentences[:3] + [_("The Periods sheet has the rest.")] * (len(sentences) > 3))

    def about_extra(self, plan: EvaluatedPlan) -> Iterator[Finding]:
        resources, extra, cost = (
            self.horizon.base.resources,
            plan.account.extra,
            plan.totals.extra_capacity_cost,
        )
        bought = [
            _("{} of {}", amount(extra[i], resources.units[i]), resources.names[i]) for i in np.flatnonzero(extra)
        ]
        if bought:
            yield (
                FIRST / 2,  # the plan cannot be carried out without it
                _(
                    "Buy extra capacity: {}, for {}. The profit shown is after that cost.",
                    listed(bought),
                    self.money(cost),
                ),
            )

    def about_objective(self, plan: EvaluatedPlan) -> Iterator[Finding]:
        best, objective = self.result.most_profitable, self.settings.objective
        if best is not None and (cost := best.totals.profit - plan.totals.profit) > 0.005:
            more = (plan.totals[objective] or 0.0) - (best.totals[objective] or 0.0)
            if objective == "revenue":
                text = _(
                    "Aiming for revenue brings {} more of it than the most profitable plan, and {} less profit.",
                    self.money(more),
                    self.money(cost),
                )
            else:
                text = _(
                    "Aiming for volume sells {} more units than the most profitable plan, for {} less profit.",
                    number(more),
                    self.money(cost),
                )
            yield ALWAYS, text

    def about_mixes(self) -> Iterator[Finding]:
        result = self.result
        if result.totals is not None and result.answer.is_optimised and result.problem.mixes:
            earning = [(run.totals.profit, run.name) for run in result.mixes if run.totals and run.feasible]
            if earning and (lost := result.totals.profit - max(earning)[0]) > 0.005:
                yield (
                    lost,
                    _(
                        "The best of your own mixes, {}, earns {} less than this plan.",
                        max(earning)[1],
                        self.money(lost),
                    ),
                )
        elif result.status == "cvp_only":
            for run in sorted(result.mixes, key=lambda run: run.break_even.sales or run.break_even.units or np.inf):
                sales, units = run.break_even.sales, run.break_even.units
                if units is None:
                    yield 0.0, _("{} does not break even at any volume.", run.name)
                elif sales is None:
                    yield 0.0, _("{} breaks even at {} units.", run.name, number(units))
                else:
                    yield (
                        0.0,
                        _(
                            "{} breaks even at sales of {}, which is {} units.",
                            run.name,
                            self.money(sales),
                            number(units),
                        ),
                    )

    def about_risk(self) -> Iterator[Finding]:
        result = self.result
        planned = [(s.answer.plan.totals.profit, s.name) for s in result.scenarios if s.answer.plan]
        if result.totals and planned and (fall := result.totals.profit - min(planned)[0]) > 0.005:
            yield (
                fall / 2,
                _("In the worst scenario, {}, profit falls to {}.", min(planned)[1], self.money(min(planned)[0])),
            )
        if impossible := [s.name for s in result.scenarios if s.answer.status == "infeasible"]:
            yield ALWAYS, _("No plan meets the limits under {}.", listed(impossible))
        if result.simulation and (kept := result.simulation.kept_spread):
            text = _(
                "If this plan is kept, profit lies between {} and {} in 9 of 10 trials.",
                self.money(kept.p5),
                self.money(kept.p95),
            )
            if kept.loss_probability:
                text += " " + _("The chance of a loss is {}.", percent(kept.loss_probability))
            yield (kept.p50 - kept.p5) / 2, text
