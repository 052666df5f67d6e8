"""The few things a manager should hear, in plain sentences, chosen by the money at stake."""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.audit import breaches
from mixsheet.analysis.explanation import Sensitivity
from mixsheet.analysis.mixes import Appraisal
from mixsheet.analysis.verdict import no_plan_sentences
from mixsheet.i18n import _, amount, listed, money, number, percent, unit_name
from mixsheet.result import Result

MOST = 5
ALWAYS = np.inf
Finding = tuple[float, str]


def findings(result: Result) -> tuple[str, ...]:
    answer = result.answer
    if not answer.is_optimised and answer.status != "cvp_only":
        return no_plan_sentences(answer.status, answer.diagnosis)[:MOST]
    finder = _Finder(result)
    found = [*finder.about_mixes(), *finder.about_risk()]
    if answer.plan is not None:
        found += finder.about_break_even(answer.plan)
    if answer.plan is not None and answer.is_optimised:
        found += [
            *finder.about_today(answer.plan),
            *finder.about_extra(answer.plan),
            *finder.about_objective(answer.plan),
        ]
    if answer.plan is not None and (sensitivity := answer.sensitivity):
        found += [
            *finder.about_bottlenecks(answer.plan, sensitivity),
            *finder.about_rules(sensitivity),
            *finder.about_sales_limits(sensitivity),
            *finder.about_left_out(answer.plan, sensitivity),
        ]
    return tuple(text for _stake, text in sorted(found, key=lambda finding: -finding[0])[:MOST])


class _Finder:
    def __init__(self, result: Result) -> None:
        self.result, self.horizon = result, result.answer.horizon
        self.settings, self.products = self.horizon.base.settings, self.horizon.base.products
        # What one unit of the objective is worth in money, so that all stakes compare.
        totals, objective = result.totals, self.settings.objective
        self.rate = abs(totals.contribution / (totals[objective] or 1)) if totals and objective != "profit" else 1.0

    def money(self, value: float) -> str:
        return money(value, self.settings.currency)

    def gain(self, value: float) -> str:
        """An amount of the objective."""
        objective, sensitivity = self.settings.objective, self.result.answer.sensitivity
        if objective == "units":
            text = _("{} in units sold", number(value))
        else:
            text = (
                _("{} in profit", self.money(value)) if objective == "profit" else _("{} in revenue", self.money(value))
            )
        return _("about {}", text) if sensitivity and sensitivity.estimated else text

    def about_break_even(self, plan: Appraisal) -> Iterator[Finding]:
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

    def about_today(self, plan: Appraisal) -> Iterator[Finding]:
        current, gain, names = self.result.current, self.result.gain, self.products.names
        if current is None or gain is None:
            return
        if not current.feasible:
            yield ALWAYS, _("The current sales do not fit the limits given: {}.", breaches(current.checks, 1))
        moved = plan.account.summed("contribution") - current.account.summed("contribution")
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

    def about_schedule(self, plan: Appraisal, stake: float) -> Iterator[Finding]:
        sentences = [
            sentence.format(listed([self.products.names[i] for i in np.flatnonzero(moving)]), name)
            for name, period in zip(self.horizon.names, plan.account.periods)
            for sentence, moved in ((_("Add {} in {}."), period.added), (_("Drop {} in {}."), period.dropped))
            if (moving := moved & self.horizon.has_range_cost).any()
        ]
        if sentences:
            yield stake, " ".join(sentences[:3] + [_("The Periods sheet has the rest.")] * (len(sentences) > 3))

    def about_bottlenecks(self, plan: Appraisal, sensitivity: Sensitivity) -> Iterator[Finding]:
        worths, resources, places = sensitivity.resources, self.horizon.base.resources, sensitivity.bottlenecks()
        stuck = [place for place in places if worths.up[place] == 0 and worths.down[place] > 0]
        gaining = [place for place in places if 0 < worths.up[place] < np.inf]
        for rank, (period, resource) in enumerate(gaining[:2]):
            name, unit = self.horizon.in_period(resources.names[resource], period), resources.units[resource]
            worth, limit = worths.up[period, resource], worths.limit[period, resource]
            if rank:
                opening = _("Another bottleneck is {}.", name)
            else:
                opening = (
                    _("The costliest bottleneck is {}.", name) if len(gaining) > 1 else _("The bottleneck is {}.", name)
                )
            step, room = unit_name(unit), worths.up_to[period, resource] - limit
            curve = next((c for c in sensitivity.curves if (c.period, c.resource) == (period, resource)), None)
            tenth = (
                curve.gain_between(limit, 1.1 * limit)
                if curve and room < limit / 20 and self.settings.objective != "units"
                else None
            )
            if tenth is not None:  # too short a range to act on
                text = _(
                    "10% more of it ({}) would add {}, starting at {} per {}.",
                    amount(limit / 10, unit),
                    self.gain(tenth),
                    self.money(worth),
                    step,
                )
            elif np.isfinite(room):
                text = _("Each extra {} adds {}, for up to {} more.", step, self.gain(worth), amount(room, unit))
            else:
                text = _("Each extra {} adds {}.", step, self.gain(worth))
            yield (1e300 if rank == 0 else worth * min(room, abs(limit) / 10) * self.rate), f"{opening} {text}"
        if len(stuck) > 1 and not gaining:
            names = [self.horizon.in_period(resources.names[resource], period) for period, resource in stuck]
            yield 1e300, _("{} run out together: more of only one of them adds nothing.", listed(names))
        elif stuck and not gaining:
            name = self.horizon.in_period(resources.names[stuck[0][1]], stuck[0][0])
            yield (
                1e300,
                _(
                    "The plan uses all of {}, but more would add nothing: another limit is reached at the same point.",
                    name,
                ),
            )
        elif not places and len(resources) and not sensitivity.estimated and (plan.account.summed("slack") > 0).all():
            yield (
                abs(plan.totals.contribution) / 10,
                _("Every resource has room to spare: more capacity would add nothing."),
            )
        for period, resource in [
            place for place in places if -np.inf < worths.up[place] < 0 and worths.down[place] < 0
        ][:1]:
            name, worth = self.horizon.in_period(resources.names[resource], period), -worths.down[period, resource]
            room = worths.limit[period, resource] - worths.down_to[period, resource]
            text = _("The amount required of {} holds the plan back. Each unit less adds {}.", name, self.gain(worth))
            yield worth * min(room, abs(worths.limit[period, resource])) * self.rate, text

    def about_extra(self, plan: Appraisal) -> Iterator[Finding]:
        resources, extra, cost = (
            self.horizon.base.resources,
            plan.account.summed("extra"),
            plan.totals.extra_capacity_cost,
        )
        bought = [
            _("{} of {}", amount(extra[i], resources.units[i]), resources.names[i]) for i in np.flatnonzero(extra)
        ]
        if bought:
            yield (
                cost,
                _(
                    "Buy extra capacity: {}, for {}. The profit shown is after that cost.",
                    listed(bought),
                    self.money(cost),
                ),
            )

    def about_rules(self, sensitivity: Sensitivity) -> Iterator[Finding]:
        worths, plan = sensitivity.rules, self.result.answer.plan
        relief = np.nan_to_num(np.maximum(worths.up, -worths.down), posinf=0.0, neginf=0.0)
        if plan is None or not (relief > 0).any():
            return
        period, index = divmod(int(relief.argmax()), relief.shape[1])
        account = plan.account.periods[period]
        rule, worth = account.problem.rules[index], relief[period, index]
        steps = {"units": _("one unit"), "products": _("one product")}
        step = steps.get(rule.measure) or self.money(1)
        text = _(
            "The rule “{}” holds the plan back. Easing it by {} adds {}.",
            self.horizon.in_period(rule.name, period),
            step,
            self.gain(worth),
        )
        yield worth * max(abs(account.rule_sides(rule)[0]) / 10, 1) * self.rate, text

    def about_sales_limits(self, sensitivity: Sensitivity) -> Iterator[Finding]:
        sales, least, most = sensitivity.sales, self.horizon.column("min_sales"), self.horizon.column("max_sales")
        wanted = np.where((sales.limit >= most) & (most > 0) & (sales.up > 0), sales.up, 0.0)
        forced = np.where((sales.limit <= least) & (least > 0) & (sales.down < 0), -sales.down, 0.0)
        on_demand = _("Demand limits {}. Each further sale adds {}, for up to {} more.")
        on_orders = _("The orders for {} cost money. Each unit less adds {}, for up to {} fewer.")
        sides = (
            (wanted, sales.up_to - sales.limit, sales.limit / 10, on_demand),
            (forced, sales.limit - sales.down_to, sales.limit, on_orders),
        )
        for worth, room, plausible, sentence in sides:
            stakes = np.nan_to_num(worth * np.minimum(room, plausible), posinf=0.0, neginf=0.0)
            stakes[(room < 1) & self.products.whole] = 0.0
            place = divmod(int(stakes.argmax()), stakes.shape[1])
            if stakes[place] > 0:
                name = self.horizon.in_period(self.products.names[place[1]], place[0])
                if np.isinf(room[place]):
                    sentence = _("Demand limits {}. Each further sale adds {}.")
                yield (
                    stakes[place] * self.rate,
                    sentence.format(name, self.gain(worth[place]), number(room[place], 0 if room[place] > 50 else 2)),
                )

    def about_left_out(self, plan: Appraisal, sensitivity: Sensitivity) -> Iterator[Finding]:
        products = self.products
        if sensitivity.tied:
            text = _("Other plans do exactly as well, with different amounts of {}.", listed(sensitivity.tied))
            yield abs(plan.totals.contribution) / 20, text
        if self.horizon.has_periods:
            return
        priced = ~np.isnan(products.price)
        now = np.where(priced, products.price, products.margin)
        entry = np.where(priced, sensitivity.entry_price[0], sensitivity.entry_margin[0])
        rise = np.where(
            np.isfinite(entry) & (entry > now + 0.005), (entry - now) / np.maximum(np.abs(now), 1e-9), np.inf
        )
        if np.isfinite(rise).any():
            nearest = int(rise.argmin())
            enters = self.money(entry[nearest])
            values = (
                products.names[nearest],
                self.money(now[nearest]),
                _("about {}", enters) if sensitivity.estimated else enters,
            )
            if priced[nearest]:
                text = _("It does not pay to make {} at a price of {}. It would above {}.", *values)
            else:
                text = _("It does not pay to make {} at a margin of {}. It would above {}.", *values)
            yield abs(plan.totals.contribution) / 10 / max(int(np.count_nonzero(plan.sold)), 1), text

    def about_objective(self, plan: Appraisal) -> Iterator[Finding]:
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
