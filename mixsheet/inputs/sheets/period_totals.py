"""Columns on Periods that sum or average the periods, and are not periods themselves."""

import re

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.sum_rows import Hint, TableEntries, Verdict, hint_of, sum_rows
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import fold
from mixsheet.messages import Code

# Names for a span of several months.
_LONGER_SPAN = re.compile(
    r"""
    \b(?:
        [qth][1-4] | [1-4][qt]                      # Q1, T1, H1, 1Q, 1T
      | quarter | tri | trimestre | semestre
      | year | annual | fy\d* | ytd | ano | anual
    )\b
    """,
    re.VERBOSE,
)


def find_and_report_totals(reading: Reading, table: Table, periods: list[Header]) -> list[Header]:
    """The columns to leave out as totals. Each gets a message, as does one that only looks like a total."""
    hints = _hints(periods)
    if not hints or len(table) == 0:
        return []
    # The search for total rows serves here too, with each column standing in for a row.
    names = [header.text for header in periods]
    figures = np.array([figures_of(table.values(header)) for header in periods])
    no_groups = [""] * len(periods)
    none_unnamed = np.zeros(len(periods), dtype=bool)
    verdicts = sum_rows(TableEntries(names, no_groups, figures), hints, unnamed=none_unnamed)

    totals = []
    for at, verdict in verdicts.items():
        _report(reading, periods[at], verdict)
        if verdict.is_left_out:
            totals.append(periods[at])
    return totals


def _hints(periods: list[Header]) -> dict[int, Hint]:
    """What the headings suggest, by place in `periods`. Among months, Q1 may be a total. Among quarters, it is not."""
    is_longer = [bool(_LONGER_SPAN.search(fold(header.text))) for header in periods]
    longer_spans_are_few = sum(is_longer) < len(periods) / 2
    hints: dict[int, Hint] = {}
    for at, header in enumerate(periods):
        hint = hint_of(header.text)
        if hint != Hint.NONE:
            hints[at] = hint
        elif is_longer[at] and longer_spans_are_few:
            # Treated as "Média" is: a name that may just as well be an entry of its own.
            hints[at] = Hint.AVERAGE
    return hints


def _report(reading: Reading, header: Header, verdict: Verdict) -> None:
    if not verdict.is_left_out:
        text = _(
            "The column “{heading}” looks like a total, but was planned as a period. Delete it if it is none.",
            heading=header.text,
        )
        reading.log.warning(Code.TOTAL_ROW, header.cell, text)
        return
    reading.inputs.leave_out(header.cell, header.text, _("A total of other columns"))
    text = _(
        "The column “{heading}” was left out as a total or an average of the periods. If it is a period, rename it.",
        heading=header.text,
    )
    if verdict == Verdict.SUM:
        reading.log.note(Code.TOTAL_ROW, header.cell, text)
    else:
        reading.log.warning(Code.TOTAL_ROW, header.cell, text)
