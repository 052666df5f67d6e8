"""Keys for the columns that the user heads with the name of a resource, a product or a part of the cost.

A Table finds its columns by key. Those of the schema have keys such as "price". A column headed "Oven" has none there,
so it is keyed by the oven's index among the resources. No key of the schema starts with these prefixes.
"""

from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table

INDEXED_KEY_PREFIX = "#"
# The key of a column that holds a part of the variable cost starts with this, as in "cost:timber".
PART_KEY_PREFIX = "cost:"
# The key of a column of set-ups is this and the index of its resource.
SET_UP_KEY_PREFIX = "set_up:"


def indexed_key(index: int) -> str:
    """The key of the column for the resource or product with this index: 3 gives "#3"."""
    return f"{INDEXED_KEY_PREFIX}{index}"


def set_up_key(resource: int) -> str:
    """The key of the column for the set-ups of the resource with this index."""
    return f"{SET_UP_KEY_PREFIX}{resource}"


def index_in(key: str) -> int:
    """The index that `indexed_key` was given."""
    return int(key.removeprefix(INDEXED_KEY_PREFIX))


def is_indexed_key(key: str) -> bool:
    """Whether the key was made by `indexed_key`."""
    return key.startswith(INDEXED_KEY_PREFIX)


def indexed_headers(table: Table) -> dict[int, Header]:
    """The headers that name a resource or a product, by its index, from left to right."""
    return _headers_with_prefix(table, INDEXED_KEY_PREFIX)


def set_up_headers(table: Table) -> dict[int, Header]:
    """The headers of set-ups, by the index of their resource, from left to right."""
    return _headers_with_prefix(table, SET_UP_KEY_PREFIX)


def _headers_with_prefix(table: Table, prefix: str) -> dict[int, Header]:
    headers = {}
    for key, header in table.known.items():
        if key.startswith(prefix):
            index = int(key.removeprefix(prefix))
            headers[index] = header
    return headers
