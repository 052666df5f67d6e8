"""What the command line shows: progress, messages and a short summary."""

import codecs
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from mixsheet.i18n import _, money, number, percent
from mixsheet.messages import Message
from mixsheet.messages.progress import Stage

if TYPE_CHECKING:
    from mixsheet.problem.record import Inputs
    from mixsheet.results.result import Result

PRODUCTS = 8
MAX_COLUMN = 36  # characters; a longer text pushes the rest of its line along
NEAREST = "mixsheet"  # the error handler for a console that lacks a character
QUIET_FOR = 0.4  # seconds; quick work needs no progress


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    signs = (
        unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or ('"' if sign in "“”" else "?")
        for sign in error.object[error.start : error.end]
    )
    return "".join(signs), error.end


codecs.register_error(NEAREST, _nearest_ascii)


class ProgressLine:
    """One line on a terminal, rewritten as the work goes on. A pipe gets nothing."""

    def __init__(self) -> None:
        self._started, self._shown_at, self._width, self._stage = time.monotonic(), 0.0, 0, ""

    def __call__(self, stage: Stage, done: float | None) -> None:
        now = time.monotonic()
        if sys.stderr.isatty() and (stage != self._stage or now - self._shown_at > 0.1):
            bar = "" if done is None or now - self._started < QUIET_FOR else f" [{'#' * int(done * 20):<20}] {done:.0%}"
            self._show(f"{stage.label}...{bar}")
            self._shown_at, self._stage = now, stage

    def _show(self, line: str) -> None:
        print(f"\r{line:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def clear(self) -> None:
        if self._width:
            self._show("")


def _wrapped(text: str, indent: str = "") -> str:
    width = min(shutil.get_terminal_size().columns - 1, 110) if sys.stdout.isatty() else 10_000
    return textwrap.fill(text, max(width, 40), subsequent_indent=indent, break_on_hyphens=False)


def show_messages(messages: Iterable[Message]) -> None:
    for message in messages:
        print(_wrapped(f"{message.level_name}: {message}", "  "), file=sys.stderr)


def summary(result: "Result") -> str:
    from mixsheet.wording.verdict import limit_phrase, status_sentence

    answer, currency = result.answer, result.problem.settings.currency
    lines = [f"{result.problem.settings.title}: {status_sentence(answer.status, answer.gap)}"]
    if plan := answer.plan:
        totals, point = plan.totals, plan.break_even
        amounts = [
            (_("Profit"), totals.profit),
            (_("Profit after tax"), totals.profit_after_tax if totals.tax else None),
            (_("Revenue"), totals.revenue),
            (_("Contribution"), totals.contribution),
            (_("Break-even sales"), point.sales),
            (_("Gain over the current plan"), result.gain),
        ]
        figures = [(label, money(value, currency)) for label, value in amounts if value is not None]
        if point.margin_of_safety_ratio is not None:
            figures.append((_("Margin of safety"), percent(point.margin_of_safety_ratio)))
        lines += ["", *_aligned(figures)]
        order = [i for i in (-plan.account.contribution).argsort(kind="stable").tolist() if plan.sold[i] > 0]
        made = [(result.problem.products.names[i][:50], number(plan.sold[i])) for i in order[:PRODUCTS]]
        if len(order) > PRODUCTS:
            made.append((_("{} others", number(len(order) - PRODUCTS)), number(plan.sold[order[PRODUCTS:]].sum())))
        if answer.is_optimised and made:
            lines += ["", _("What to make") + ":", *_aligned(made)]
    lines += ["", *(_wrapped(f"- {finding}", "  ") for finding in result.findings)] * bool(result.findings)
    if answer.diagnosis and answer.diagnosis.shortfall is not None:
        lines += [
            "",
            _("The limits that conflict") + ":",
            *(f"  {limit_phrase(limit)}" for limit in answer.diagnosis.conflict[:PRODUCTS]),
        ]
    return "\n".join(lines)


def inputs_text(inputs: "Inputs") -> str:
    """What the Inputs sheet shows."""
    read = [(str(line.cell), line.heading, line.read_as, line.unit, line.conversion) for line in inputs.read]
    titles = (_("Where"), _("Heading"), _("Read as"), _("Unit"), _("Conversion") * any(row[-1] for row in read))
    lines = [_("What was read") + ":", *_in_columns([titles, *read]), "", _("What was left out") + ":"]
    left_out = [(str(line.cell), line.what, line.reason) for line in inputs.left_out]
    return "\n".join(lines + _in_columns(left_out or [(_("Nothing."),)]))


def _in_columns(rows: Sequence[tuple[str, ...]]) -> list[str]:
    widths = [min(max(map(len, column)), MAX_COLUMN) for column in zip(*rows)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _aligned(pairs: list[tuple[str, str]]) -> list[str]:
    left, right = (max(len(pair[side]) for pair in pairs) for side in (0, 1))
    return [f"  {label:<{left}}  {value:>{right}}" for label, value in pairs]
