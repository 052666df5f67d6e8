"""The findings in words: one function for each kind."""

import math
from functools import singledispatch

from mixsheet.analysis.findings import kinds
from mixsheet.i18n import N_, _, amount, listed, money, number, percent, unit_name
from mixsheet.problem.choices import Measure, Objective
from mixsheet.wording.breaches import breaches_phrase

MAX_RANGE_MOVES = 3
WHOLE_UNITS_ABOVE = 50  # a larger quantity is told without decimals

_BOTTLENECK_OPENINGS = {
    kinds.Standing.ONLY: N_("The bottleneck is {resource}."),
    kinds.Standing.COSTLIEST: N_("The costliest bottleneck is {resource}."),
    kinds.Standing.SECOND: N_("Another bottleneck is {resource}."),
}


@singledispatch
def finding_sentence(finding: kinds.Finding, currency: str) -> str:
    """The finding in the reader's language. Python picks the function below whose annotation is the finding's type."""
    raise NotImplementedError(type(finding).__name__)


def _gain_phrase(gain: kinds.Gain, currency: str) -> str:
    """Such as "$20.00 in profit", or "about 3 in units sold"."""
    if gain.objective == Objective.UNITS:
        phrase = _("{units} in units sold", units=number(gain.amount))
    elif gain.objective == Objective.REVENUE:
        phrase = _("{amount} in revenue", amount=money(gain.amount, currency))
    else:
        phrase = _("{amount} in profit", amount=money(gain.amount, currency))
    return _hedged(phrase, gain.is_estimate)


def _hedged(figure: str, is_estimate: bool) -> str:
    if is_estimate:
        return _("about {figure}", figure=figure)
    return figure


def _quantity(units: float) -> str:
    if units > WHOLE_UNITS_ABOVE:
        return number(units, decimals=0)
    return number(units, decimals=2)


# What holds the plan back.


@finding_sentence.register
def _bottleneck_by_unit(finding: kinds.BottleneckByUnit, currency: str) -> str:
    opening = _(_BOTTLENECK_OPENINGS[finding.standing], resource=finding.resource)
    unit = unit_name(finding.unit)
    gain = _gain_phrase(finding.gain, currency)
    if math.isfinite(finding.room):
        room = amount(finding.room, finding.unit)
        worth = _("Each extra {unit} adds {gain}, for up to {room} more.", unit=unit, gain=gain, room=room)
    else:
        worth = _("Each extra {unit} adds {gain}.", unit=unit, gain=gain)
    return f"{opening} {worth}"


@finding_sentence.register
def _bottleneck_by_tenth(finding: kinds.BottleneckByTenth, currency: str) -> str:
    opening = _(_BOTTLENECK_OPENINGS[finding.standing], resource=finding.resource)
    worth = _(
        "10% more of it ({tenth}) would add {gain}.",
        tenth=amount(finding.tenth, finding.unit),
        gain=_gain_phrase(finding.gain, currency),
    )
    return f"{opening} {worth}"


@finding_sentence.register
def _joint_bottlenecks(finding: kinds.JointBottlenecks, currency: str) -> str:
    resources = listed(finding.resources)
    return _("{resources} run out together: more of only one of them adds nothing.", resources=resources)


@finding_sentence.register
def _full_resource(finding: kinds.FullResource, currency: str) -> str:
    return _(
        "The plan uses all of {resource}, but more would add nothing: another limit is reached at the same point.",
        resource=finding.resource,
    )


@finding_sentence.register
def _spare_capacity(finding: kinds.SpareCapacity, currency: str) -> str:
    return _("Every resource has room to spare: more capacity would add nothing.")


@finding_sentence.register
def _costly_requirement(finding: kinds.CostlyRequirement, currency: str) -> str:
    return _(
        "The amount required of {resource} holds the plan back. Each unit less adds {gain}.",
        resource=finding.resource,
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _binding_rule(finding: kinds.BindingRule, currency: str) -> str:
    if finding.measure == Measure.UNITS:
        step = _("one unit")
    elif finding.measure == Measure.PRODUCTS:
        step = _("one product")
    else:
        step = money(1, currency)
    return _(
        "The rule “{rule}” holds the plan back. Easing it by {step} adds {gain}.",
        rule=finding.rule,
        step=step,
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _demand_limit(finding: kinds.DemandLimit, currency: str) -> str:
    gain = _gain_phrase(finding.gain, currency)
    if math.isinf(finding.room):
        return _("Demand limits {product}. Each further sale adds {gain}.", product=finding.product, gain=gain)
    return _(
        "Demand limits {product}. Each further sale adds {gain}, for up to {room} more.",
        product=finding.product,
        gain=gain,
        room=_quantity(finding.room),
    )


@finding_sentence.register
def _costly_orders(finding: kinds.CostlyOrders, currency: str) -> str:
    return _(
        "The orders for {product} cost money. Each unit less adds {gain}, for up to {room} fewer.",
        product=finding.product,
        gain=_gain_phrase(finding.gain, currency),
        room=_quantity(finding.room),
    )


@finding_sentence.register
def _tied_plans(finding: kinds.TiedPlans, currency: str) -> str:
    return _("Other plans do exactly as well, with different amounts of {products}.", products=listed(finding.products))


@finding_sentence.register
def _nearly_pays(finding: kinds.NearlyPays, currency: str) -> str:
    if finding.is_priced:
        sentence = N_("It does not pay to make {product} at a price of {today}. It would above {entry}.")
    else:
        sentence = N_("It does not pay to make {product} at a margin of {today}. It would above {entry}.")
    entry = _hedged(money(finding.entry, currency), finding.is_estimate)
    return _(sentence, product=finding.product, today=money(finding.today, currency), entry=entry)


# What the plan earns and asks for.


@finding_sentence.register
def _loss(finding: kinds.Loss, currency: str) -> str:
    loss = money(finding.loss, currency)
    if finding.is_unavoidable:
        opening = _("Even the best plan loses {loss}.", loss=loss)
    else:
        opening = _("This plan loses {loss}.", loss=loss)
    if finding.growth_to_break_even is None:
        outlook = _("Its mix does not break even at any volume.")
    else:
        growth = percent(finding.growth_to_break_even)
        outlook = _("Breaking even takes {growth} more sales of the same mix.", growth=growth)
    return f"{opening} {outlook}"


@finding_sentence.register
def _margin_of_safety(finding: kinds.MarginOfSafety, currency: str) -> str:
    return _("Sales can fall by {share} before the business makes a loss.", share=percent(finding.share))


@finding_sentence.register
def _target_missed(finding: kinds.TargetMissed, currency: str) -> str:
    return _(
        "Profit after tax is {shortfall} short of the target of {target}.",
        shortfall=money(finding.shortfall, currency),
        target=money(finding.target, currency),
    )


@finding_sentence.register
def _extra_capacity(finding: kinds.ExtraCapacity, currency: str) -> str:
    purchases = [
        _("{amount} of {resource}", amount=amount(purchase.amount, purchase.unit), resource=purchase.resource)
        for purchase in finding.purchases
    ]
    return _(
        "Buy extra capacity: {purchases}, for {cost}. The profit shown is after that cost.",
        purchases=listed(purchases),
        cost=money(finding.cost, currency),
    )


@finding_sentence.register
def _profit_forgone(finding: kinds.ProfitForgone, currency: str) -> str:
    if finding.objective == Objective.REVENUE:
        return _(
            "Aiming for revenue brings {revenue} more of it than the most profitable plan, and {profit} less profit.",
            revenue=money(finding.brings, currency),
            profit=money(finding.costs, currency),
        )
    return _(
        "Aiming for volume sells {units} more units than the most profitable plan, for {profit} less profit.",
        units=number(finding.brings),
        profit=money(finding.costs, currency),
    )


# The plan against today.


@finding_sentence.register
def _current_sales_do_not_fit(finding: kinds.CurrentSalesDoNotFit, currency: str) -> str:
    breaches = breaches_phrase(finding.checks, max_named=1)
    return _("The current sales do not fit the limits given: {breaches}.", breaches=breaches)


@finding_sentence.register
def _gain_over_current(finding: kinds.GainOverCurrent, currency: str) -> str:
    opening = _("This plan earns {gain} more than the current one.", gain=money(finding.gain, currency))
    if finding.moves is None:
        return opening
    moves = _(
        "The largest moves: {rising} up by {more}; {falling} down by {fewer}.",
        rising=finding.moves.rising,
        more=_quantity(finding.moves.more),
        falling=finding.moves.falling,
        fewer=_quantity(finding.moves.fewer),
    )
    return f"{opening} {moves}"


@finding_sentence.register
def _range_changes(finding: kinds.RangeChanges, currency: str) -> str:
    sentences = []
    if finding.dropped:
        sentences.append(_("Drop {products}.", products=listed(finding.dropped)))
    if finding.added:
        sentences.append(_("Add {products}.", products=listed(finding.added)))
    return " ".join(sentences)


@finding_sentence.register
def _range_schedule(finding: kinds.RangeSchedule, currency: str) -> str:
    sentences = []
    for move in finding.moves[:MAX_RANGE_MOVES]:
        products = listed(move.products)
        if move.are_added:
            sentences.append(_("Add {products} in {period}.", products=products, period=move.period))
        else:
            sentences.append(_("Drop {products} in {period}.", products=products, period=move.period))
    if len(finding.moves) > MAX_RANGE_MOVES:
        sentences.append(_("The Periods sheet has the rest."))
    return " ".join(sentences)


# The user's own mixes, scenarios and uncertain inputs.


@finding_sentence.register
def _best_own_mix(finding: kinds.BestOwnMix, currency: str) -> str:
    return _(
        "The best of your own mixes, {mix}, earns {shortfall} less than this plan.",
        mix=finding.mix,
        shortfall=money(finding.shortfall, currency),
    )


@finding_sentence.register
def _mix_break_even(finding: kinds.MixBreakEven, currency: str) -> str:
    if finding.units is None:
        return _("{mix} does not break even at any volume.", mix=finding.mix)
    if finding.sales is None:
        return _("{mix} breaks even at {units} units.", mix=finding.mix, units=number(finding.units))
    return _(
        "{mix} breaks even at sales of {sales}, which is {units} units.",
        mix=finding.mix,
        sales=money(finding.sales, currency),
        units=number(finding.units),
    )


@finding_sentence.register
def _worst_scenario(finding: kinds.WorstScenario, currency: str) -> str:
    return _(
        "In the worst scenario, {scenario}, profit falls to {profit}.",
        scenario=finding.scenario,
        profit=money(finding.profit, currency),
    )


@finding_sentence.register
def _infeasible_scenarios(finding: kinds.InfeasibleScenarios, currency: str) -> str:
    return _("No plan meets the limits under {scenarios}.", scenarios=listed(finding.scenarios))


@finding_sentence.register
def _profit_at_risk(finding: kinds.ProfitAtRisk, currency: str) -> str:
    spread = finding.spread
    opening = _(
        "If this plan is kept, profit lies between {low} and {high} in 9 of 10 trials.",
        low=money(spread.p5, currency),
        high=money(spread.p95, currency),
    )
    if not spread.loss_probability:
        return opening
    risk = _("The chance of a loss is {chance}.", chance=percent(spread.loss_probability))
    return f"{opening} {risk}"
