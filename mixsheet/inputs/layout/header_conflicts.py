"""Headers that must be put right before a table is read: two for one column, or a slip for a column that is absent."""

from mixsheet.i18n import _
from mixsheet.inputs.layout.headers import NAME_KEYS, Header
from mixsheet.inputs.layout.price_headings import line_column_like
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.glossary import UNBRACKETED
from mixsheet.inputs.text.names import contains, is_marked_own, near_miss
from mixsheet.messages import Code, Log
from mixsheet.problem.schema import Column

MIN_SYNONYM_LENGTH = 6  # a shorter synonym is one slip away from too many other words
_DEMAND = ("demand", "demanda")  # synonyms that count as a proper name does: "Export demand" is a near miss


def refuse_if_rival(table: Table, header: Header, log: Log) -> None:
    """Refuse a header that lost its key to another, unless the other is clearly the one that was meant."""
    if header.meaning is None or not table.is_used(header):
        return
    winner = table.known[header.meaning.key]
    if _clearly_wins(winner, header):
        return
    text = _(
        "“{heading}” and “{other_heading}” ({cell}) head the same thing. Rename or remove one.",
        heading=header.text,
        other_heading=winner.text,
        cell=winner.cell.address,
    )
    line_column = line_column_like(header.text) or line_column_like(winner.text)
    if line_column is not None and winner.key == "price":
        text += " " + _("For a limit on a chosen price, head the column just “{column}”.", column=line_column.label)
    log.error(Code.DUPLICATE, header.cell, text)


def _clearly_wins(winner: Header, loser: Header) -> bool:
    if winner.rank == loser.rank:
        return False
    has_proper_name = winner.rank == 0
    only_loser_is_unbracketed = loser.rank >= UNBRACKETED and winner.rank < UNBRACKETED  # "Price per kg"
    # Either of two columns of names will do. But two synonyms of a column of numbers leave no way to tell.
    return has_proper_name or only_loser_is_unbracketed or loser.key in NAME_KEYS


def refuse_near_misses(table: Table, absent: list[Column], resources: tuple[str, ...], log: Log) -> list[Header]:
    """Refuse and return the headers that look like a slip for an absent column, or for one of these resources.

    A column of a later format is not sought: "Testing cost" is two slips from Listing cost, and must keep opening.
    """
    absent = [column for column in absent if not column.is_later]
    label_of = _labels_by_spelling(absent, resources)
    amount_names = _names_of_amounts(absent, resources)
    amount_names += [name for name in _DEMAND if name in label_of]

    refused = []
    for header in table.others:
        if not header.text or header.meaning or is_marked_own(header.text) or not table.is_used(header):
            continue
        meant = near_miss(header.text, label_of)
        if meant is None and table.has_numbers(header):
            meant = _partly_named(header.text, amount_names, resources)
        # "Lowest price" is no slip for Price. It is left out, with advice of its own.
        if meant is None or (meant not in resources and line_column_like(header.text)):
            continue
        text = _(
            "Is “{heading}” meant to be “{suggestion}”? Then head it so, with any unit in brackets. If it is your own "
            "column, start its heading with “Note:”.",
            heading=header.text,
            suggestion=label_of[meant],
        )
        log.error(Code.NEAR_MISS, header.cell, text)
        refused.append(header)
    return refused


def _labels_by_spelling(columns: list[Column], resources: tuple[str, ...]) -> dict[str, str]:
    """Each heading that may have been meant, with the name to suggest for it."""
    label_of = {}
    for column in columns:
        synonyms = [synonym for synonym in column.synonyms if len(synonym) >= MIN_SYNONYM_LENGTH]
        for spelling in (column.en, column.pt, *synonyms):
            label_of[spelling] = column.label
    for name in resources:
        label_of[name] = name
    return label_of


def _names_of_amounts(columns: list[Column], resources: tuple[str, ...]) -> list[str]:
    """The proper names of the columns of numbers, and then the resources."""
    names = []
    for column in columns:
        if column.numeric:
            names += [column.en, column.pt]
    return [*names, *resources]


def _partly_named(heading: str, names: list[str], resources: tuple[str, ...]) -> str | None:
    """The first name that stands in the heading, as in "Export price", or that of a resource which it shortens."""
    for name in names:
        if contains(heading, name):
            return name
        if name in resources and contains(name, heading):
            return name
    return None
