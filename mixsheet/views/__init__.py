"""The results workbook. It formats what the Result holds and decides nothing."""

import io

import xlsxwriter

from mixsheet import __version__
from mixsheet.common.theme import FONT
from mixsheet.i18n import _
from mixsheet.results.result import Result
from mixsheet.views import (
    about,
    break_even,
    comparison,
    inputs,
    method,
    optimal_mix,
    periods,
    resources,
    risk,
    scarce_factor,
    scenarios,
    sensitivity,
    summary,
    try_a_mix,
)
from mixsheet.views.book import Book
from mixsheet.views.charts import Charts
from mixsheet.views.long_tables import with_long_tables


def render(result: Result) -> bytes:
    content, answer = io.BytesIO(), result.answer
    workbook = xlsxwriter.Workbook(content, {"in_memory": True, "default_format_properties": {"font_name": FONT}})
    workbook.set_properties({"title": result.problem.settings.title[:200], "comments": f"mixsheet {__version__}"})
    book, has_plan, is_best = Book(workbook, result), answer.plan is not None, answer.is_optimised
    has_limits = bool(len(result.problem.resources) or result.problem.rules)
    compares = len(result.problem.mixes) + bool(result.current) + bool(result.most_profitable) + is_best > 1
    sheets = [
        (_("Summary"), summary.write, True),
        (_("Optimal mix"), optimal_mix.write, is_best),
        (_("Groups"), optimal_mix.write_groups, is_best and book.is_long and any(book.products.groups)),
        (_("Resources"), resources.write, is_best and has_limits),
        (_("Comparison"), comparison.write, compares or bool(result.problem.mixes)),
        (_("Break-even"), break_even.write, has_plan or answer.status == "cvp_only"),
        (_("Scarce factor"), scarce_factor.write, result.scarce_factor is not None),
        (_("Sensitivity"), sensitivity.write, sensitivity.has_something(book)),
        (_("Try a mix"), try_a_mix.write, is_best and not answer.horizon.has_periods),
        (_("Method"), method.write, result.programme is not None and bool(result.programme.inequalities)),
        (_("Scenarios"), scenarios.write, bool(result.scenarios)),
        (_("Periods"), periods.write, has_plan and answer.horizon.has_periods),
        (_("Risk"), risk.write, result.simulation is not None),
        (_("Inputs"), inputs.write, True),
        (_("About"), about.write, True),
    ]
    pages = [(book.page(name), write) for name, write, wanted in sheets if wanted]
    book.workings = workbook.add_worksheet(_("Workings"))
    book.workings.hide()
    book.charts = Charts(workbook, book.workings)
    for page, write in [*pages[1:], pages[0]]:  # Summary points at the others, so it comes last
        write(book, page)
        page.finish()
    pages[0][0].sheet.fit_to_pages(1, 1)
    pages[0][0].sheet.set_h_pagebreaks([])
    pages[0][0].sheet.set_portrait()
    workbook.close()
    return with_long_tables(content.getvalue(), [table for page in book.pages for table in page.long_tables])
