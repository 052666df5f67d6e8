"""From a file or from DataFrames to a checked Problem. Every fault is collected before any is raised."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from mixsheet.i18n import _, use_language
from mixsheet.inputs import cells
from mixsheet.inputs.cells import Grid, Marks, grid_of
from mixsheet.inputs.checks.changes import check_changes
from mixsheet.inputs.checks.plausibility import warn_of_implausible
from mixsheet.inputs.checks.remarks import with_remarks
from mixsheet.inputs.checks.validity import check_values
from mixsheet.inputs.context import Reading
from mixsheet.inputs.formats import Book, open_book
from mixsheet.inputs.layout.sheet_names import check_sheets, resembles, sheet_names, warn_of_fixed_costs_sheet
from mixsheet.inputs.sheets import settings
from mixsheet.inputs.sheets.changes import read_doubts, read_variants
from mixsheet.inputs.sheets.mixes import read_mixes
from mixsheet.inputs.sheets.products import product_table, read_products, report_other_columns
from mixsheet.inputs.sheets.resources import read_resources
from mixsheet.inputs.sheets.rules import read_rules, read_tiers
from mixsheet.inputs.sheets.usage import read_usage
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import normalise, text_of
from mixsheet.inputs.values import Values
from mixsheet.messages import NOWHERE, Cell, Code, InputError, Log, refusal
from mixsheet.problem import Problem, Source, schema

RESULT_SHEETS = ({"summary", "about"}, {"resumo", "sobre"})
SPARE_ROWS = 1000  # for titles, totals and notes


def read_file(path: Path, lang: str | None) -> Problem:
    with use_language(lang or "en"):
        book, digest = open_book(path)
    return read_book(book, path, digest, lang)


def read_book(book: Book, path: Path, digest: str | None, lang: str | None) -> Problem:
    with use_language(lang or "en"):
        names, grids = sheet_names(book), {}
        for key, (name, *_others) in names.items():
            most = cells.MAX_PRODUCTS if key == schema.PRODUCTS.key else cells.MAX_USAGE
            grids[key] = book.grid(name, most + SPARE_ROWS)
    folded = {normalise(name) for name in book.sheet_names}
    lang = lang or _language(grids, "pt" if "resumo" in folded or "planilha1" in folded else "en")
    with use_language(lang):
        if schema.PRODUCTS.key not in grids:
            raise _no_products(book, path, folded)
        return _read(grids, Source(str(path), digest), path.resolve().stem, lang, book, names)


def read_frames(frames: Mapping[str, Any], lang: str | None) -> Problem:
    grids = {
        sheet.key: _frame_grid(sheet, frames[sheet.key]) for sheet in schema.SHEETS if frames.get(sheet.key) is not None
    }
    lang = lang or _language(grids, "en")
    with use_language(lang):
        return _read(grids, Source(), _("Product mix"), lang, None, {})


def _frame_grid(sheet: schema.Sheet, frame: Any) -> Grid:
    import pandas as pd

    if sheet is schema.SETTINGS and isinstance(frame, Mapping | pd.Series):
        frame = pd.DataFrame(list(frame.items()), columns=["Setting", "Value"])
    frame = pd.DataFrame(frame)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(names=[name or "" for name in frame.index.names], allow_duplicates=True)

    def plain(value: Any) -> object:
        value = value.item() if hasattr(value, "dtype") else value
        return value if pd.api.types.is_scalar(value) or value is None else str(value)

    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return grid_of(sheet.en, [list(map(plain, row)) for row in [list(frame.columns), *rows]], Marks())


def _language(grids: dict[str, Grid], otherwise: str) -> str:
    """The Language setting, or else the language of the headers."""
    for entry in settings.entries(grids["settings"]) if "settings" in grids else ():
        if settings.GLOSSARY.key(entry.label) == "language" and (
            chosen := Glossary(schema.LANGUAGE_CHOICES).key(text_of(entry.value))
        ):
            return chosen
    if schema.PRODUCTS.key not in grids:
        return otherwise
    grid, votes, glossary = grids[schema.PRODUCTS.key], 0.0, Glossary(schema.PRODUCTS.columns)
    for text in {text_of(value) for value in grid.cells[:25, :25].ravel()}:
        if glossary.match(text):
            is_portuguese = re.search(
                r"produto|preco|custo|marge|venda|demanda|grupo|codigo|descricao|lote|estoque|unidades|nome",
                normalise(text.split("(")[0]),
            )
            votes += 1 if is_portuguese else -1
    return "pt" if votes + 0.5 * normalise(grid.name).startswith("produto") > 0 else "en"


def _no_products(book: Book, path: Path, folded: set[str]) -> InputError:
    if any(sheets <= folded for sheets in RESULT_SHEETS):
        text = _(
            "This is a results workbook that mixsheet wrote. Give the input workbook instead; its name is on the "
            "About sheet."
        )
        return refusal(Code.RESULTS_WORKBOOK, NOWHERE, text)
    if book.has_solver_model:
        return _solver_model(path.name)
    meant = next((name for name in book.sheet_names if resembles(name, schema.PRODUCTS)), None)
    if meant := meant or (book.sheet_names[0] if len(book.sheet_names) == 1 else None):
        fix = _("If “{}” lists the products, rename it.", meant)
    else:
        fix = _("Start from the workbook that “mixsheet template” writes.")
    return refusal(Code.NO_PRODUCTS, Cell(meant), _("There is no sheet named {}.", schema.PRODUCTS.label) + " " + fix)


def _solver_model(name: str) -> InputError:
    return refusal(
        Code.SOLVER_MODEL,
        NOWHERE,
        _('This workbook holds an Excel Solver model. Bring it across with: mixsheet import "{}"', name),
    )


def _read(
    grids: dict[str, Grid], source: Source, title: str, lang: str, book: Book | None, names: dict[str, list[str]]
) -> Problem:
    decimal = None
    for _attempt in ("as typed", "with the decimal mark that the first reading found"):
        log = Log()
        reading = Reading(grids, log, Values(log, decimal))
        if book:
            check_sheets(book, names, reading)
        problem = _problem(reading, title, lang)
        if (decimal := reading.values.marks.to_read_again_with()) is None:
            break
    if problem is None and book and book.has_solver_model:
        raise _solver_model(Path(source.path or "").name)
    log.raise_errors()
    assert problem is not None
    reading.quantities.warn_of_doubts()
    if book and not problem.settings.fixed_costs:
        warn_of_fixed_costs_sheet(book, log)
    reading.inputs.put_in_order([grid.name for grid in grids.values()])
    return with_remarks(replace(problem, source=source, inputs=reading.inputs), log)


def _problem(reading: Reading, title: str, lang: str) -> Problem | None:
    log = reading.log
    own_settings, resources = settings.read_settings(reading, title, lang), read_resources(reading)
    table = product_table(reading)
    if table is None:
        return None
    products = read_products(reading, table)
    if resources is None:  # without their names, every other sheet would only echo this error
        return None
    typed_usage = read_usage(reading, table, resources)
    usage = typed_usage.without_zeros()
    taken = set(usage.resource.tolist())
    unused = tuple(name for i, name in enumerate(resources.names) if i not in taken and f"#{i}" not in table.known)
    report_other_columns(reading, table, products, unused)
    problem = Problem(
        own_settings,
        products,
        resources,
        usage,
        read_rules(reading),
        read_tiers(reading, products),
        read_mixes(reading),
    )
    check_values(problem, log)
    is_sound = not log.errors
    problem = replace(
        problem,
        scenarios=read_variants(reading, problem, schema.SCENARIOS),
        periods=read_variants(reading, problem, schema.PERIODS),
        uncertain_inputs=read_doubts(reading, problem),
    )
    if is_sound:
        check_changes(problem, log)
        warn_of_implausible(problem, typed_usage, log)
    return problem
