"""What a cell of Applies to, or of Of, names: products, groups, All, markets and routes.

Desk; Chairs        a product and a group
Export              every market, or every route, of that name
Desk / Export       that of one product; a group or All may stand before the slash
Desk / All          all the markets, or all the routes, of one product
North (route)       a word in brackets settles a name that could be two things
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.references import is_all
from mixsheet.inputs.text.names import NameIndex, fold
from mixsheet.messages import Cell, Code
from mixsheet.problem import Markets, Routes
from mixsheet.problem.schema import Term, label_of


class Sort(StrEnum):
    """What sort of thing a name stands for."""

    PRODUCT = "product"
    GROUP = "group"
    ALL = "all"
    MARKET = "market"
    ROUTE = "route"


SORT_WORDS = (
    Term(Sort.PRODUCT, "product", "produto"),
    Term(Sort.GROUP, "group", "grupo"),
    Term(Sort.ALL, "products", "produtos"),
    Term(Sort.MARKET, "market", "mercado", "markets|mercados"),
    Term(Sort.ROUTE, "route", "roteiro", "routes|roteiros"),
)
_WITH_BRACKETS = re.compile(r"(?P<name>.+?) ?\((?P<word>\w+)\)")


class Named(NamedTuple):
    """One thing that a name can stand for."""

    name: str  # as typed
    sort: Sort
    rows: Ints  # of Markets or Routes; otherwise of Products

    @property
    def is_on_products(self) -> bool:
        """Whether it is a product, a group or All."""
        return self.sort not in (Sort.MARKET, Sort.ROUTE)

    def is_same(self, other: "Named") -> bool:
        """Whether both come to the same rows of one sheet, as a product and a group of that one product do."""
        is_same_sheet = self.sort == other.sort or (self.is_on_products and other.is_on_products)
        return is_same_sheet and np.array_equal(self.rows, other.rows)


Suits = Callable[[Named], bool]


def split_sort(text: str, words: tuple[Term, ...]) -> tuple[str, str | None]:
    """The name and the word's key in "North (route)". A text that ends in none of the words stays whole."""
    match = _WITH_BRACKETS.fullmatch(text)
    if match is None:
        return text, None
    for word in words:
        if fold(match["word"]) in (word.en, word.pt, *word.synonyms):
            return match["name"], word.key
    return text, None


def splits_at_slash(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read the text as "before / after". A name may hold a slash of its own."""
    for slash in re.finditer("/", text):
        before = text[: slash.start()].strip()
        after = text[slash.end() :].strip()
        if before and after:
            yield before, after


def could_be_either(name: str, words: list[str]) -> str:
    """The message for a name that one of these words in brackets would settle."""
    options = ", ".join(f"“{name} ({word})”" for word in words)
    return _("“{name}” could be more than one thing. Type one of these: {options}.", name=name, options=options)


class _Labels:
    """The rows of Markets or of Routes, by the name that several products may share."""

    def __init__(self, table: Markets | Routes) -> None:
        self.table = table
        rows_by_label: dict[str, list[int]] = defaultdict(list)
        for row, label in enumerate(table.labels):
            rows_by_label[_loose(label)].append(row)
        self._rows = {label: np.array(rows, dtype=np.intp) for label, rows in rows_by_label.items()}

    def rows(self, label: str) -> Ints:
        """Those with this name. Accents and spaces count only if they tell two rows of one product apart."""
        rows = self._rows.get(_loose(label), np.zeros(0, dtype=np.intp))
        is_one_for_each = np.bincount(self.table.product[rows], minlength=1).max() <= 1
        if is_one_for_each:
            return rows
        is_exact = [self.table.labels[row].casefold() == label.casefold() for row in rows]
        return rows[np.array(is_exact)]

    def rows_of(self, products: Ints, label: str) -> Ints:
        """Those of these products with this name. Unless one is so named, All stands for every one."""
        rows = self.rows(label)
        if not len(rows) and is_all(label):
            rows = np.arange(len(self.table))
        return rows[np.isin(self.table.product[rows], products)]


def _loose(label: str) -> str:
    return fold(label).replace(" ", "")


class Selector:
    """Reads the names in a cell. Products, Routes and Markets must have been read."""

    def __init__(self, reading: Reading) -> None:
        self._log = reading.log
        self._products = reading.products
        self._groups = NameIndex(list(dict.fromkeys(reading.groups)))
        index_of = self._groups.exact
        self._group_of_product = np.array([index_of[group] for group in reading.groups], dtype=np.intp)
        tables: dict[Sort, Markets | Routes] = {Sort.MARKET: reading.markets, Sort.ROUTE: reading.routes}
        self._labels = {sort: _Labels(table) for sort, table in tables.items() if len(table)}

    def select(self, text: str, cell: Cell, suits: Suits) -> list[Named] | None:
        """What each name in "Bread; Cakes" stands for; None after an error. `suits` is as for `choose`."""
        errors_before = self._log.errors
        selected = []
        for name in self.names_in(text):
            named = self.choose(name, self.meanings(name), cell, suits)
            if named is not None:
                selected.append(named)
        if self._log.errors > errors_before:
            return None
        return selected

    def choose(self, name: str, meanings: list[Named], cell: Cell, suits: Suits) -> Named | None:
        """The one meaning that suits the row; None after an error.

        If none suits it, the first is returned, so that the caller can say why it will not do.
        """
        if not meanings:
            self._refuse_unknown(name, cell)
            return None
        suited = [named for named in meanings if suits(named)]
        if not suited:
            return meanings[0]
        if not all(named.is_same(suited[0]) for named in suited):
            self._refuse_doubt(name, suited, cell)
            return None
        return suited[0]

    def names_in(self, text: str) -> list[str]:
        """Split at the semicolons, unless they belong to one name."""
        if ";" not in text or self.meanings(text):
            return [text]
        parts = [part.strip() for part in text.split(";")]
        names = [part for part in parts if part]
        return names or [text]

    def meanings(self, name: str) -> list[Named]:
        """All that one name could stand for. Nothing is logged."""
        meanings = [*self._on_products(name), *self._markets_and_routes(name)]
        if meanings:
            return meanings
        bare_name, sort = split_sort(name, SORT_WORDS)
        if sort is None:
            return []
        return [named for named in self.meanings(bare_name) if named.sort == sort]

    def is_row(self, name: str) -> bool:
        """Whether the name is that of a product, a market or a route, and so is no total or remark."""
        return self._products.has(name) or any(self._markets_and_routes(name))

    def products_of(self, named: Named) -> Ints:
        """The rows of Products that are named, or whose markets or routes are."""
        if named.is_on_products:
            return named.rows
        return self._labels[named.sort].table.product[named.rows]

    def _on_products(self, name: str) -> Iterator[Named]:
        product = self._products.find(name)
        if product is not None:
            yield Named(name, Sort.PRODUCT, np.array([product], dtype=np.intp))
        group = self._groups.find(name)
        if group is not None:
            yield Named(name, Sort.GROUP, np.flatnonzero(self._group_of_product == group))
        if is_all(name):
            yield Named(name, Sort.ALL, np.arange(len(self._products.names)))

    def _markets_and_routes(self, name: str) -> Iterator[Named]:
        for sort, labels in self._labels.items():
            found = [labels.rows(name)]
            found += [labels.rows_of(owner.rows, label) for owner, label in self._owners_and_labels(name)]
            yield from (Named(name, sort, rows) for rows in found if len(rows))

    def _owners_and_labels(self, name: str) -> Iterator[tuple[Named, str]]:
        """Each way to read the name as a product, a group or All, and then a slash and something else."""
        for before, after in splits_at_slash(name):
            owners = list(self._on_products(before))
            if not owners:
                bare_name, sort = split_sort(before, SORT_WORDS)
                owners = [named for named in self._on_products(bare_name) if named.sort == sort]
            yield from ((owner, after) for owner in owners)

    def _refuse_doubt(self, name: str, meanings: list[Named], cell: Cell) -> None:
        sorts = list(dict.fromkeys(named.sort for named in meanings))
        if all(named.is_on_products for named in meanings):
            text = _("“{name}” could be a product, a group or all products. Rename one.", name=name)
        elif len(sorts) > 1:
            text = could_be_either(name, [label_of(SORT_WORDS, sort) for sort in sorts])
        else:
            text = _("“{name}” can be read in more than one way. Rename one of the things that it names.", name=name)
        self._log.error(Code.AMBIGUOUS_NAME, cell, text)

    def _refuse_unknown(self, name: str, cell: Cell) -> None:
        owned = next(self._owners_and_labels(name), None)
        if not self._labels:
            fault = _("“{name}” is neither a product nor a group.", name=name)
            suggestion = self._groups.suggestion(name) or self._products.suggestion(name)
        elif owned is None:
            fault = _("“{name}” is not a product, a group, a market or a route.", name=name)
            suggestion = self._suggestion(name)
        else:
            owner, label = owned
            text = _(
                "“{owner}” has no market or route named “{name}”. Correct the name, or add it on Markets or Routes.",
                owner=owner.name,
                name=label,
            )
            self._log.error(Code.UNKNOWN_NAME, cell, text)
            return
        if suggestion:
            advice = _("Did you mean “{suggestion}”?", suggestion=suggestion)
        else:
            advice = _("Put ; between several names.")
        self._log.error(Code.UNKNOWN_NAME, cell, f"{fault} {advice}")

    def _suggestion(self, name: str) -> str | None:
        return self._groups.suggestion(name) or self._products.suggestion(name) or self._other_names.suggestion(name)

    @cached_property
    def _other_names(self) -> NameIndex:
        """The markets and routes, by their own names and then with those of their products."""
        tables = [labels.table for labels in self._labels.values()]
        names = [label for table in tables for label in table.labels]
        names += [name for table in tables for name in table.names]
        return NameIndex(list(dict.fromkeys(names)))
