"""Findings on what holds the plan back."""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.sensitivity.figures import Sensitivity
from mixsheet.i18n import _, amount, listed, number, unit_name
from mixsheet.results.findings.finder import FIRST, Finder, Finding


class LimitFinder(Finder):
    def about_bottlenecks(self, plan: EvaluatedPlan, sensitivity: Sensitivity) -> Iterator[Finding]:
        worths, resources, places = sensitivity.resources, self.horizon.base.resources, sensitivity.bottlenecks()
        stuck = [place for place in places if worths.up[place] == 0 and worths.down[place] > 0]
        gaining = [place for place in places if 0 < worths.up[place] < np.inf]
        first = _("The costliest bottleneck is {}.") if len(gaining) > 1 else _("The bottleneck is {}.")
        for rank, place in enumerate(gaining[:2]):
            stake, name, text = self._more_of(sensitivity, *place)
            opening = _("Another bottleneck is {}.", name) if rank else first.format(name)
            yield stake * self.rate if rank else FIRST, f"{opening} {text}"
        if len(stuck) > 1 and not gaining:
            names = [self.horizon.in_period(resources.names[resource], period) for period, resource in stuck]
            yield FIRST, _("{} run out together: more of only one of them adds nothing.", listed(names))
        elif stuck and not gaining:
            name = self.horizon.in_period(resources.names[stuck[0][1]], stuck[0][0])
            yield (
                FIRST,
                _(
                    "The plan uses all of {}, but more would add nothing: another limit is reached at the same point.",
                    name,
                ),
            )
        elif not places and len(resources) and not sensitivity.estimated and (plan.account.slack > 0).all():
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

    def _more_of(self, sensitivity: Sensitivity, period: int, resource: int) -> tuple[float, str, str]:
        """The gain at stake, the bottleneck's name, and what more of it would add."""
        worths, resources = sensitivity.resources, self.horizon.base.resources
        name, unit = self.horizon.in_period(resources.names[resource], period), resources.units[resource]
        worth, limit = worths.up[period, resource], worths.limit[period, resource]
        step, room = unit_name(unit), worths.up_to[period, resource] - limit
        if tenth := sensitivity.tenth_more(period, resource):
            return tenth, name, _("10% more of it ({}) would add {}.", amount(limit / 10, unit), self.gain(tenth))
        if np.isfinite(room):
            text = _("Each extra {} adds {}, for up to {} more.", step, self.gain(worth), amount(room, unit))
        else:
            text = _("Each extra {} adds {}.", step, self.gain(worth))
        return worth * min(room, abs(limit) / 10), name, text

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

    def about_left_out(self, plan: EvaluatedPlan, sensitivity: Sensitivity) -> Iterator[Finding]:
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
