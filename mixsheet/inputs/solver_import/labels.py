"""What the cells around a Solver model say: the names of products and limits, and the prices."""

import re
from collections.abc import Iterator, Sequence

from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.formulas import Place
from mixsheet.inputs.text.names import fold, text_of

REACH = 25
Saved = dict[Place, object]
_SYMBOL = re.compile(r"[a-z]\W?\d*")
_NAMES_PRODUCTS = re.compile(r"\b(product|produto|produit|item|model|modelo|sku|code)s?\b")
_PRICE = re.compile(r"\b(price|preco|prix|precio|revenue|receita)s?\b")
_COST = re.compile(r"\b(cost|custo|cout|costo|coste)s?\b")


def _word(value: object) -> str:
    text = text_of(value).strip(" :") if isinstance(value, str) else ""
    return text[:60] if re.search(r"[^\W\d]", text) and not text.startswith("#") else ""


def _shifted(place: Place, down: int, right: int) -> Place:
    return Place(place.sheet, place.row + down, place.column + right)


def beside(saved: Saved, place: Place, above: bool = False) -> str:
    """The nearest words to the left, or above. A bare unit or symbol yields to a fuller label behind it."""
    steps = range(1, REACH)
    words = [word for step in steps if (word := _word(saved.get(_shifted(place, -step * above, -step * (not above)))))]
    return next((word for word in words[:2] if len(word) > 3), words[0] if words else "")


def line_names(saved: Saved, line: Sequence[Place]) -> list[str]:
    """A name for each cell of a row or column, from the nearest parallel line of distinct labels."""
    if len(line) == 1:
        left, top = _word(saved.get(_shifted(line[0], 0, -1))), _word(saved.get(_shifted(line[0], -1, 0)))
        return [left or top or beside(saved, line[0])]
    across, fallback = line[0].row == line[1].row, [""] * len(line)
    for step in sorted(range(-REACH, 4), key=lambda step: abs(step) * (1 if step < 0 else 1.5)):
        cells = [_shifted(place, step * across, step * (not across)) for place in line]
        words = [_word(saved.get(cell)) for cell in cells]
        heading = beside(saved, cells[0], above=not across)
        if step and not any(words) and _NAMES_PRODUCTS.fullmatch(fold(heading)):
            words = [f"{heading} {text_of(saved[cell])}" if cell in saved else "" for cell in cells]
        if step and all(words) and len(set(words)) == len(words):
            if not all(_SYMBOL.fullmatch(fold(word)) for word in words) or max(map(len, words)) == 1:
                return words
            fallback = words if not any(fallback) else fallback  # X1, X2: real names may stand behind them
        if any(fallback) and abs(step) > 4:
            break
    return fallback


def area_names(saved: Saved, area: Objects) -> list[str]:
    if 1 in area.shape:
        return line_names(saved, list(area.ravel()))
    rows, columns = line_names(saved, list(area[:, 0])), line_names(saved, list(area[0]))
    return [f"{row}, {column}" if row and column else "" for row in rows for column in columns]


def _lines(saved: Saved, words: re.Pattern[str], line: Sequence[Place]) -> Iterator[list[Place]]:
    """Runs of cells as long as the decision line, each after a label with one of these words."""
    for place, value in saved.items():
        if isinstance(value, str) and words.search(fold(value)):
            yield [Place(place.sheet, place.row, own.column) for own in line]
            yield [Place(place.sheet, own.row, place.column) for own in line]
            yield [_shifted(place, 0, step + 1) for step in range(len(line))]
            yield [_shifted(place, step + 1, 0) for step in range(len(line))]


def prices(
    saved: Saved, line: Sequence[Place], margins: Sequence[float], behind_objective: set[Place]
) -> list[Place] | None:
    """The cells that plainly hold the prices: less a line of costs, or inside the objective, they give the margins."""

    def numbers(cells: list[Place]) -> list[float] | None:
        values = [value for cell in dict.fromkeys(cells) if isinstance(value := saved.get(cell), int | float)]
        return values if len(values) == len(line) else None

    costs = [values for cells in _lines(saved, _COST, line) if (values := numbers(cells))]
    likely = []
    for cells in _lines(saved, _PRICE, line):
        values = numbers(cells)
        if (
            values
            and all(price >= max(margin, 0) for price, margin in zip(values, margins))
            and values != list(margins)
        ):
            if any(all(abs(p - c - m) <= 1e-9 * p for p, c, m in zip(values, cost, margins)) for cost in costs):
                return cells
            aligned = all(cell.column == own.column for cell, own in zip(cells, line)) or all(
                cell.row == own.row for cell, own in zip(cells, line)
            )
            if aligned and cells not in likely and behind_objective.issuperset(cells):
                likely.append(cells)
    return likely[0] if len(likely) == 1 else None
