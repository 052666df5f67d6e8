"""Which sheets of a workbook are ours, what their names add, and whether any other was meant to be read."""

import re

from mixsheet.i18n import _, listed
from mixsheet.inputs import cells
from mixsheet.inputs.cells import Grid
from mixsheet.inputs.context import Reading
from mixsheet.inputs.formats import Book
from mixsheet.inputs.layout.tables import is_number
from mixsheet.inputs.sheets import settings
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import contains, fold, near_miss, normalise, readings, text_of
from mixsheet.messages import NOWHERE, Cell, Code, InputError, Log
from mixsheet.problem import schema

SHEETS = Glossary(schema.SHEETS)
OUR_OTHER_SHEETS = {"starthere", "comeceaqui", "importedfrom", "origem"}
HEADINGS_WITHIN = 10  # rows
_SET_ASIDE = re.compile(
    r"\b(?:old|previous|backup|bak|copy|draft|unused|archived?|antig[oa]s?|anterior|copia|rascunho)\b"
)
_YEAR = re.compile(r"\b20\d\d\b")


def sheet_names(book: Book) -> dict[str, list[str]]:
    """The sheet to read for each of ours, and any that claim the place equally."""
    claims: dict[str, list[tuple[int, str]]] = {}
    for name in book.sheet_names:
        if found := SHEETS.match(re.sub(r"^[\d\W_]+", "", text_of(name))):
            claims.setdefault(found.term.key, []).append((bool(found.rank) + 2 * bool(found.unit), name))
    return {key: [name for rank, name in claim if rank == min(claim)[0]] for key, claim in claims.items()}


def resembles(name: str, sheet: schema.Sheet) -> str | None:
    if near_miss(name, (sheet.en, sheet.pt)):
        return "slip"
    return "contains" if contains(name, sheet.en) or contains(name, sheet.pt) else None


def check_sheets(book: Book, names: dict[str, list[str]], reading: Reading) -> None:
    log = reading.log
    for first, *others in names.values():
        _heed_brackets(first, reading)
        for other in others:
            text = _("The sheets “{}” and “{}” stand for the same thing. Rename or remove one.", first, other)
            log.error(Code.DUPLICATE, Cell(other), text)
    read = {name for claim in names.values() for name in claim}
    own = []
    for name in book.sheet_names:
        if name in read or normalise(name) in OUR_OTHER_SHEETS:
            continue
        reading.inputs.leave_out(Cell(name), name, _("A sheet of your own"))
        if not (_reports_near_miss(name, names, log) or _reports_sequel(book, name, reading)):
            own.append(f"“{name}”")
    if own:
        log.note(Code.OWN_SHEET, NOWHERE, _("Sheets left alone, as your own: {}.", listed(own, 10)))


def _heed_brackets(name: str, reading: Reading) -> None:
    """ "Usage (min)" and "Tiers (old)" are read as Usage and Tiers."""
    bracketed = readings(text_of(name))[-1][1]
    if bracketed:
        reading.quantities.remarks.read(name, Cell(name))
    if _SET_ASIDE.search(fold(bracketed)):
        text = _("The sheet “{}” was read like the rest. Move it to another workbook if it should not count.", name)
        reading.log.warning(Code.OWN_SHEET, Cell(name), text)


def _reports_near_miss(name: str, names: dict[str, list[str]], log: Log) -> bool:
    for sheet in schema.SHEETS:
        if sheet.key not in names and (how := resembles(name, sheet)):
            text = _(
                "Is the sheet “{}” meant to be “{}”? It is not read under this name. Rename it either way.",
                name,
                sheet.label,
            )
            report = log.error if how == "slip" or sheet is schema.RESOURCES else log.warning
            report(Code.NEAR_MISS, Cell(name), text)
            return True
    return False


def _reports_sequel(book: Book, name: str, reading: Reading) -> bool:
    """ "Products 2", with the headings of Products, most likely goes on with its list."""
    if _SET_ASIDE.search(fold(name)) or _YEAR.search(name):
        return False
    for sheet in schema.SHEETS:
        grid = reading.grid(sheet)
        if grid is not None and resembles(name, sheet) and _shares_headings(book, name, grid):
            text = _(
                "The sheet “{}” has the headings of “{}”, but is not read. Move its rows there if they should count, "
                "or add “old” to its name if not.",
                name,
                grid.name,
            )
            reading.log.warning(Code.OWN_SHEET, Cell(name), text)
            return True
    return False


def _shares_headings(book: Book, name: str, grid: Grid) -> bool:
    try:
        other = book.grid(name, cells.MAX_PRODUCTS)
    except InputError:  # the user's own sheet must not stop the run
        return False
    return not _rows_of_words(other).isdisjoint(_rows_of_words(grid))


def _rows_of_words(grid: Grid) -> set[frozenset[str]]:
    rows = (row for row in grid.cells[:HEADINGS_WITHIN].tolist() if not any(map(is_number, row)))
    words = (frozenset(normalise(text_of(cell)) for cell in row if cell is not None) for row in rows)
    return {row for row in words if len(row) > 1}


def warn_of_fixed_costs_sheet(book: Book, log: Log) -> None:
    for name in book.sheet_names:
        if settings.GLOSSARY.key(text_of(name)) == "fixed_costs":
            text = _("The sheet “{}” is not read, and no fixed costs were given. Type them on Settings.", name)
            log.warning(Code.OWN_SHEET, Cell(name), text)
