"""Keys for the columns that the user heads with the name of a resource or a product.

A Table finds its columns by key. Those of the schema have keys such as "price". A column headed "Oven" has none there,
so it is keyed by the oven's index among the resources. No key of the schema starts with the prefix.
"""

from mixsheet.inputs.layout.tables import Header, Table

_PREFIX = "#"


def indexed_key(index: int) -> str:
    """The key of the column for the resource or product with this index: 3 gives "#3"."""
    return f"{_PREFIX}{index}"


def is_indexed_key(key: str) -> bool:
    """Whether the key was made by `indexed_key`."""
    return key.startswith(_PREFIX)


def indexed_headers(table: Table) -> dict[int, Header]:
    """The headers that name a resource or a product, by its index, from left to right."""
    headers = {}
    for key, header in table.known.items():
        if is_indexed_key(key):
            index = int(key.removeprefix(_PREFIX))
            headers[index] = header
    return headers
