"""The findings in words: one function for each kind."""

import math
from functools import singledispatch

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.product_moves import Move
from mixsheet.common.tolerances import DUST
from mixsheet.i18n import N_, _, amount, decimals_for, exact, listed, money, number, percent, prices, unit_name
from mixsheet.problem.choices import Objective
from mixsheet.wording.breaches import breaches_phrase
from mixsheet.wording.repricing import gain_sentence, missed_floor_sentence, what_if_sentence
from mixsheet.wording.unit_prices import conversion_sentence, todays_and_new

MAX_RANGE_MOVES = 4
FEW_TRIALS = 200  # with fewer, under ten trials lie beyond each end of the range
WHOLE_UNITS_ABOVE = 50  # a larger quantity is told without decimals

_BOTTLENECK_OPENINGS = {
    kinds.Standing.ONLY: N_("The bottleneck is {resource}."),
    kinds.Standing.COSTLIEST: N_("The costliest bottleneck is {resource}."),
    kinds.Standing.ONE_OF: N_("One bottleneck is {resource}."),
    kinds.Standing.SECOND: N_("Another bottleneck is {resource}."),
}
_MOVES = {
    Move.DROP: N_("Drop {products}."),
    Move.STOP_MAKING: N_("Stop making {products}, and sell from stock."),
    Move.BUY_IN: N_("Stop making {products}, and buy in instead."),
    Move.IDLE: N_("Keep {products} in the range but make none, which avoids the Drop cost."),
    Move.ADD: N_("Add {products}."),
    Move.SELL_STOCK: N_("Sell {products} from stock."),
}
_MOVES_IN_PERIOD = {
    Move.DROP: N_("Drop {products} in {period}."),
    Move.STOP_MAKING: N_("Stop making {products} in {period}, and sell from stock."),
    Move.BUY_IN: N_("Stop making {products} in {period}, and buy in instead."),
    Move.ADD: N_("Add {products} in {period}."),
}


@singledispatch
def finding_sentence(finding: kinds.Finding, currency: str) -> str:
    """The finding in the reader's language. Python picks the function below whose annotation is the finding's type."""
    raise NotImplementedError(type(finding).__name__)


def _gain_phrase(gain: kinds.Gain, currency: str, is_rate: bool = False) -> str:
    """Such as "$20.00 in profit", or "about 3 in units sold". A rate is for one unit, and may need more than cents."""
    in_money = money(gain.amount, currency)
    if is_rate:
        (in_money,) = prices(worked_out=[gain.amount], currency=currency)
    if gain.objective == Objective.UNITS:
        phrase = _("{units} in units sold", units=number(gain.amount))
    elif gain.objective == Objective.REVENUE:
        phrase = _("{amount} in revenue", amount=in_money)
    elif gain.before_stock_change:
        phrase = _("{amount} in profit before the change in stock", amount=in_money)
    else:
        phrase = _("{amount} in profit", amount=in_money)
    if gain.is_estimate:
        return _("about {figure}", figure=phrase)
    return phrase


def _rounded_down(room: float) -> float:
    """To the digits that are printed, so that a rate is never promised beyond its end."""
    scale = 1 if room > WHOLE_UNITS_ABOVE else 10 ** decimals_for(room)
    return math.floor(room * scale + DUST) / scale


def _quantity(units: float) -> str:
    if units > WHOLE_UNITS_ABOVE:
        return number(units, decimals=0)
    return number(units, decimals=2)


# What holds the plan back.


@finding_sentence.register
def _bottleneck_by_unit(finding: kinds.BottleneckByUnit, currency: str) -> str:
    opening = _(_BOTTLENECK_OPENINGS[finding.standing], resource=finding.resource)
    unit = unit_name(finding.unit)
    gain = _gain_phrase(finding.gain, currency, is_rate=True)
    if math.isfinite(finding.room):
        room = amount(_rounded_down(finding.room), finding.unit)
        worth = _("Each extra {unit} adds {gain}, for up to {room} more.", unit=unit, gain=gain, room=room)
    elif math.isnan(finding.room):
        worth = _("More of it adds {gain} per {unit} at first, and then less and less.", unit=unit, gain=gain)
    else:
        worth = _("Each extra {unit} adds {gain}.", unit=unit, gain=gain)
    return f"{opening} {worth}"


@finding_sentence.register
def _bottleneck_by_tenth(finding: kinds.BottleneckByTenth, currency: str) -> str:
    gain = _gain_phrase(finding.gain, currency)
    if finding.periods:
        resource = f"{finding.resource} ({listed(finding.periods)})"
        worth = _("10% more of it in every period would add {gain}.", gain=gain)
    else:
        resource = finding.resource
        worth = _("10% more of it ({tenth}) would add {gain}.", tenth=amount(finding.tenth, finding.unit), gain=gain)
    opening = _(_BOTTLENECK_OPENINGS[finding.standing], resource=resource)
    return f"{opening} {worth}"


@finding_sentence.register
def _useful_spare(finding: kinds.UsefulSpare, currency: str) -> str:
    return _(
        "The plan leaves some of {resource} unused, yet 10% more of it would add {gain}.",
        resource=finding.resource,
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _used_up(finding: kinds.UsedUp, currency: str) -> str:
    return _("The plan leaves no room to spare in {resources}.", resources=listed(finding.resources))


@finding_sentence.register
def _tenth_adds_nothing(finding: kinds.TenthAddsNothing, currency: str) -> str:
    return _("10% more of any one resource would gain nothing.")


@finding_sentence.register
def _joint_bottlenecks(finding: kinds.JointBottlenecks, currency: str) -> str:
    resources = listed(finding.resources)
    return _("{resources} run out together: more of only one of them adds nothing.", resources=resources)


@finding_sentence.register
def _full_resource(finding: kinds.FullResource, currency: str) -> str:
    return _(
        "The plan uses all of {resource}, but more would add nothing: another limit is reached at the same point.",
        resource=listed(finding.resources),
    )


@finding_sentence.register
def _spare_capacity(finding: kinds.SpareCapacity, currency: str) -> str:
    return _("Every resource has room to spare: more capacity would add nothing.")


@finding_sentence.register
def _costly_requirement(finding: kinds.CostlyRequirement, currency: str) -> str:
    return _(
        "The amount required of {resource} holds the plan back. Each {unit} less adds {gain}, for up to {room} less.",
        resource=finding.resource,
        unit=unit_name(finding.unit),
        gain=_gain_phrase(finding.gain, currency, is_rate=True),
        room=amount(_rounded_down(finding.room), finding.unit),
    )


@finding_sentence.register
def _lower_requirement(finding: kinds.LowerRequirement, currency: str) -> str:
    return _(
        "The amount required of {resource} holds the plan back. 10% less would add {gain}.",
        resource=finding.resource,
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _binding_rule(finding: kinds.BindingRule, currency: str) -> str:
    def as_typed(value: float) -> str:
        if finding.is_share:
            return f"{exact(100 * value)}%"
        return exact(value)

    return _(
        "The rule “{rule}” holds the plan back. Easing it from {value} to {eased} would add {gain}.",
        rule=finding.rule,
        value=as_typed(finding.value),
        eased=as_typed(finding.eased),
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _demand_limit(finding: kinds.DemandLimit, currency: str) -> str:
    gain = _gain_phrase(finding.gain, currency, is_rate=True)
    if math.isinf(finding.room):
        return _("Demand limits {product}. Each further sale adds {gain}.", product=finding.product, gain=gain)
    return _(
        "Demand limits {product}. Each further sale adds {gain}, for up to {room} more.",
        product=finding.product,
        gain=gain,
        room=number(_rounded_down(finding.room)),
    )


@finding_sentence.register
def _more_demand(finding: kinds.MoreDemand, currency: str) -> str:
    return _(
        "Demand limits {product}. Raising its Max sales by {more} would add {gain}.",
        product=finding.product,
        more=exact(finding.more),
        gain=_gain_phrase(finding.gain, currency),
    )


def _supply_opening(name: str, is_route: bool) -> str:
    if is_route:
        return _("The route {route} is at its Max units.", route=name)
    return _("The plan buys all the {product} that it can.", product=name)


@finding_sentence.register
def _supply_limit(finding: kinds.SupplyLimit, currency: str) -> str:
    gain = _gain_phrase(finding.gain, currency, is_rate=True)
    if math.isinf(finding.room):
        worth = _("Each further unit adds {gain}.", gain=gain)
    else:
        room = number(_rounded_down(finding.room))
        worth = _("Each further unit adds {gain}, for up to {room} more.", gain=gain, room=room)
    return f"{_supply_opening(finding.name, finding.is_route)} {worth}"


@finding_sentence.register
def _more_supply(finding: kinds.MoreSupply, currency: str) -> str:
    gain = _gain_phrase(finding.gain, currency)
    worth = _("Raising that limit by {more} would add {gain}.", more=exact(finding.more), gain=gain)
    return f"{_supply_opening(finding.name, finding.is_route)} {worth}"


@finding_sentence.register
def _costly_orders(finding: kinds.CostlyOrders, currency: str) -> str:
    return _(
        "The orders for {product} hold the plan back. Each unit less adds {gain}, for up to {room} fewer.",
        product=finding.product,
        gain=_gain_phrase(finding.gain, currency, is_rate=True),
        room=number(_rounded_down(finding.room)),
    )


@finding_sentence.register
def _no_orders(finding: kinds.NoOrders, currency: str) -> str:
    return _(
        "The orders for {product} hold the plan back. Doing without them would add {gain}.",
        product=finding.product,
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _no_leftovers(finding: kinds.NoLeftovers, currency: str) -> str:
    return _(
        "No {products} may be left over, which holds the plan back. A Holding cost of 0 would allow that, and add "
        "{gain}.",
        products=listed(finding.products),
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _tied_plans(finding: kinds.TiedPlans, currency: str) -> str:
    products = listed(finding.products)
    if finding.before_stock_change:
        return _(
            "Before the change in stock, other plans do exactly as well, with different amounts of {products}.",
            products=products,
        )
    return _("Other plans do exactly as well, with different amounts of {products}.", products=products)


@finding_sentence.register
def _nearly_pays(finding: kinds.NearlyPays, currency: str) -> str:
    if finding.is_priced:
        sentence = N_("It does not pay to make {product} at a price of {today}. It would above {entry}.")
    else:
        sentence = N_("It does not pay to make {product} at a margin of {today}. It would above {entry}.")
    today, entry = prices([finding.today], [finding.entry], currency)
    return _(sentence, product=finding.product, today=today, entry=entry)


# What the plan earns and asks for.


@finding_sentence.register
def _loss(finding: kinds.Loss, currency: str) -> str:
    loss = money(finding.loss, currency)
    if finding.is_unavoidable:
        opening = _("Even the best plan loses {loss}.", loss=loss)
    else:
        opening = _("This plan loses {loss}.", loss=loss)
    change = finding.change_to_break_even
    if change is None:
        outlook = _("Its mix does not break even at any volume.")
    elif change < 0:
        outlook = _(
            "Its last units lose money: the same mix breaks even with {fall} less sales.", fall=percent(-change)
        )
    else:
        outlook = _("Breaking even takes {growth} more sales of the same mix.", growth=percent(change))
    if finding.is_out_of_reach:
        outlook += " " + _("The limits do not allow that.")
    if finding.has_new_prices:
        outlook += " " + _("Break-even is at the new prices.")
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
def _buys_in(finding: kinds.BuysIn, currency: str) -> str:
    purchases = [
        _("{amount} of {resource}", amount=_quantity(purchase.units), resource=purchase.product)
        for purchase in finding.purchases
    ]
    opening = _(
        "Rather than make it all, buy in {purchases}, for {cost}.",
        purchases=listed(purchases),
        cost=money(finding.cost, currency),
    )
    product = finding.purchases[0].product
    sentences = [opening]
    if finding.holds_to is not None and finding.holds_to != finding.highest_price:
        (price,) = prices(worked_out=[finding.holds_to], currency=currency)
        sentences.append(_("At over {price} each, it would pay to buy less {product}.", price=price, product=product))
    if finding.highest_price is not None:
        (price,) = prices(worked_out=[finding.highest_price], currency=currency)
        sentences.append(_("At over {price} each, it would pay to buy no {product}.", price=price, product=product))
    return " ".join(sentences)


@finding_sentence.register
def _processing_pays(finding: kinds.ProcessingPays, currency: str) -> str:
    return _(
        "Processing {material} further into {product} pays: it adds {gain}.",
        material=finding.material,
        product=finding.product,
        gain=_gain_phrase(finding.gain, currency),
    )


@finding_sentence.register
def _markets_at_loss(finding: kinds.MarketsAtLoss, currency: str) -> str:
    return _(
        "Served at a loss: {markets}. Those sales bring in {loss} less than their average cost.",
        markets=listed(finding.markets),
        loss=money(finding.loss, currency),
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


# The prices that the plan chooses.


@finding_sentence.register
def _new_prices(finding: kinds.NewPrices, currency: str) -> str:
    phrases = []
    for change in finding.changes:
        today, new = todays_and_new(change.today, change.new, finding.conversion, currency)
        phrases.append(_("{product} from {today} to {new}", product=change.outlet, today=today, new=new))
    opening = N_("This plan needs new prices: {changes}.")
    if finding.count > len(phrases):
        opening = N_("This plan needs {count} new prices, above all {changes}.")
    sentences = [
        _(opening, count=number(finding.count), changes=listed(phrases)),
        gain_sentence(finding.gain, finding.is_only_way, finding.rules_out_today, currency),
        _("This rests on your estimate of how buyers respond."),
    ]
    if finding.conversion:
        sentences.insert(1, conversion_sentence(finding.conversion))
    return " ".join(sentences)


@finding_sentence.register
def _prices_could_lose(finding: kinds.PricesCouldLose, currency: str) -> str:
    gain = -finding.shortfall
    return what_if_sentence(finding.response, finding.objective, finding.reached, gain, finding.is_estimate, currency)


@finding_sentence.register
def _prices_could_miss_floor(finding: kinds.PricesCouldMissFloor, currency: str) -> str:
    return missed_floor_sentence(finding.response, finding.profit, finding.is_estimate, currency)


@finding_sentence.register
def _prices_stay(finding: kinds.PricesStay, currency: str) -> str:
    return _("Keep today's prices: by your estimate of how buyers respond, no other that is allowed does better.")


# The plan against today.


@finding_sentence.register
def _current_sales_do_not_fit(finding: kinds.CurrentSalesDoNotFit, currency: str) -> str:
    breaches = breaches_phrase(finding.checks, max_named=1)
    if finding.ignores_stock:
        return _("Without stock, the current sales do not fit the limits given: {breaches}.", breaches=breaches)
    return _("The current sales do not fit the limits given: {breaches}.", breaches=breaches)


@finding_sentence.register
def _gain_over_current(finding: kinds.GainOverCurrent, currency: str) -> str:
    sentence = N_("This plan earns {gain} more than the current one.")
    if finding.has_new_prices:
        sentence = N_("With its new prices, this plan earns {gain} more than the current one.")
    opening = _(sentence, gain=money(finding.gain, currency))
    if finding.moves is None:
        return opening
    moves = _(
        "The largest moves by contribution: {rising} up by {more}; {falling} down by {fewer}.",
        rising=finding.moves.rising,
        more=_quantity(finding.moves.more),
        falling=finding.moves.falling,
        fewer=_quantity(finding.moves.fewer),
    )
    return f"{opening} {moves}"


@finding_sentence.register
def _clears_stock(finding: kinds.ClearsStock, currency: str) -> str:
    return _(
        "This plan shows {shortfall} less profit than the current one. It clears old stock of {products} at {loss} "
        "below its cost: that stock is already paid for, so selling it still brings in money.",
        shortfall=money(finding.shortfall, currency),
        products=listed(finding.products),
        loss=money(finding.loss, currency),
    )


@finding_sentence.register
def _stock_lowers_profit(finding: kinds.StockLowersProfit, currency: str) -> str:
    return _(
        "This plan shows {shortfall} less profit than the current one, which is priced as if there were no stock to "
        "build, hold or clear.",
        shortfall=money(finding.shortfall, currency),
    )


@finding_sentence.register
def _range_changes(finding: kinds.RangeChanges, currency: str) -> str:
    timed = [move for move in finding.moves if move.period]
    if len(timed) > MAX_RANGE_MOVES:
        # A part would mislead: a product that is dropped may be added again.
        return _("The range changes several times: the Periods sheet says what to add and drop, and when.")
    sentences = []
    for move, products, period in finding.moves:
        sentence = _MOVES_IN_PERIOD[move] if period else _MOVES[move]
        sentences.append(_(sentence, products=listed(products), period=period))
    return " ".join(sentences)


# The user's own mixes, scenarios and uncertain inputs.


@finding_sentence.register
def _best_own_mix(finding: kinds.BestOwnMix, currency: str) -> str:
    sentence = N_("The best of your own mixes, {mix}, earns {shortfall} less than this plan.")
    if finding.has_new_prices:
        sentence = N_("At today's prices, the best of your own mixes, {mix}, earns {shortfall} less than this plan.")
    return _(sentence, mix=finding.mix, shortfall=money(finding.shortfall, currency))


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
    sentence = N_("In the worst scenario, {scenario}, profit falls to {profit}.")
    if finding.is_repriced:
        sentence = N_(
            "In the worst scenario, {scenario}, profit falls to {profit} if prices and quantities are chosen afresh."
        )
    elif finding.is_replanned:
        sentence = N_("In the worst scenario, {scenario}, profit falls to {profit} if the plan is made afresh.")
    return _(sentence, scenario=finding.scenario, profit=money(finding.profit, currency))


@finding_sentence.register
def _infeasible_scenarios(finding: kinds.InfeasibleScenarios, currency: str) -> str:
    return _("No plan meets the limits under {scenarios}.", scenarios=listed(finding.scenarios))


@finding_sentence.register
def _profit_at_risk(finding: kinds.ProfitAtRisk, currency: str) -> str:
    spread = finding.spread
    sentences = [
        _(
            "If this plan is kept, profit lies between {low} and {high} in 9 of 10 trials.",
            low=money(spread.p5, currency),
            high=money(spread.p95, currency),
        )
    ]
    if spread.loss_probability:
        sentences.append(_("The chance of a loss is {chance}.", chance=percent(spread.loss_probability)))
    if finding.trials < FEW_TRIALS:
        sentences.append(_("That is rough, since it rests on only {count} trials.", count=number(finding.trials)))
    if finding.allows_fractions:
        sentences.append(_("The trials allow fractions of a unit."))
    return " ".join(sentences)


@finding_sentence.register
def _trials_without_plan(finding: kinds.TrialsWithoutPlan, currency: str) -> str:
    return _(
        "In {count} of {trials} trials no plan meets the limits. The figures on risk leave those out.",
        count=number(finding.count),
        trials=number(finding.trials),
    )
