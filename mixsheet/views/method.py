"""Method: a small model written out, its feasible region, and the simplex tableaus."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from mixsheet.analysis.simplex.programme import Programme
from mixsheet.analysis.simplex.region import feasible_corners
from mixsheet.analysis.simplex.tableaus import Role, Tableau
from mixsheet.i18n import _
from mixsheet.problem.choices import Direction
from mixsheet.views.book import Book
from mixsheet.views.charts import MAX_LINES, Line
from mixsheet.views.page import Col, Page, Value
from mixsheet.views.styles import As
from mixsheet.wording.simplex import name_of

SIGNS = {Direction.AT_MOST: "≤", Direction.AT_LEAST: "≥", Direction.EXACTLY: "="}


def write(book: Book, page: Page) -> None:
    programme, tableaus = book.result.programme, book.result.simplex
    assert programme is not None
    aim = _("Contribution") if book.settings.objective == "profit" else book.objective_name
    page.title(_("Method"))
    page.remark(
        _(
            "Choose quantities of 0 or more that make the first line as large as possible while every other line "
            "holds. Each number is per unit of its column."
        )
    )
    lines = programme.inequalities
    page.table(
        Col(_("The model"), [_("Maximise: {}", aim), *(name_of(line) for line in lines)]),
        *(
            Col(name_of(name), [gain, *(line.terms[at] or None for line in lines)], As.EXACT)
            for at, (name, gain) in enumerate(zip(programme.variables, programme.gains))
        ),
        Col(_("Must be"), ["", *(SIGNS[line.direction] for line in lines)], As.SIGN),
        Col(_("Limit"), [None, *(line.bound for line in lines)], As.EXACT),
        looks=["total"] + ["cell"] * len(lines),
    )
    if programme.is_partial:
        page.paragraph(
            _(
                "Whole units, yes/no choices, tiers or stock add to this model. Solving it takes more than the "
                "simplex method alone, so no tableaus are shown."
            )
        )
    if len(programme.variables) == len(book.products) == 2 and not book.horizon.stocked.any():
        _region(book, page, programme)
    if tableaus:
        page.heading(_("The simplex method, step by step"))
        page.remark(
            _(
                "Each step brings in the column with the largest gain per unit, until the first row runs out and "
                "leaves. Both are shaded; where they cross is the pivot. “Spare” is a slack or surplus variable."
            )
        )
    for step, tableau in enumerate(tableaus):
        _tableau(page, step + 1, tableau, aim, artificial=tableau.phase == 1)


def _exact(value: Fraction) -> Value:
    return float(value) if value.denominator == 1 else f"{value.numerator}/{value.denominator}"


def _tableau(page: Page, step: int, tableau: Tableau, aim: str, artificial: bool) -> None:
    labels = {Role.VARIABLE: "{}", Role.SPARE: _("Spare {}"), Role.ARTIFICIAL: _("Artificial {}")}
    names = [labels[kind].format(name_of(subject)) for kind, subject in tableau.columns]
    shown = [
        at for at, one in enumerate(tableau.columns) if artificial or one.role != Role.ARTIFICIAL or at in tableau.basis
    ]
    row, column = tableau.pivot or (-1, -1)
    if tableau.pivot is None:
        page.heading(_("Tableau {}: no column gains, so this is the best plan", step))
    else:
        page.heading(_("Tableau {}: {} enters, {} leaves", step, names[column], names[tableau.basis[row]]))
    if tableau.phase == 1:
        page.remark(
            _(
                "Phase 1: the empty plan breaks a limit, so the gains here count how fast the artificial variables "
                "shrink."
            )
        )
    elif tableau.phase == 3:
        page.remark(_("This step gains nothing. It moves between equally good plans, to the one reported."))
    last = len(tableau.rows)
    columns = [
        Col(
            names[at],
            [*(_exact(line[at]) for line in tableau.rows), _exact(tableau.gains[at])],
            As.NUMBER,
            str(at),
            look="marked" if at == column else "cell",
        )
        for at in shown
    ]
    block = page.table(
        Col(_("In the plan"), [*(names[at] for at in tableau.basis), _("Gain per unit; {}", aim)], key="name"),
        *columns,
        Col(_("Value"), [*(_exact(line[-1]) for line in tableau.rows), _exact(tableau.objective)], As.NUMBER, "value"),
        looks=["total" if at == last else "marked" if at == row else "cell" for at in range(last + 1)],
    )
    if tableau.pivot:
        page.write(
            block.first + row,
            block.columns[str(column)],
            _exact(tableau.rows[row][column]),
            page.styles.cell("pivot", As.NUMBER, "#,##0;-#,##0"),
        )


def _region(book: Book, page: Page, programme: Programme) -> None:
    assert book.answer.plan is not None
    best = book.answer.plan.sold
    cuts = [
        [line.bound / line.terms[axis] for line in programme.inequalities if line.terms[axis] * line.bound > 0]
        for axis in (0, 1)
    ]
    outer = [1.1 * max([*cut, 1.5 * best[axis], 1e-6]) for axis, cut in enumerate(cuts)]
    corners = feasible_corners(programme.inequalities, outer[0], outer[1])
    if not corners:
        return
    right, top = (float(f"{min(1.4 * extent, far) or far:.2g}") for extent, far in zip(np.max(corners, axis=0), outer))
    corners = feasible_corners(programme.inequalities, right, top)
    outline = np.array(corners + corners[:1]).reshape(-1, 2)
    drawn = [Line(_("Feasible region"), outline[:, 0], outline[:, 1], "bold")]
    for line in programme.inequalities[: MAX_LINES - 1]:
        edge = [replace(line, direction=Direction.EXACTLY)]
        if any(line.terms) and len(points := np.array(feasible_corners(edge, right, top))):
            along = points @ (-line.terms[1], line.terms[0])
            ends = points[[along.argmin(), along.argmax()]]
            drawn.append(Line(name_of(line), ends[:, 0], ends[:, 1], "dashed"))
    drawn.append(Line(_("Best plan"), best[:1], best[1:], "point"))
    axes = _("Units of {}", name_of(programme.variables[0])), _("Units of {}", name_of(programme.variables[1]))
    page.charts(book.charts.lines(_("Feasible region"), axes, drawn, right=right, top=top, bottom=0), height=380)
