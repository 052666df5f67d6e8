"""Changes that would not do what they seem to, in a firm with markets, routes, components or buy-ins."""

import numpy as np

from mixsheet.common.arrays import Flags, Ints, flags_at
from mixsheet.i18n import _, listed
from mixsheet.inputs.checks.margins import refuses_margin
from mixsheet.messages import Code, Log
from mixsheet.problem import Change, Edit, Members, Problem, Target, schema
from mixsheet.problem.changes import values_of
from mixsheet.problem.choices import How
from mixsheet.problem.spreading import ALSO_ON, INHERITED, OF_ROUTES, is_reached
from mixsheet.problem.supply_tables import SEPARATOR


def overridden(problem: Problem, change: Change) -> Flags:
    """By target: a product whose value is in force nowhere, since each of its markets or routes has its own."""
    if not _is_inherited(change):
        return np.zeros(len(change.targets), dtype=bool)
    has_own, has_blank = _own_and_blank(problem, change)
    return (has_own & ~has_blank)[change.targets]


def own_values_stand(problem: Problem, change: Change, products: Ints) -> str:
    """The message for a `set` on these products, which are `overridden`."""
    names = [problem.products.names[product] for product in products]
    sheet = schema.MARKETS if ALSO_ON[change.field] == Target.MARKETS else schema.ROUTES
    return _(
        "This changes nothing for {products}: “set” changes Products alone, and each row on {sheet} has a {column} of "
        "its own. To set those, type “{example}” under Applies to.",
        products=listed([f"“{name}”" for name in names]),
        sheet=sheet.label,
        column=sheet[change.field].label,
        example=_with_all(names[0]),
    )


def _with_all(product: str) -> str:
    return f"{product}{SEPARATOR}{schema.ALL.label}"


def _is_inherited(change: Change) -> bool:
    return change.table == Target.PRODUCTS and change.field in INHERITED


def _own_and_blank(problem: Problem, change: Change) -> tuple[Flags, Flags]:
    """By product: whether any of its markets or routes has its own value in this column, and whether any has none."""
    rows = getattr(problem, ALSO_ON[change.field])
    is_blank = np.isnan(getattr(rows, change.field))
    count = len(problem.products)
    return flags_at(rows.product[~is_blank], count), flags_at(rows.product[is_blank], count)


def _reached(problem: Problem, change: Change) -> Ints:
    return change.targets[is_reached(problem, change)]


def report_values_that_stand(problem: Problem, edit: Edit, log: Log) -> None:
    """Tell of the markets and routes that a `set` on their product passes by. If it passes all by, it is an error."""
    change = edit.change
    if change.how != How.SET or not _is_inherited(change):
        return
    has_own, has_blank = _own_and_blank(problem, change)
    products = _reached(problem, change)
    is_unchanged = (has_own & ~has_blank)[products]
    if is_unchanged.all():
        return
    if is_unchanged.any():
        log.warning(Code.NO_EFFECT, edit.cell, own_values_stand(problem, change, products[is_unchanged]))
    elif has_own[products].any():
        sheet = schema.MARKETS if ALSO_ON[change.field] == Target.MARKETS else schema.ROUTES
        text = _("This changes the values on Products. Those typed on {sheet} stay as they are.", sheet=sheet.label)
        log.note(Code.NO_EFFECT, edit.cell, text)


def warn_of_new_roles(before: Problem, after: Problem, edit: Edit, log: Log) -> None:
    """Warn of an edit that turns a row into something else than the user may think."""
    change = edit.change
    if change.table == Target.COMPONENTS:
        _warn_of_changed_sign(before, after, edit, log)
    elif change.table == Target.PRODUCTS and change.field == "cost" and before.has_chain:
        _warn_of_newly_made(before, after.roles.is_made & ~before.roles.is_made, edit, log)
    elif change.table == Target.PRODUCTS and change.field == "price" and before.has_chain:
        _warn_of_rules_without(before, after.roles.is_sold & ~before.roles.is_sold, edit, log)


def _warn_of_changed_sign(before: Problem, after: Problem, edit: Edit, log: Log) -> None:
    change = edit.change
    turned = change.targets[values_of(before, change) * values_of(after, change) < 0]
    if len(turned):
        components = before.components
        text = _(
            "This changes the sign of the Amount of “{component}” for “{product}”. An Amount is positive for what is "
            "taken, and negative for what is given off.",
            component=before.products.names[components.component[turned[0]]],
            product=before.products.names[components.product[turned[0]]],
        )
        log.warning(Code.NEGATIVE, edit.cell, text)


def _warn_of_newly_made(before: Problem, is_newly_made: Flags, edit: Edit, log: Log) -> None:
    if not is_newly_made.any():
        return
    product = int(is_newly_made.argmax())
    text = _(
        "“{product}” is not made, and a Variable cost lets it be made from nothing at that cost.",
        product=before.products.names[product],
    )
    if before.roles.is_bought[product]:
        text += " " + _("To change what it costs to buy, use the Field Buy-in price.")
    log.warning(Code.FROM_NOTHING, edit.cell, text)


def _warn_of_rules_without(before: Problem, is_newly_sold: Flags, edit: Edit, log: Log) -> None:
    """In a rule, All and a group are the rows that Products gives a Price or markets."""
    is_sold = before.roles.is_sold
    groups = np.array(before.products.groups)
    for product in np.flatnonzero(is_newly_sold).tolist():
        peers = is_sold
        is_sold_in_group = is_sold & (groups == groups[product])
        if groups[product] and is_sold_in_group.any():
            peers = is_sold_in_group
        for rule in before.rules:
            if _leaves_out(rule.members, product, peers) or _leaves_out(rule.of, product, peers):
                text = _(
                    "The rule “{rule}” does not count “{product}”, which has no Price on Products. To have it "
                    "counted, give it one there, with a Max sales of 0, and change Max sales here.",
                    rule=rule.name,
                    product=before.products.names[product],
                )
                log.warning(Code.LEFT_OUT, edit.cell, text)


def _leaves_out(members: Members | None, product: int, peers: Flags) -> bool:
    return members is not None and bool(members.products[peers].all()) and not members.products[product]


def usage_set_beside_routes(problem: Problem, change: Change) -> str:
    """The message for a usage or set-up that is set on a product whose routes have it; "" for any other change."""
    if change.how != How.SET or change.table not in OF_ROUTES or not len(problem.routes):
        return ""
    routes = problem.routes
    is_on_route = getattr(problem, OF_ROUTES[change.table]).of(change.resource, len(routes)) != 0
    products = np.intersect1d(change.targets, routes.product[is_on_route])
    if not len(products):
        return ""
    name = problem.products.names[products[0]]
    return _(
        "“{product}” takes “{resource}” on its routes, and “set” changes Products alone. Name a route under Applies "
        "to, or type “{example}” for all of them.",
        product=name,
        resource=problem.resources.names[change.resource],
        example=_with_all(name),
    )


def not_sold(product: str) -> str:
    """The message for a change to the sales of a row that has none."""
    return _("“{product}” is not sold, so this does not apply to it. Give it a Price first.", product=product)


def margin_of_unsold(problem: Problem, change: Change) -> str:
    """The message for a change of Margin on a row that is not sold; "" for any other change."""
    if change.table != Target.PRODUCTS or change.field != "margin":
        return ""
    products = _reached(problem, change)
    unsold = products[~problem.roles.is_sold[products]]
    if not len(unsold):
        return ""
    return not_sold(problem.products.names[unsold[0]])


def margin_without_meaning(problem: Problem, change: Change) -> str:
    """The message for a change of Margin where it is not simply price less Variable cost; "" for any other change."""
    if change.table != Target.PRODUCTS or change.field != "margin":
        return ""
    roles = problem.roles
    has_no_one_margin = roles.is_sold & (refuses_margin(problem) | ~roles.is_made)
    products = change.targets[has_no_one_margin[change.targets]]
    if not len(products):
        return ""
    return _(
        "The Margin of “{product}” cannot be changed, since it hangs on markets, routes, components, a Usage cost or "
        "a Buy-in price. Change its Price or its Variable cost instead.",
        product=problem.products.names[products[0]],
    )
