"""What the template is filled with, for a sample or an imported model."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class NamedColumn(NamedTuple):
    """The key of a column that the user names, such as a resource. It cannot clash with a key of the schema."""

    name: str


# A key of the schema, or a NamedColumn.
ColumnKey = str | NamedColumn
# One row of a sheet. A value is a number, a Percent, a text, a Term of the schema, or None for a blank.
Entry = dict[ColumnKey, object]


@dataclass(frozen=True)
class Filling:
    """The contents of an input workbook. With no arguments, it is the blank template."""

    about: str = ""  # a paragraph for the opening sheet
    settings: dict[str, object] = field(default_factory=dict)  # by the setting's key
    sheets: dict[str, list[Entry]] = field(default_factory=dict)  # by the sheet's key
    origin: Sequence[Sequence[str]] = ()  # for an import: a table of where each row came from, headings first
    is_trimmed: bool = False  # whether even the basic sheets and columns are shown only if they are filled
