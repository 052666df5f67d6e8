"""Columns on Periods that sum or average the periods, and are not periods themselves."""

import re

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.sum_rows import Entries, Hint, Verdict, hint_of, sum_rows
from mixsheet.inputs.layout.tables import Header, Table
from mixsheet.inputs.text.names import fold
from mixsheet.messages import Code

_LONGER_SPAN = re.compile(
    r"\b(?:[qth][1-4]|[1-4][qt]|quarter|tri|trimestre|semestre|year|annual|fy\d*|ytd|ano|anual)\b"
)


def total_columns(reading: Reading, table: Table, periods: list[Header]) -> list[Header]:
    """Reports them, too."""
    hints = _hints(periods)
    if not hints or not len(table):
        return []
    names = [header.text for header in periods]
    figures = np.array([figures_of(table.values(header)) for header in periods])
    entries = Entries(names, [""] * len(names), figures)
    totals = []
    for at, verdict in sum_rows(entries, hints, unnamed=np.zeros(len(names), dtype=bool)).items():
        _report(reading, periods[at], verdict)
        if verdict.is_left_out:
            totals.append(periods[at])
    return totals


def _hints(periods: list[Header]) -> dict[int, Hint]:
    """Among months, Q1 may be a total. Among quarters, it is a period."""
    hints = {at: hint_of(header.text) for at, header in enumerate(periods)}
    longer = [at for at, header in enumerate(periods) if _LONGER_SPAN.search(fold(header.text))]
    if len(longer) < len(periods) / 2:
        hints |= {at: Hint.AVERAGE for at in longer if hints[at] == Hint.NONE}
    return {at: hint for at, hint in hints.items() if hint != Hint.NONE}


def _report(reading: Reading, header: Header, verdict: Verdict) -> None:
    log = reading.log
    if not verdict.is_left_out:
        text = _(
            "The column “{}” looks like a total, but was planned as a period. Delete it if it is none.", header.text
        )
        log.warning(Code.TOTAL_ROW, header.cell, text)
        return
    reading.inputs.leave_out(header.cell, header.text, _("A total of other columns"))
    text = _(
        "The column “{}” was left out as a total or an average of the periods. If it is a period, rename it.",
        header.text,
    )
    report = log.note if verdict == Verdict.SUM else log.warning
    report(Code.TOTAL_ROW, header.cell, text)
