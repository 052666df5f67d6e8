"""The audit in words."""

from mixsheet.i18n import N_, _, amount, decimals_apart, decimals_for, number
from mixsheet.network.audit import Breach, Check, Quantities, Requirement
from mixsheet.network.limits import LimitKind
from mixsheet.problem import schema

_SENTENCES: dict[Requirement, str] = {
    Quantities.NOT_NEGATIVE: N_("{name} has a quantity of {level}"),
    Quantities.WHOLE: N_("{name} makes {level}, a fraction"),
    Quantities.BALANCED: N_("{name} needs {level}, but {limit} can be supplied"),
    LimitKind.MIN_SALES: N_("{name} sells {level}, under its minimum of {limit}"),
    LimitKind.MAX_SALES: N_("{name} sells {level}, over its maximum of {limit}"),
    LimitKind.MARKET_MIN_SALES: N_("{name} sells {level}, under its minimum of {limit}"),
    LimitKind.MARKET_MAX_SALES: N_("{name} sells {level}, over its maximum of {limit}"),
    LimitKind.MAX_UNITS: N_("{name} makes {level}, over its maximum of {limit}"),
    LimitKind.MAX_BUY: N_("{name} needs {level} bought in, over its maximum of {limit}"),
    LimitKind.MULTIPLE: N_("{name} makes {level}, which is no multiple of {limit}"),
    LimitKind.MIN_LOT: N_("{name} makes {level}, under its minimum lot of {limit}"),
    LimitKind.MAX_STOCK: N_("{name} stocks {level}, over its maximum of {limit}"),
    LimitKind.CLOSING_STOCK: N_("{name} ends with {level} in stock, not {limit}"),
    LimitKind.CAPACITY: N_("{name} needs {level} but has {limit}"),
    LimitKind.RULE: N_("the rule “{name}” is broken"),
    LimitKind.MINIMUM_PROFIT: N_("profit is {level}, under the minimum of {limit}"),
}
_OVER_EXTRA = N_("{name} needs {level} but has {limit} with all its extra")
_UNDER_CAPACITY = N_("{name} reaches {level}, short of {limit}")


def check_name(check: Check) -> str:
    """What the About sheet calls this kind of limit."""
    requirement = check.requirement
    if requirement == LimitKind.RULE:
        return schema.RULES.label
    if isinstance(requirement, LimitKind) and requirement.sheet is schema.MARKETS:
        return f"{requirement.column.label} ({schema.MARKETS.label})"
    if isinstance(requirement, LimitKind):
        return requirement.column.label
    if requirement == Quantities.WHOLE:
        return schema.PRODUCTS["whole"].label
    if requirement == Quantities.BALANCED:
        return _("All that goes out has come in")
    return _("No negative quantity")


def breaches_phrase(checks: list[Check], max_named: int = 3) -> str:
    """The broken limits in one phrase; empty if the plan is feasible."""
    breaches = [breach for check in checks for breach in check.breaches]
    named = [_breach_phrase(breach) for breach in breaches[:max_named]]
    unnamed = sum(check.broken for check in checks) - len(named)
    if unnamed:
        return _("{breaches} (and {count} more)", breaches="; ".join(named), count=number(unnamed))
    return "; ".join(named)


def _breach_phrase(breach: Breach) -> str:
    sentence = _SENTENCES[breach.requirement]
    if breach.requirement == LimitKind.CAPACITY and breach.level < breach.limit:
        sentence = _UNDER_CAPACITY
    elif breach.includes_extra:
        sentence = _OVER_EXTRA
    decimals = _decimals_that_show(breach)
    level = amount(breach.level, breach.unit, decimals)
    limit = amount(breach.limit, breach.unit, decimals)
    return _(sentence, name=breach.name, level=level, limit=limit)


def _decimals_that_show(breach: Breach) -> int:
    """Enough that a narrow breach does not read "needs 100 but has 100", or "makes 3, a fraction"."""
    allowed = breach.limit
    if breach.requirement == Quantities.WHOLE:
        allowed = round(breach.level)
    usual = max(decimals_for(breach.level), decimals_for(allowed))
    return decimals_apart([breach.level, allowed], at_least=usual)
