"""Turns an Excel Solver model into a filled template."""

import io
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import openpyxl

from mixsheet.i18n import _, exact, listed
from mixsheet.inputs import reader
from mixsheet.inputs.cells import damaged
from mixsheet.inputs.formats import book_in, read_bytes
from mixsheet.inputs.formats.xlsx import Xlsx
from mixsheet.inputs.solver_import.conversion import Conversion
from mixsheet.inputs.solver_import.formulas import Tracer, cannot_import
from mixsheet.inputs.solver_import.stored import Model, read_model, solver_names
from mixsheet.inputs.template import workbook
from mixsheet.inputs.text.names import fold, text_of
from mixsheet.messages import NOWHERE, Cell, Code, InputError, Log, Message, refusal


def import_model(path: Path, sheet: str | None = None) -> tuple[bytes, list[Message]]:
    """The filled template, and what the user should know of it."""
    tracer, models = _load(path)
    sheet, log = _chosen(list(models), sheet), Log()
    try:
        model = read_model(tracer, sheet, models[sheet], log)
    except InputError:
        raise
    except RecursionError:
        raise cannot_import(Cell(sheet), _("its formulas are nested too deeply to follow")) from None
    except (ValueError, TypeError, IndexError, ArithmeticError) as error:
        raise cannot_import(
            Cell(sheet), _("its stored settings cannot be read; open Solver, check the model and save it")
        ) from error
    goal = model.objective_place
    if tracer.trust_saved and isinstance(saved := tracer.saved.get(goal), int | float):
        log.note(
            Code.IMPORTED,
            goal.cell,
            _("At the saved quantities the import gives the saved objective, {}.", exact(saved)),
        )
    else:
        log.warning(
            Code.NOT_CALCULATED,
            goal.cell,
            _("The workbook holds no calculated objective, so the import could not be checked against it."),
        )
    # A label such as "Total" could be misread in the template. Addresses cannot.
    for use_labels in (True, False):
        conversion = Conversion(tracer, model, use_labels)
        filling = conversion.filling(path.name, log)
        content = workbook.render(filling)
        if _reads_back(content, filling, model, conversion.kept):
            return content, log.messages()
    raise cannot_import(goal.cell, _("its numbers are beyond what the template holds"))


def _load(path: Path) -> tuple[Tracer, dict[str, dict[str, str]]]:
    content = read_bytes(path)
    try:
        if not isinstance(book := book_in(content, path.suffix), Xlsx):
            raise refusal(
                Code.NOT_A_WORKBOOK,
                NOWHERE,
                _("A Solver model is read from .xlsx or .xlsm. Open the file in Excel and save it as .xlsx."),
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            books: list[Any] = [
                openpyxl.load_workbook(io.BytesIO(content), data_only=only, keep_links=False) for only in (False, True)
            ]
        tracer = Tracer(books[0], books[1], trust_saved=not book.never_calculated)
    except InputError:
        raise
    except Exception as error:
        raise damaged() from error
    stored = {sheet.title: solver_names(sheet) for sheet in books[0].worksheets}
    return tracer, {title: names for title, names in stored.items() if names.get("adj") or names.get("opt")}


def _chosen(sheets: list[str], wanted: str | None) -> str:
    if not sheets:
        raise refusal(
            Code.NO_MODEL,
            NOWHERE,
            _("This workbook holds no Solver model. Set one up under Data, Solver, and save the workbook."),
        )
    matching = [sheet for sheet in sheets if wanted is None or fold(text_of(sheet)) == fold(text_of(wanted))]
    if len(matching) == 1 or wanted in matching:
        return wanted if wanted in matching and wanted else matching[0]
    opening = (
        _("This workbook holds several Solver models.")
        if wanted is None
        else _("There is no Solver model on a sheet “{}”.", wanted)
    )
    choice = _("Choose one with --sheet. The sheets with a model: {}.", listed([f"“{sheet}”" for sheet in sheets], 100))
    raise refusal(Code.CHOOSE_SHEET, NOWHERE, f"{opening} {choice}")


def _reads_back(content: bytes, filling: workbook.Filling, model: Model, kept: list[int]) -> bool:
    """Whether the template, read as any input is, holds every row, every amount and the original's margins."""
    with suppress(InputError):
        problem = reader.read_book(book_in(content, ".xlsx"), Path("import.xlsx"), None, None)
        products, resources = filling.sheets["products"], filling.sheets["resources"]
        amounts = sum(isinstance(key, tuple) and bool(value) for entry in products for key, value in entry.items())
        if (len(problem.products), len(problem.resources), len(problem.usage.amount)) == (
            len(products),
            len(resources),
            amounts,
        ):
            margins = [model.objective.terms.get(at, 0.0) for at in kept]
            return all(abs(read - own) <= 1e-9 * (1 + abs(own)) for read, own in zip(problem.products.margin, margins))
    return False
