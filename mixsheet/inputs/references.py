"""What a text on one sheet refers to on another: a resource, or a selection of products."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.i18n import _
from mixsheet.inputs.text.glossary import UNBRACKETED, Glossary, with_loose_unit
from mixsheet.inputs.text.names import NameIndex, normalise, readings
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import schema

MAX_BARE_NAMES = 1999  # among more resources, a heading must give the name with its brackets

# A unit that starts with a number, such as "200 t", is a size. But the 1000 of "1,000 h" is a scale.
_SIZE = re.compile(r"(?!1[.,]?000\b)[1-9]")


def unit_in_name(name: str) -> str:
    """The unit in "Oven (h)". "Oven (small)" and "Press (200 t)" have none."""
    _bare_name, bracketed = readings(name)[-1]
    if is_unit(bracketed) and not _SIZE.match(bracketed):
        return bracketed
    return ""


def is_all(text: str) -> bool:
    """Whether the text stands for every product, as "All" and "Todos" do. "All (new)" does not."""
    if Glossary((schema.ALL,)).key(text) is None:
        return False
    _bare_name, bracketed = readings(text)[-1]
    return not bracketed


class ResourceMatch(NamedTuple):
    """The resource that a heading names."""

    resource: int
    unit: str  # that the heading states
    rank: int  # as in a header's Meaning: 0, or UNBRACKETED


class ResourceFinder:
    """Finds the resource that a heading names, whether or not either of them states a unit."""

    def __init__(self, resources: NameIndex) -> None:
        self._resources = resources
        self._bare_names = _index_of_bare_names(resources)

    def find(self, heading: str) -> ResourceMatch | None:
        """The strictest match there is."""
        return self._by_full_name(heading) or self._by_bare_name(heading) or self._with_unbracketed_unit(heading)

    def _by_full_name(self, heading: str) -> ResourceMatch | None:
        """As "Oven (min)" names the resource "Oven", and "Oven (h)" the resource "Oven (h)"."""
        for name, unit in readings(heading):
            resource = self._resources.find(name)
            if resource is None:
                continue
            own_unit = unit_in_name(name)
            is_a_size = len(own_unit) == 1 and own_unit.isupper()  # "Mould (L)"
            if unit or is_a_size:
                return ResourceMatch(resource, unit, rank=0)
            return ResourceMatch(resource, own_unit, rank=0)
        return None

    def _by_bare_name(self, heading: str) -> ResourceMatch | None:
        """As "Oven" and "Oven (min)" name the resource "Oven (h)". But "Oven (small)" is not "Oven (large)"."""
        name, in_heading = readings(heading)[-1]
        if not name:
            return None
        resource = self._bare_names.find(normalise(name))
        if resource is None:
            return None
        _bare_name, in_resource = readings(self._resources.names[resource])[-1]
        both_have_brackets = bool(in_heading and in_resource)
        if both_have_brackets and not (is_unit(in_heading) and is_unit(in_resource)):
            return None
        return ResourceMatch(resource, in_heading, rank=0)

    def _with_unbracketed_unit(self, heading: str) -> ResourceMatch | None:
        """As "Oven minutes" names the resource "Oven". But "Oven $" is a cost."""
        for name, unit in with_loose_unit(heading, self._is_resource):
            resource = self._by_either_name(name)
            if resource is not None and not unit_of(unit).currency:
                return ResourceMatch(resource, unit, UNBRACKETED)
        return None

    def _is_resource(self, name: str) -> bool:
        return self._by_either_name(name) is not None

    def _by_either_name(self, name: str) -> int | None:
        resource = self._resources.find(name)
        if resource is None:
            return self._bare_names.find(normalise(name))
        return resource


def _index_of_bare_names(resources: NameIndex) -> NameIndex:
    """The resources by their names without brackets. A bare name that two of them share is blanked."""
    if len(resources.names) > MAX_BARE_NAMES:
        return NameIndex(())
    bare_names = []
    for name in resources.names:
        bare_name, _bracketed = readings(name)[-1]
        bare_names.append(normalise(bare_name))
    counts = Counter(bare_names)
    return NameIndex([name if counts[name] == 1 else "" for name in bare_names])


class ProductSelector:
    """Turns the text of an "Applies to" cell into products. `groups` has the group of each product."""

    def __init__(self, products: NameIndex, groups: tuple[str, ...], log: Log) -> None:
        self._products = products
        self._log = log
        self._groups = NameIndex(list(dict.fromkeys(groups)))
        index_of = {group: index for index, group in enumerate(self._groups.names)}
        self._group_of_product = np.array([index_of[group] for group in groups], dtype=np.intp)

    def select(self, text: str, cell: Cell) -> Flags | None:
        """A flag for each product that "Bread; Cakes" or "All" stands for; None after an error."""
        selected = np.zeros(len(self._products.names), dtype=bool)
        errors_before = self._log.errors
        for name in self._names_in(text):
            meanings = self._meanings(name)
            if not meanings:
                self._refuse_unknown(name, cell)
            elif any((meaning != meanings[0]).any() for meaning in meanings):
                message = _("“{name}” could be a product, a group or all products. Rename one.", name=name)
                self._log.error(Code.AMBIGUOUS_NAME, cell, message)
            else:
                selected |= meanings[0]
        if self._log.errors > errors_before:
            return None
        return selected

    def _names_in(self, text: str) -> list[str]:
        """Split at the semicolons, unless they belong to one name."""
        if self._products.has(text) or self._groups.has(text):
            return [text]
        parts = [part.strip() for part in text.split(";")]
        names = [part for part in parts if part]
        return names or [text]

    def _meanings(self, name: str) -> list[Flags]:
        """The products that the name stands for as a product's, as a group's and as "All", where it is one."""
        product_count = len(self._products.names)
        meanings = []
        product = self._products.find(name)
        if product is not None:
            meanings.append(np.arange(product_count) == product)
        group = self._groups.find(name)
        if group is not None:
            meanings.append(self._group_of_product == group)
        if is_all(name):
            meanings.append(np.ones(product_count, dtype=bool))
        return meanings

    def _refuse_unknown(self, name: str, cell: Cell) -> None:
        fault = _("“{name}” is neither a product nor a group.", name=name)
        suggestion = self._groups.suggestion(name) or self._products.suggestion(name)
        if suggestion:
            advice = _("Did you mean “{suggestion}”?", suggestion=suggestion)
        else:
            advice = _("Put ; between several names.")
        self._log.error(Code.UNKNOWN_NAME, cell, f"{fault} {advice}")
