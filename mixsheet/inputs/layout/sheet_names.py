"""Which sheets of a workbook are ours, what their names add, and whether any other was meant to be read."""

import re
from enum import Enum, auto
from typing import NamedTuple

from mixsheet.i18n import _, listed
from mixsheet.inputs import cells
from mixsheet.inputs.cells import Grid
from mixsheet.inputs.context import Reading
from mixsheet.inputs.formats import InputBook
from mixsheet.inputs.layout.figures import is_number
from mixsheet.inputs.sheets import setting_entries
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import contains, fold, near_miss, normalise, readings, text_of
from mixsheet.messages import NOWHERE, Cell, Code, InputError, Log
from mixsheet.problem import schema

# The later sheets are ours only by what they hold, which `later_sheets` judges.
FIRST_SHEETS = tuple(sheet for sheet in schema.SHEETS if sheet.since == schema.FIRST_FORMAT)
SHEETS = Glossary(FIRST_SHEETS)
OUR_OTHER_SHEETS = {"starthere", "comeceaqui", "importedfrom", "origem"}  # written by mixsheet, but never read
MAX_HEADING_DEPTH = 10  # the rows in which two sheets' headings are compared
MAX_LISTED_SHEETS = 10  # in one note

# The "1. " of "1. Products".
_LEADING_NUMBER = re.compile(r"^[\d\W_]+")
# A word that marks a sheet as not in use: "Products old".
_SET_ASIDE = re.compile(
    r"\b(?:old|previous|backup|bak|copy|draft|unused|archived?|antig[oa]s?|anterior|copia|rascunho)\b"
)
# As in "Products 2025".
_YEAR = re.compile(r"\b20\d\d\b")


class Resemblance(Enum):
    """How a sheet's name is like one of ours."""

    MISSPELT = auto()  # "Prodcuts"
    CONTAINS = auto()  # "Our products"


class _Claim(NamedTuple):
    """A sheet whose name stands for one of ours."""

    name: str
    has_brackets: bool
    is_synonym: bool

    @property
    def rank(self) -> tuple[bool, bool]:
        """The lowest wins: "Products", then "Items", then "Products (old)", then "Items (old)"."""
        return self.has_brackets, self.is_synonym


def sheet_names(book: InputBook) -> dict[str, list[str]]:
    """By the key of each of our sheets: the name of the sheet to read, and then any with an equal claim."""
    claims_by_key: dict[str, list[_Claim]] = {}
    for name in book.sheet_names:
        match = SHEETS.match(bare_sheet_name(name))
        if match:
            claim = _Claim(name, has_brackets=bool(match.unit), is_synonym=bool(match.rank))
            claims_by_key.setdefault(match.term.key, []).append(claim)

    names = {}
    for key, claims in claims_by_key.items():
        best_rank = min(claim.rank for claim in claims)
        names[key] = [claim.name for claim in claims if claim.rank == best_rank]
    return names


def bare_sheet_name(name: str) -> str:
    """The name without the number that puts it in order: "Products" for "1. Products"."""
    return _LEADING_NUMBER.sub("", text_of(name))


def is_set_aside(name: str) -> bool:
    """Whether the name marks a sheet as not in use, as "Products old" and "Products 2025" do."""
    return bool(_SET_ASIDE.search(fold(name)) or _YEAR.search(name))


def resemblance(name: str, sheet: schema.Sheet) -> Resemblance | None:
    """How the name is like that of our sheet, in either language; None if it is not."""
    if near_miss(name, (sheet.en, sheet.pt)):
        return Resemblance.MISSPELT
    if contains(name, sheet.en) or contains(name, sheet.pt):
        return Resemblance.CONTAINS
    return None


def check_sheets(book: InputBook, names: dict[str, list[str]], reading: Reading, reported: set[str]) -> None:
    """Refuse two sheets that claim one place, and account for those not read, unless they are `reported` already.

    `names` is as `sheet_names` gives it.
    """
    claimed = set()
    for first, *rivals in names.values():
        claimed.update([first, *rivals])
        _check_brackets(first, reading)
        for rival in rivals:
            text = _(
                "The sheets “{first}” and “{second}” stand for the same thing. Rename or remove one.",
                first=first,
                second=rival,
            )
            reading.log.error(Code.DUPLICATE, Cell(rival), text)

    left_alone = []
    for name in book.sheet_names:
        if name in claimed or normalise(name) in OUR_OTHER_SHEETS:
            continue
        reading.inputs.leave_out(Cell(name), name, _("A sheet of your own"))
        if name in reported:
            continue
        is_reported = _report_near_miss(name, names, reading.log) or _report_continuation(book, name, reading)
        if not is_reported:
            left_alone.append(f"“{name}”")
    if left_alone:
        text = _("Sheets left alone, as your own: {names}.", names=listed(left_alone, MAX_LISTED_SHEETS))
        reading.log.note(Code.OWN_SHEET, NOWHERE, text)


def _check_brackets(name: str, reading: Reading) -> None:
    """Sheets such as "Usage (min)" and "Tiers (old)" are read as Usage and Tiers, which may not be what was meant."""
    _bare_name, bracketed = readings(text_of(name))[-1]
    if bracketed:
        reading.quantities.remarks.read(name, Cell(name))
    if _SET_ASIDE.search(fold(bracketed)):
        text = _(
            "The sheet “{sheet}” was read like the rest. Move it to another workbook if it should not count.",
            sheet=name,
        )
        reading.log.warning(Code.OWN_SHEET, Cell(name), text)


def _report_near_miss(name: str, names: dict[str, list[str]], log: Log) -> bool:
    """Report a name that is like one of our sheets that is absent. True if it was reported."""
    for sheet in FIRST_SHEETS:
        if sheet.key in names:
            continue
        likeness = resemblance(name, sheet)
        if likeness is None:
            continue
        text = _(
            "Is the sheet “{sheet}” meant to be “{suggestion}”? It is not read under this name. Rename it either way.",
            sheet=name,
            suggestion=sheet.label,
        )
        # Without Resources, the plan would ignore every capacity.
        if likeness == Resemblance.MISSPELT or sheet is schema.RESOURCES:
            log.error(Code.NEAR_MISS, Cell(name), text)
        else:
            log.warning(Code.NEAR_MISS, Cell(name), text)
        return True
    return False


def _report_continuation(book: InputBook, name: str, reading: Reading) -> bool:
    """Report a "Products 2" with the headings of Products, whose list it likely goes on with. True if reported."""
    if is_set_aside(name):
        return False
    for sheet in schema.SHEETS:
        grid = reading.grid(sheet)
        if grid is not None and resemblance(name, sheet) and _shares_headings(book, name, grid):
            text = _(
                "The sheet “{sheet}” has the headings of “{other_sheet}”, but is not read. Move its rows there if they "
                "should count, or add “old” to its name if not.",
                sheet=name,
                other_sheet=grid.name,
            )
            reading.log.warning(Code.OWN_SHEET, Cell(name), text)
            return True
    return False


def _shares_headings(book: InputBook, name: str, grid: Grid) -> bool:
    try:
        other = book.grid(name, cells.MAX_PRODUCTS)
    except InputError:  # the user's own sheet must not stop the run
        return False
    shared = _possible_headings(other) & _possible_headings(grid)
    return bool(shared)


def _possible_headings(grid: Grid) -> set[frozenset[str]]:
    """The texts of each row near the top that has several of them, and no number."""
    found = set()
    for row in grid.cells[:MAX_HEADING_DEPTH].tolist():
        if any(map(is_number, row)):
            continue
        texts = frozenset(normalise(text_of(cell)) for cell in row if cell is not None)
        if len(texts) > 1:
            found.add(texts)
    return found


def warn_of_fixed_costs_sheet(book: InputBook, log: Log) -> None:
    """For a workbook whose Settings give no fixed costs: warn of any sheet that is named after them."""
    for name in book.sheet_names:
        if setting_entries.GLOSSARY.key(text_of(name)) == "fixed_costs":
            text = _(
                "The sheet “{sheet}” is not read, and no fixed costs were given. Type them on Settings.", sheet=name
            )
            log.warning(Code.OWN_SHEET, Cell(name), text)
