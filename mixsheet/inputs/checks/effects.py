"""Finds the changes that do nothing, in any period, scenario or trial."""

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.checks.supply_changes import not_sold, overridden, own_values_stand
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Change, Edit, Problem, Target
from mixsheet.problem.changes import values_of
from mixsheet.problem.choices import How
from mixsheet.problem.price_limits import limits_in_force
from mixsheet.problem.schema import PRICE_LIMITS
from mixsheet.problem.spreading import Role, has_role, parts_of, role_needed


class Effects:
    """Is shown each edit and what comes of it, and at the end refuses the changes that never did anything."""

    def __init__(self, base: Problem) -> None:
        self._base = base
        self._first_cell_of: dict[Change, Cell] = {}  # every change that was tried
        self._with_effect: set[Change] = set()
        self._ever = {role: has_role(base, role) for role in Role}

    def is_new(self, change: Change) -> bool:
        """Whether no edit of this change has been noticed yet."""
        return change not in self._first_cell_of

    def notice_edit(self, problem: Problem, edit: Edit) -> None:
        """`problem` is what the edit is about to change."""
        self._first_cell_of.setdefault(edit.change, edit.cell)
        if edit.change in self._with_effect:
            return
        if any(_has_effect(problem, part.change) for part in parts_of(problem, edit)):
            self._with_effect.add(edit.change)

    def notice_result(self, problem: Problem) -> None:
        """A row that one edit gives a Price has a use for the Max sales that another gives it, whichever is first."""
        self._ever = {role: rows | has_role(problem, role) for role, rows in self._ever.items()}

    def refuse_changes_without_effect(self, log: Log, refused: set[Cell]) -> None:
        """The cells in `refused` have an error already."""
        for change, cell in self._first_cell_of.items():
            text = self._does_not_apply(change)
            if not text and change not in self._with_effect:
                text = _finds_nothing(self._base, change)
            if text and cell not in refused:
                log.error(Code.NO_EFFECT, cell, text)

    def _does_not_apply(self, change: Change) -> str:
        """The message for a row that is named, but has no use for the Field; "" if there is none.

        All and a group may hold such rows, but not only such.
        """
        role = role_needed(change)
        products = change.targets
        if change.table == Target.COMPONENTS:
            role = Role.MADE
            products = self._base.components.product[change.targets]
        if role is None:
            return ""
        lacks_role = ~self._ever[role][products]
        if change.is_optional is not None and not lacks_role.all():
            lacks_role &= ~change.is_optional
        if not lacks_role.any():
            return ""
        product = int(products[lacks_role.argmax()])
        name = self._base.products.names[product]
        if self._ever[Role.BOUGHT][product] and change.field == "cost":
            return _(
                "“{product}” is only bought, so it has no Variable cost. Use the Field Buy-in price.", product=name
            )
        if change.is_optional is not None and change.is_optional.all():
            return _(
                "All and a group skip the rows that have no use for this Field, and that leaves none. To give it to "
                "some products, name them."
            )
        if role == Role.SOLD:
            return not_sold(name)
        if role == Role.BOUGHT:
            return _(
                "“{product}” is not bought, so this does not apply to it. Give it a Buy-in price first.", product=name
            )
        return _("“{product}” is not made, so this does not apply to it. Give it a Variable cost first.", product=name)


def _has_effect(problem: Problem, change: Change) -> bool:
    """Anything in force can be set. But adding to a blank does nothing, and nor does multiplying a blank or 0."""
    if change.how == How.SET:
        return not overridden(problem, change).all()
    if change.field in PRICE_LIMITS:
        # A percentage counts even where the price that it is of stands on Markets alone.
        limits = limits_in_force(problem, change)
        if limits.is_share.any():
            return True
    values = values_of(problem, change)
    is_filled = ~np.isnan(values)
    if change.how == How.ADD:
        return bool(is_filled.any())
    return bool((is_filled & (values != 0)).any())


def _finds_nothing(problem: Problem, change: Change) -> str:
    is_overridden = overridden(problem, change)
    if change.how == How.SET and is_overridden.any():
        return own_values_stand(problem, change, change.targets[is_overridden])
    return _(
        "This finds nothing to change: {field} is blank or 0. Fill that in, or set How to “set”.", field=change.label
    )
