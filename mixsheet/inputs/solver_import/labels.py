"""The names of products and limits, from the text in the cells around a Solver model.

A line is a run of cells in one row or in one column.
"""

import re
from collections.abc import Iterable, Sequence

from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.references import Place
from mixsheet.inputs.text.names import fold, text_of

# The value that the file holds for each filled cell.
Saved = dict[Place, object]

MAX_LABEL_LENGTH = 60  # characters
# How many cells away a label is looked for: above or to the left, and then below or to the right.
_REACH_BEFORE = 25
_REACH_AFTER = 3
# Labels are usually before their cells, so one that comes after them counts as this much further away.
_AFTER_PENALTY = 1.5
# Once symbols such as X1 and X2 are found, the search for real names ends at the first line further away than this.
_REACH_PAST_SYMBOLS = 4
# A label of this many characters or fewer may be just a unit, such as "kg".
_MAX_UNIT_LENGTH = 3

_LETTER = re.compile(r"[^\W\d]")
# x, x1 or x-1
_SYMBOL = re.compile(r"[a-z]\W?\d*")
_WORD_FOR_PRODUCT = re.compile(r"\b(product|produto|produit|item|model|modelo|sku|code)s?\b")


def _label_at(saved: Saved, place: Place) -> str:
    """The words in a cell. A number, a sign such as <= and an error value are no label."""
    value = saved.get(place)
    if not isinstance(value, str):
        return ""
    text = text_of(value).strip(" :")
    if not _LETTER.search(text) or text.startswith("#"):
        return ""
    return text[:MAX_LABEL_LENGTH]


def label_left_of(saved: Saved, place: Place) -> str:
    """The nearest words in the same row, to the left."""
    return _nearest_label(saved, (place.shifted(right=-step) for step in range(1, _REACH_BEFORE)))


def label_above(saved: Saved, place: Place) -> str:
    """The nearest words in the same column, further up."""
    return _nearest_label(saved, (place.shifted(down=-step) for step in range(1, _REACH_BEFORE)))


def _nearest_label(saved: Saved, places: Iterable[Place]) -> str:
    """The first label in these places. A bare unit or symbol yields to a fuller label that comes next."""
    texts = [_label_at(saved, place) for place in places]
    labels = [text for text in texts if text]
    if not labels:
        return ""
    for label in labels[:2]:
        if len(label) > _MAX_UNIT_LENGTH:
            return label
    return labels[0]


def area_names(saved: Saved, area: Objects) -> list[str]:
    """A name for each cell of an area, row by row, or "" where none is found. In a table a name is "Row, Column"."""
    if is_line(area):
        return _line_names(saved, list(area.ravel()))
    row_names = _line_names(saved, list(area[:, 0]))
    column_names = _line_names(saved, list(area[0]))
    names = []
    for row_name in row_names:
        for column_name in column_names:
            if row_name and column_name:
                names.append(f"{row_name}, {column_name}")
            else:
                names.append("")
    return names


def is_line(area: Objects) -> bool:
    """Whether an area is a single row or a single column."""
    height, width = area.shape
    return height == 1 or width == 1


def _line_names(saved: Saved, line: Sequence[Place]) -> list[str]:
    """A name for each cell of a line, from the nearest parallel line of distinct labels."""
    if len(line) == 1:
        return [_single_name(saved, line[0])]
    symbols: list[str] = []
    for offset in _offsets_nearest_first():
        names = _parallel_labels(saved, line, offset)
        if all(names) and len(set(names)) == len(names):
            if not _are_symbols(names):
                return names
            symbols = symbols or names  # real names may stand behind them
        if symbols and abs(offset) > _REACH_PAST_SYMBOLS:
            break
    return symbols or [""] * len(line)


def _single_name(saved: Saved, place: Place) -> str:
    next_left = _label_at(saved, place.shifted(right=-1))
    next_above = _label_at(saved, place.shifted(down=-1))
    return next_left or next_above or label_left_of(saved, place)


def _offsets_nearest_first() -> list[int]:
    """The parallel lines to try, a negative offset being above or to the left: -1, 1, -2, -3, 2, -4, 3, -5, ..."""
    distances: dict[int, float] = {}
    for steps in range(1, _REACH_BEFORE + 1):
        distances[-steps] = steps
    for steps in range(1, _REACH_AFTER + 1):
        distances[steps] = steps * _AFTER_PENALTY
    return sorted(distances, key=lambda offset: distances[offset])


def _parallel_labels(saved: Saved, line: Sequence[Place], offset: int) -> list[str]:
    """The labels in the line that lies `offset` cells from this one."""
    is_row = line[0].row == line[1].row
    if is_row:
        places = [place.shifted(down=offset) for place in line]
        heading = label_left_of(saved, places[0])
    else:
        places = [place.shifted(right=offset) for place in line]
        heading = label_above(saved, places[0])
    labels = [_label_at(saved, place) for place in places]
    if any(labels) or not _WORD_FOR_PRODUCT.fullmatch(fold(heading)):
        return labels

    # The numbers 1 and 2 under the heading "Product" name "Product 1" and "Product 2".
    for index, place in enumerate(places):
        if place in saved:
            labels[index] = f"{heading} {text_of(saved[place])}"
    return labels


def _are_symbols(names: list[str]) -> bool:
    """Whether these are an algebra's X1 and X2. Single letters, A and B, are taken for real names."""
    are_single_letters = all(len(name) == 1 for name in names)
    return not are_single_letters and all(_SYMBOL.fullmatch(fold(name)) for name in names)
