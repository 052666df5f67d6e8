"""What a text on one sheet refers to on another: a resource, or all products."""

import re
from collections import Counter
from typing import NamedTuple

from mixsheet.inputs.text.glossary import UNBRACKETED, Glossary, with_loose_unit
from mixsheet.inputs.text.names import NameIndex, normalise, readings
from mixsheet.inputs.units.unit import is_unit, unit_of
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
