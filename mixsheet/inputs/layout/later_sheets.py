"""Some sheets came with a later format, such as Markets. A user's own sheet of such a name must stay their own."""

from collections.abc import Iterable
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from mixsheet.i18n import _, listed
from mixsheet.inputs import cells
from mixsheet.inputs.cells import Grid
from mixsheet.inputs.context import recogniser
from mixsheet.inputs.formats import InputBook
from mixsheet.inputs.layout.filling import named_from_above
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.sheet_names import bare_sheet_name, is_set_aside, resemblance
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import Table, find_header
from mixsheet.inputs.references import is_all
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import NameIndex, contains, normalise, split_unit, texts_of
from mixsheet.inputs.units.unit import is_unit
from mixsheet.inputs.workbook_format import Origin
from mixsheet.messages import Cell, Code, InputError, Log
from mixsheet.problem import schema
from mixsheet.problem.schema import Column, Sheet

# By the key of each sheet: the column that tells a product's rows apart.
LABEL_KEYS = {
    schema.ROUTES.key: "route",
    schema.COMPONENTS.key: "component",
    schema.MARKETS.key: "market",
    schema.PRICE_POINTS.key: "price",
}
LATER_SHEETS = (*schema.SUPPLY_SHEETS, schema.PRICE_POINTS)
_NAMES = Glossary(LATER_SHEETS)
# What the trade also calls each sheet, normalised. A sheet of such a name is never read.
_TRADE_NAMES = {
    schema.ROUTES.key: ("routing", "routings", "rotas"),
    schema.COMPONENTS.key: ("bom", "billofmaterials", "billsofmaterials", "listademateriais", "fichatecnica"),
    schema.MARKETS.key: ("channels", "saleschannels", "canais", "canaisdevenda", "canaisdevendas"),
    schema.PRICE_POINTS.key: ("priceoptions", "pricingoptions", "pontosdepreco", "pontosdeprecos"),
}


class Owner(Enum):
    """Whose a sheet is. All but the first are the user's, for the reason given."""

    OURS = auto()
    UNRELATED = auto()  # nothing but its name is like ours
    LACKS_HEADINGS = auto()
    NO_FIGURES = auto()  # it has the two columns of names, and none that says what they mean
    UNKNOWN_NAMES = auto()
    OTHER_NAME = auto()  # only its name is not ours: "Market", "Our routes"
    OTHER_WORDS = auto()  # it has our figures, under another name and heading: "Channels" with a column "Channel"


class Claim(NamedTuple):
    """A sheet of the workbook that is named like one of the later sheets."""

    name: str
    sheet: Sheet
    owner: Owner
    grid: Grid | None = None  # only if it is ours
    has_rows: bool = False
    unknown_names: tuple[str, ...] = ()  # that are not on Products, if that is why it is not ours
    suggestion: str | None = None  # the product that the first of them may be a slip for
    lacking: tuple[Column, ...] = ()  # the headings that it must have and has not, if that is why it is not ours
    stand_in: Header | None = None  # the only column that could be the only one lacking


def claims_in(book: InputBook, grids: dict[str, Grid], origin: Origin) -> list[Claim]:
    """Judge each sheet that is named like a later one. `grids` are the sheets of the first format."""
    judge = _Judge(book, grids, origin)
    taken = {grid.name for grid in grids.values()}
    claims = []
    for sheet in LATER_SHEETS:
        names = [name for name in book.sheet_names if name not in taken]
        proper = [judge.claim(name, sheet) for name in names if _is_named_as(name, sheet)]
        claims += proper
        if any(claim.has_rows for claim in proper):
            continue
        for name in names:
            if _is_named_as(name, sheet) or is_set_aside(name):
                continue
            has_trade_name = normalise(bare_sheet_name(name)) in _TRADE_NAMES[sheet.key]
            if (has_trade_name or resemblance(name, sheet)) and judge.claim(name, sheet).has_rows:
                claims.append(Claim(name, sheet, Owner.OTHER_NAME))
            elif has_trade_name and judge.has_our_figures(name, sheet):
                claims.append(Claim(name, sheet, Owner.OTHER_WORDS))
    return claims


def _is_named_as(name: str, sheet: Sheet) -> bool:
    """True for "3. Routes" and "Routes (min)", but not for "Routes (2019)"."""
    match = _NAMES.match(bare_sheet_name(name))
    if match is None or match.term is not sheet:
        return False
    return not match.unit or (is_unit(match.unit) and not match.unit.isdecimal())


def list_table(grid: Grid | None, sheet: Sheet) -> Table | None:
    """A first look at a later sheet: its table with a product on every row; None without both columns of names."""
    if grid is None or not grid.cells.size:
        return None
    table = find_header(grid, recogniser(sheet), "name")
    if table is None or LABEL_KEYS[sheet.key] not in table.known:
        return None
    return named_from_above(table, "name")


def list_has_rows(grid: Grid | None, sheet: Sheet) -> bool:
    """Whether a later sheet is in use. The template's, with only its headings, is not."""
    table = list_table(grid, sheet)
    return table is not None and len(table) > 0


def names_in(table: Table, sheet: Sheet, key: str) -> list[str]:
    """One column of a `list_table`, on the rows that have both their names and are no totals."""
    label_key = LABEL_KEYS[sheet.key]
    if table.known[label_key].column < table.known["name"].column:
        table = named_from_above(table, label_key)
    products = _texts(table, "name")
    labels = _texts(table, label_key)
    no_names = {name for name in {*products, *labels} if "tota" in name.lower() and is_total(name)} | {""}
    rows = zip(_texts(table, key), products, labels)
    return [name for name, product, label in rows if product not in no_names and label not in no_names]


def _texts(table: Table, key: str) -> list[str]:
    return texts_of(table.values(table.known[key]).tolist())


def _with_lacking_headings(claim: Claim, grid: Grid) -> Claim:
    """The claim with the headings that the sheet needs and lacks, so that the advice asks for no others."""
    sheet = claim.sheet
    table = find_header(grid, recogniser(sheet), "name")
    if table is None:
        return claim
    needed = [LABEL_KEYS[sheet.key]]
    if sheet is schema.PRICE_POINTS:
        needed.append("max_sales")
    lacking = tuple(sheet[key] for key in needed if key not in table.known)
    if len(lacking) != 1:
        return claim._replace(lacking=lacking)
    unread = [header for header in table.others if header.text and table.is_used(header)]
    alike = [header for header in unread if table.has_numbers(header) == lacking[0].numeric]
    return claim._replace(lacking=lacking, stand_in=alike[0] if len(alike) == 1 else None)


class _Judge:
    """Tells whose a sheet is from its headings and its names."""

    def __init__(self, book: InputBook, grids: dict[str, Grid], origin: Origin) -> None:
        self._book = book
        self._grids = grids
        self._origin = origin

    def claim(self, name: str, sheet: Sheet) -> Claim:
        """The verdict on the sheet with this name."""
        is_from_template = bool(self._origin.sheet) and self._origin.format >= sheet.since
        try:
            grid = self._book.grid(name, cells.MAX_USAGE)
        except InputError:  # the user's own sheet must not stop the run
            if is_from_template and _is_named_as(name, sheet):
                raise
            return Claim(name, sheet, Owner.LACKS_HEADINGS)

        table = list_table(grid, sheet)
        if table is None:
            is_meant = grid.cells.size and (is_from_template or self._names_products(grid, sheet))
            if not is_meant:
                return Claim(name, sheet, Owner.UNRELATED)
            return _with_lacking_headings(Claim(name, sheet, Owner.LACKS_HEADINGS), grid)
        owner = Owner.OURS
        if not is_from_template:
            owner = self._owner(table, sheet)
        if owner == Owner.UNKNOWN_NAMES:
            unknown = self._unknown_names(table, sheet)
            suggestion = self._products.suggestion(unknown[0]) if unknown else None
            return Claim(name, sheet, owner, unknown_names=unknown, suggestion=suggestion)
        if owner == Owner.NO_FIGURES:
            return _with_lacking_headings(Claim(name, sheet, owner), grid)
        if owner != Owner.OURS:
            return Claim(name, sheet, owner)
        return Claim(name, sheet, owner, grid, has_rows=len(table) > 0)

    def has_our_figures(self, name: str, sheet: Sheet) -> bool:
        """Whether the sheet lists known products under one of our headings for numbers, but lacks a column of names."""
        try:
            grid = self._book.grid(name, cells.MAX_USAGE)
        except InputError:  # the user's own sheet must not stop the run
            return False
        if not grid.cells.size or list_table(grid, sheet) is not None:
            return False
        table = find_header(grid, recogniser(sheet), "name")
        if table is None or not any(sheet[key].numeric for key in table.known):
            return False
        return self._names_products(grid, sheet)

    def _unknown_names(self, table: Table, sheet: Sheet) -> tuple[str, ...]:
        names = names_in(table, sheet, "name")
        if sheet is schema.COMPONENTS:
            names += names_in(table, sheet, "component")
        return tuple(name for name in dict.fromkeys(names) if not self._products.has(name))

    def _owner(self, table: Table, sheet: Sheet) -> Owner:
        if not len(table):
            return Owner.UNRELATED
        if not self._has_meaning(table, sheet):
            return Owner.NO_FIGURES
        names = names_in(table, sheet, "name")
        if sheet is schema.COMPONENTS:
            # A list of ingredients that are not on Products is the user's own, however well its products are known.
            components = names_in(table, sheet, "component")
            if 2 * self._count_known(components) < len(components):
                return Owner.UNKNOWN_NAMES
            names += components
        if 2 * self._count_known(names) <= len(names):
            return Owner.UNKNOWN_NAMES
        return Owner.OURS

    def _has_meaning(self, table: Table, sheet: Sheet) -> bool:
        """Whether a heading says what the rows are for. The routes of a blend may differ only on Components."""
        if sheet is schema.PRICE_POINTS:
            return "max_sales" in table.known  # without it, this is a price list
        if any(sheet[key].numeric for key in table.known):
            return True
        if sheet is not schema.ROUTES:
            return False
        headings = [header.text for header in table.others]
        if any(contains(heading, resource) for heading in headings for resource in self._resources):
            return True
        return self._components_name_routes()

    def _components_name_routes(self) -> bool:
        for name in self._book.sheet_names:
            if not _is_named_as(name, schema.COMPONENTS):
                continue
            table = list_table(self.claim(name, schema.COMPONENTS).grid, schema.COMPONENTS)
            if table is not None and "route" in table.known and table.is_used(table.known["route"]):
                return True
        return False

    def _names_products(self, grid: Grid, sheet: Sheet) -> bool:
        """Whether the sheet lists known products with figures, as one does whose heading is "Channel" or "Part"."""
        table = find_header(grid, recogniser(sheet), "name", nameless=True)
        if table is None or not any(map(table.has_numbers, table.headers)):
            return False
        names = [name for name in _texts(table, "name") if name]
        return 2 * self._count_known(names) > len(names)

    def _count_known(self, names: list[str]) -> int:
        known = set(filter(self._products.has, set(names)))
        return sum(name in known for name in names)

    @cached_property
    def _products(self) -> NameIndex:
        return NameIndex(self._names_on(schema.PRODUCTS))

    @cached_property
    def _resources(self) -> list[str]:
        return [split_unit(name).name for name in self._names_on(schema.RESOURCES)]

    def _names_on(self, sheet: Sheet) -> list[str]:
        grid = self._grids.get(sheet.key)
        if grid is None or not grid.cells.size:
            return []
        table = find_header(grid, recogniser(sheet), "name", nameless=True)
        if table is None:
            return []
        return [name for name in dict.fromkeys(_texts(table, "name")) if name]


def report_claims(claims: Iterable[Claim], origin: Origin, log: Log) -> set[str]:
    """Warn of each sheet that may have been judged wrongly, and give their names."""
    reported = set()
    for claim in claims:
        text = _doubt(claim, origin)
        if text:
            cell = Cell(claim.name) if claim.stand_in is None else claim.stand_in.cell
            log.warning(Code.OWN_SHEET, cell, text)
            reported.add(claim.name)
    return reported


def _doubt(claim: Claim, origin: Origin) -> str:
    """What the user should know of the verdict; "" if nothing."""
    sheet = claim.sheet
    if claim.has_rows and origin.format < sheet.since:
        return _(
            "The sheet “{sheet}” was read as part of the plan, though this workbook comes from a template that had no "
            "such sheet. If it is only for you, put “old” in its name. If it should count, delete the sheet “{start}”.",
            sheet=claim.name,
            start=origin.sheet,
        )
    if claim.owner in (Owner.OURS, Owner.UNRELATED):
        return ""

    if claim.owner == Owner.OTHER_NAME:
        advice = _("If it should count, name it “{name}”.", name=sheet.label)
    elif claim.owner == Owner.UNKNOWN_NAMES:
        advice = _advice_on_names(claim)
    elif claim.stand_in is not None:
        advice = _(
            "If it should count, it needs a column headed {column}: if “{heading}” is that, rename it.",
            column=claim.lacking[0].label,
            heading=claim.stand_in.text,
        )
    elif sheet is schema.PRICE_POINTS and claim.owner != Owner.OTHER_WORDS:
        lacking = claim.lacking or [sheet[key] for key in ("name", "price", "max_sales")]
        advice = _(
            "If it should count, add the headings that it lacks: {columns}.",
            columns=listed([column.label for column in lacking]),
        )
    elif sheet is schema.PRICE_POINTS:
        advice = _(
            "If it should count, name it “{name}”, with the headings Product, Price and Max sales.", name=sheet.label
        )
    elif claim.owner == Owner.OTHER_WORDS:
        advice = _(
            "If it should count, name it “{name}”, and head its columns of names {columns}.",
            name=sheet.label,
            columns=_headings_of_names(sheet),
        )
    elif claim.owner == Owner.NO_FIGURES:
        headings = [column.label for column in sheet.columns if column.numeric]
        if sheet is schema.ROUTES:
            headings.append(schema.PLACEHOLDERS["products"].label)
        columns = listed(headings, len(headings))
        advice = _("If it should count, give it at least one of these headings: {columns}.", columns=columns)
    else:
        advice = _("If it should count, head its columns of names {columns}.", columns=_headings_of_names(sheet))
    fault = _("The sheet “{sheet}” was left alone, as your own.", sheet=claim.name)
    return " ".join([fault, advice, _("If it is only for you, put “old” in its name.")])


def _headings_of_names(sheet: Sheet) -> str:
    return listed([sheet["name"].label, sheet[LABEL_KEYS[sheet.key]].label])


def _advice_on_names(claim: Claim) -> str:
    """The names that Products lacks, and the likeliest mend."""
    unknown = claim.unknown_names
    if not unknown:
        return _("If it should count, fill in {columns} on each line.", columns=_headings_of_names(claim.sheet))
    fault = _(
        "Too few of its names are on Products, which lacks {names}.", names=listed([f"“{name}”" for name in unknown])
    )
    if any(map(is_all, unknown)):
        advice = _("If it should count, give each product a line of its own.")
    elif claim.suggestion:
        advice = _("If it should count, type them as they are there, such as “{name}”.", name=claim.suggestion)
    elif claim.sheet is schema.COMPONENTS:
        advice = _("If it should count, give each a row there; a material needs only a Buy-in price.")
    else:
        advice = _("If it should count, correct them, or add them there.")
    return f"{fault} {advice}"
