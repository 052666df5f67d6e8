"""Keys for the columns that the user heads with the name of a resource, a product or a part of the cost.

A Table finds its columns by key. Those of the schema have keys such as "price". A column headed "Oven" has none there,
so it is keyed by the oven's index among the resources. No key of the schema starts with either prefix.
"""

from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table

INDEXED_KEY_PREFIX = "#"
# The key of a column that holds a part of the variable cost starts with this, as in "cost:timber".
PART_KEY_PREFIX = "cost:"


def indexed_key(index: int) -> str:
    """The key of the column for the resource or product with this index: 3 gives "#3"."""
    return f"{INDEXED_KEY_PREFIX}{index}"


def is_indexed_key(key: str) -> bool:
    """Whether the key was made by `indexed_key`."""
    return key.startswith(INDEXED_KEY_PREFIX)


def indexed_headers(table: Table) -> dict[int, Header]:
    """The headers that name a resource or a product, by its index, from left to right."""
    headers = {}
    for key, header in table.known.items():
        if is_indexed_key(key):
            index = int(key.removeprefix(INDEXED_KEY_PREFIX))
            headers[index] = header
    return headers
