"""The names of a programme's variables and inequalities."""

from mixsheet.analysis.simplex.programme import Inequality, Variable
from mixsheet.i18n import _
from mixsheet.network.limits import LimitKind
from mixsheet.problem import schema


def name_of(subject: Variable | Inequality) -> str:
    """Such as "Table", "Extra Oven", "Oven" or "Table (Max sales)"."""
    if isinstance(subject, Variable):
        if subject.is_extra:
            return _("Extra {resource}", resource=subject.name)
        return subject.name
    limit = subject.limit
    if limit.kind.sheet is schema.SETTINGS:
        return limit.column.label
    if limit.kind in (LimitKind.CAPACITY, LimitKind.RULE):
        return limit.name
    # A product or a resource can have more than one inequality, so these say which they are.
    return f"{limit.name} ({limit.column.label})"
