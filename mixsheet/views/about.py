"""About: where the figures came from, how they were checked, and what they rest on."""

from pathlib import Path

from mixsheet import __version__
from mixsheet.i18n import _, exact, number, percent
from mixsheet.messages import Cell
from mixsheet.views.book import Book
from mixsheet.views.page import Col, Page
from mixsheet.views.styles import As
from mixsheet.views.summary import LIMITS
from mixsheet.wording.breaches import check_name
from mixsheet.wording.verdict import limit_phrase, status_sentence, to_type

WIDTHS = 24, 76


def _pairs(page: Page, headers: tuple[str, str], rows: list[tuple[str, str]]) -> None:
    page.table(*(Col(headers[at], [row[at] for row in rows], As.PROSE, width=WIDTHS[at]) for at in (0, 1)))


def write(book: Book, page: Page) -> None:
    result, answer, source = book.result, book.answer, book.result.problem.source
    page.title(_("About"))
    solver = {"cbc": "CBC (PuLP)", "highs": "HiGHS"}[result.solver]
    facts = [
        (_("Input"), Path(source.path).resolve().name if source.path else _("Tables passed from Python")),
        ("SHA-256", source.digest or ""),
        (_("Solved at"), f"{result.solved_at:%Y-%m-%d %H:%M}"),
        (_("Program"), f"mixsheet {__version__}"),
        (_("Solver"), solver if answer.status != "cvp_only" else ""),
        (_("Objective"), book.objective_name if answer.status != "cvp_only" else ""),
        (_("Status"), status_sentence(answer.status, answer.gap)),
        (_("Gap to the best possible"), "" if answer.gap is None else percent(answer.gap)),
    ]
    _pairs(page, (_("This run"), ""), [fact for fact in facts if fact[1]])
    if answer.plan and answer.is_optimised:
        page.heading(_("Audit"))
        page.remark(
            _(
                "The plan was checked against the input by plain arithmetic, without the solver, and its profit was "
                "worked out again."
            )
        )
        checks = [
            (check_name(check), _("{} checked, {} broken", number(check.checked), check.broken))
            for check in answer.plan.checks
        ]
        _pairs(page, (_("Limit"), _("Result")), checks)
    if (diagnosis := answer.diagnosis) and max(
        len(diagnosis.conflict), len(diagnosis.repairs), len(diagnosis.unlimited)
    ) > LIMITS:
        page.heading(_("Why there is no plan, in full"))
        rows = [(_("In conflict"), limit_phrase(limit)) for limit in diagnosis.conflict]
        rows += [
            (_("remove") if (needed := to_type(r)) is None else _("Needs {}", exact(needed)), limit_phrase(r.limit))
            for r in diagnosis.repairs
        ]
        _pairs(
            page,
            (_("Finding"), _("Limit")),
            rows + [(_("no limit"), f"{limit.name} ({limit.cell})") for limit in diagnosis.unlimited],
        )
    if result.messages:
        page.heading(_("Warnings and notes"))
        rows = [(f"{m.level_name} {Cell(m.sheet, m.cell)}".strip(), m.text) for m in result.messages]
        _pairs(page, (_("Where"), _("Message")), rows)
    page.heading(_("What the figures assume"))
    for assumption in (
        _("Sales follow the planned mix."),
        _("Prices and unit costs hold at every volume, unless tiers say otherwise."),
        _("Capacity and efficiency are as given."),
        _("Products do not affect each other's demand or cost, unless a rule says so."),
        _("The answer holds for this period, and needs review when the inputs move."),
    ):
        page.paragraph(f"•  {assumption}")
