"""Checks of the findings about resources."""

import functools

from finding_proof import Place, checks, gain_of, require, require_gain, require_no_gain, require_rate, require_same
from firm_plans import ON_THE_LIMIT, use_of
from firm_pricing import extra_bought
from firm_solver import SAME

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.kinds import Standing

TENTH_MORE = 1.1
TENTH_LESS = 0.9
MUCH_MORE = 5
BOTTLENECKS = (kinds.BottleneckByUnit, kinds.BottleneckByTenth)


def spare_and_steps(case, label):
    """For each period meant: what is left of the resource, and the least that each product can take of it."""
    place = Place(case.firm, label)
    for index, period in place.periods:
        resource = period.resource(place.name)
        used = use_of(period, resource, case.plan.made[index])
        steps = [way.usage.get(place.name, 0) * product.batch for product in period.products for way in product.ways]
        yield resource.available + extra_bought(resource, used) - used, steps or [0]


def _is_too_little(spare, step):
    return spare < max(step - ON_THE_LIMIT, ON_THE_LIMIT)


def may_be_called_full(case, label):
    """In some period meant, nothing is left, or too little for a whole unit of some product."""
    return any(_is_too_little(spare, max(steps)) for spare, steps in spare_and_steps(case, label))


def must_be_called_full(case, label):
    """In some period meant, nothing is left."""
    return any(spare < ON_THE_LIMIT for spare, _ in spare_and_steps(case, label))


def ceilings(case):
    return [resource.name for resource in case.firm.resources if resource.has_ceiling]


def require_full(case, label):
    require(Place(case.firm, label).name in ceilings(case), f"{label} has no ceiling")
    require(may_be_called_full(case, label), f"{label} has room to spare")


def with_tenth_more(case, label):
    return Place(case.firm, label).with_capacity(times=TENTH_MORE)


def require_standing(case, finding):
    """Bottlenecks are compared by what 10% more of each gains."""
    require_full(case, finding.resource)
    name = Place(case.firm, finding.resource).name
    if finding.standing == Standing.ONE_OF:
        return
    if finding.standing == Standing.SECOND:
        told = [other for other in case.findings if isinstance(other, BOTTLENECKS) and other.resource != name]
        require(any(other.standing in (Standing.COSTLIEST, Standing.ONE_OF) for other in told), "it follows no first")
        return
    others = [other for other in ceilings(case) if other != name and may_be_called_full(case, other)]
    gains = {other: gain_of(case, with_tenth_more(case, other)) for other in others}
    rivals = {other: gain for other, gain in gains.items() if gain > SAME}
    if finding.standing == Standing.ONLY:
        require(not any(must_be_called_full(case, other) for other in rivals), f"there are other bottlenecks: {rivals}")
        return
    require(rivals, "there is no other bottleneck")
    own = gain_of(case, with_tenth_more(case, name))
    costlier = [other for other, gain in rivals.items() if gain > own + SAME and must_be_called_full(case, other)]
    require(not costlier, f"10% more gains {own}, against {rivals}")


@checks(kinds.BottleneckByUnit)
def bottleneck_by_unit(case, finding):
    place = Place(case.firm, finding.resource)
    require_rate(case, finding.gain, finding.room, lambda units: place.with_capacity(plus=units))
    require_standing(case, finding)


@checks(kinds.BottleneckByTenth)
def bottleneck_by_tenth(case, finding):
    require_gain(case, finding.gain, with_tenth_more(case, finding.resource))
    require_standing(case, finding)
    if not case.firm.periods:
        require_same("a tenth", finding.tenth, case.firm.resource(finding.resource).available / 10)
        return
    require(finding.periods, "no period is named")
    for period in case.firm.periods:
        label = f"{finding.resource} ({period})"
        if period in finding.periods:
            require_full(case, label)
        else:
            require(not must_be_called_full(case, label), f"{label} is full too")


@checks(kinds.UsefulSpare)
def useful_spare(case, finding):
    require(not must_be_called_full(case, finding.resource), "none of it is left")
    require_gain(case, finding.gain, with_tenth_more(case, finding.resource))


@checks(kinds.UsedUp)
def used_up(case, finding):
    require(finding.resources, "no resource is named")
    for label in finding.resources:
        require_full(case, label)


@checks(kinds.TenthAddsNothing)
def tenth_adds_nothing(case, finding):
    require(ceilings(case), "no resource has a ceiling")
    for name in ceilings(case):
        require_no_gain(case, with_tenth_more(case, name), f"10% more of {name}")


def require_more_is_no_use(case, label):
    require_full(case, label)
    for times in (TENTH_MORE, MUCH_MORE):
        require_no_gain(case, Place(case.firm, label).with_capacity(times=times), f"{times} times {label}")


def with_more_of_all(case, labels, times):
    return functools.reduce(lambda firm, label: Place(firm, label).with_capacity(times=times), labels, case.firm)


@checks(kinds.JointBottlenecks)
def joint_bottlenecks(case, finding):
    require(len(finding.resources) > 1, "one resource cannot run out together")
    for label in finding.resources:
        require_more_is_no_use(case, label)
    # "Only one of them" invites the reader to buy more of them all.
    more_of_all = with_more_of_all(case, finding.resources, TENTH_MORE)
    require(gain_of(case, more_of_all) > SAME, "more of all of them adds nothing either")


@checks(kinds.FullResource)
def full_resource(case, finding):
    require(finding.resources, "no resource is named")
    for label in finding.resources:
        require(must_be_called_full(case, label), f"some of {label} is left")
        require_more_is_no_use(case, label)
    require_no_gain(case, with_more_of_all(case, finding.resources, MUCH_MORE), "more of them all")


@checks(kinds.SpareCapacity)
def spare_capacity(case, finding):
    for name in ceilings(case):
        require(not must_be_called_full(case, name), f"{name} is full")
    require_no_gain(case, case.firm.without_ceilings(), "capacity without end")


def required_place(case, label):
    place = Place(case.firm, label)
    require(case.firm.resource(place.name).direction != "at most", f"no amount of {label} is required")
    return place


@checks(kinds.CostlyRequirement)
def costly_requirement(case, finding):
    place = required_place(case, finding.resource)
    required = min(period.resource(place.name).available for _, period in place.periods)
    require_rate(case, finding.gain, finding.room, lambda units: place.with_capacity(plus=-units), most=required)


@checks(kinds.LowerRequirement)
def lower_requirement(case, finding):
    require_gain(case, finding.gain, required_place(case, finding.resource).with_capacity(times=TENTH_LESS))
