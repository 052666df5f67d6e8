"""Turns an Excel Solver model into a filled template.

`stored` reads the model from the sheet's hidden names. `tracer` follows its formulas back to the decision cells, which
gives linear expressions. `conversion` lays those out as products and resources. The filled template is then read
as any input is, to check that it says what the model said.
"""

import io
import warnings
from pathlib import Path
from typing import Any

import openpyxl

from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _, exact, listed
from mixsheet.inputs import reader
from mixsheet.inputs.cells import damaged
from mixsheet.inputs.formats import book_in, read_bytes
from mixsheet.inputs.formats.xlsx import Xlsx
from mixsheet.inputs.solver_import.conversion import ModelConverter
from mixsheet.inputs.solver_import.errors import cannot_import
from mixsheet.inputs.solver_import.model import ImportedModel
from mixsheet.inputs.solver_import.stored import SolverNames, read_model, solver_names
from mixsheet.inputs.solver_import.tracer import FormulaTracer
from mixsheet.inputs.template import workbook
from mixsheet.inputs.template.filling import Entry, Filling
from mixsheet.inputs.text.names import fold, text_of
from mixsheet.messages import NOWHERE, Cell, Code, InputError, Log, Message, refusal

MAX_SHEETS_LISTED = 100


def import_model(path: Path, sheet: str | None = None) -> tuple[bytes, list[Message]]:
    """The filled template, and what the user should know of it. `sheet` chooses among several models."""
    tracer, names_by_sheet = _load(path)
    sheet = _choose_sheet(list(names_by_sheet), sheet)
    log = Log()
    model = _read_or_refuse(tracer, sheet, names_by_sheet[sheet], log)
    _report_check_of_objective(tracer, model, log)

    # A label such as "Total" could be misread in the template. Addresses cannot.
    for use_labels in (True, False):
        conversion = ModelConverter(tracer, model, use_labels)
        filling = conversion.filling(path.name, log)
        content = workbook.render(filling)
        margins = [model.margin(product) for product in conversion.products]
        if _reads_back(content, filling, margins):
            return content, log.messages()
    raise cannot_import(model.objective_place.cell, _("its numbers are beyond what the template holds"))


def _load(path: Path) -> tuple[FormulaTracer, dict[str, SolverNames]]:
    """A tracer for the workbook, and Solver's names on each sheet that has a model."""
    content = read_bytes(path)
    try:
        book = book_in(content, path.suffix)
        if not isinstance(book, Xlsx):
            text = _("A Solver model is read from .xlsx or .xlsm. Open the file in Excel and save it as .xlsx.")
            raise refusal(Code.NOT_A_WORKBOOK, NOWHERE, text)
        formula_book = _openpyxl_book(content, data_only=False)
        value_book = _openpyxl_book(content, data_only=True)
        tracer = FormulaTracer(formula_book, value_book, trust_saved=not book.never_calculated)
    except InputError:
        raise
    except Exception as error:
        raise damaged() from error

    names_by_sheet = {}
    for sheet in formula_book.worksheets:
        names = solver_names(sheet)
        # Other sheets, such as Solver's own reports, may hold its options without a model.
        if names.get("adj") or names.get("opt"):
            names_by_sheet[sheet.title] = names
    return tracer, names_by_sheet


def _openpyxl_book(content: bytes, data_only: bool) -> Any:
    """openpyxl loads a workbook with its formulas or with their saved values, never with both."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it warns of each feature that it skips
        return openpyxl.load_workbook(io.BytesIO(content), data_only=data_only, keep_links=False)


def _choose_sheet(sheets: list[str], wanted: str | None) -> str:
    """The one of these sheets that the user named, in any case, or the only one if they named none."""
    if not sheets:
        text = _("This workbook holds no Solver model. Set one up under Data, Solver, and save the workbook.")
        raise refusal(Code.NO_MODEL, NOWHERE, text)

    if wanted is None:
        matching = sheets
        fault = _("This workbook holds several Solver models.")
    elif wanted in sheets:
        return wanted
    else:
        matching = [sheet for sheet in sheets if fold(text_of(sheet)) == fold(text_of(wanted))]
        fault = _("There is no Solver model on a sheet “{sheet}”.", sheet=wanted)
    if len(matching) == 1:
        return matching[0]

    quoted = [f"“{sheet}”" for sheet in sheets]
    advice = _("Choose one with --sheet. The sheets with a model: {sheets}.", sheets=listed(quoted, MAX_SHEETS_LISTED))
    raise refusal(Code.CHOOSE_SHEET, NOWHERE, f"{fault} {advice}")


def _read_or_refuse(tracer: FormulaTracer, sheet: str, names: SolverNames, log: Log) -> ImportedModel:
    """The model. The names may hold any text, so a failure to make sense of them is a fault of the input."""
    try:
        return read_model(tracer, sheet, names, log)
    except InputError:
        raise
    except RecursionError:
        raise cannot_import(Cell(sheet), _("its formulas are nested too deeply to follow")) from None
    except (ValueError, TypeError, IndexError, ArithmeticError) as error:
        reason = _("its stored settings cannot be read; open Solver, check the model and save it")
        raise cannot_import(Cell(sheet), reason) from error


def _report_check_of_objective(tracer: FormulaTracer, model: ImportedModel, log: Log) -> None:
    """Say whether there was a saved objective to check against. One that differs has been refused by now."""
    cell = model.objective_place.cell
    saved = tracer.saved.get(model.objective_place)
    if tracer.trust_saved and isinstance(saved, int | float):
        text = _("At the saved quantities the import gives the saved objective, {objective}.", objective=exact(saved))
        log.note(Code.IMPORTED, cell, text)
    else:
        text = _("The workbook holds no calculated objective, so the import could not be checked against it.")
        log.warning(Code.NOT_CALCULATED, cell, text)


def _reads_back(content: bytes, filling: Filling, margins: list[float]) -> bool:
    """Whether the template, read as any input is, holds every row, every amount and the original's margins."""
    try:
        problem = reader.read_book(book_in(content, ".xlsx"), Path("import.xlsx"), None, None)
    except InputError:
        return False
    products = filling.sheets["products"]
    has_every_entry = (
        len(problem.products) == len(products)
        and len(problem.resources) == len(filling.sheets["resources"])
        and len(problem.usage.amount) == _count_amounts(products)
    )
    if not has_every_entry:
        return False
    margins_read = problem.products.margin
    return all(abs(read - margin) <= ROUNDING * (1 + abs(margin)) for read, margin in zip(margins_read, margins))


def _count_amounts(products: list[Entry]) -> int:
    """How many cells say that a product uses some of a resource."""
    count = 0
    for product in products:
        for column, amount in product.items():
            is_resource_column = isinstance(column, tuple)
            if is_resource_column and amount:
                count += 1
    return count
