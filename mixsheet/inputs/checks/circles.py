"""Refuses a bill of materials in which a product goes into itself, or which is nested too deep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mixsheet.i18n import _, number
from mixsheet.messages import Code, Log
from mixsheet.problem import Components
from mixsheet.problem.supply_tables import MAX_DEPTH

MAX_CIRCLES = 10  # that are named
MAX_NAMES_SHOWN = 30  # of one circle
ARROW = " → "


def refuse_circles(lines: Components, names: Sequence[str], log: Log) -> None:
    """Raises InputError at once, with every message so far: no cost can be built up from such lines."""
    if lines.depth <= MAX_DEPTH:
        return
    search = _Search(lines)
    circles = list(search.circles())
    for circle in circles:
        text = _(
            "These go into each other in a circle: {chain}. Remove one of the lines. For what is recycled, type only "
            "the net amount.",
            chain=_chain_text(lines, circle, names),
        )
        log.error(Code.CIRCLE, lines.places.cell("component", max(circle)), text)
    if not circles:
        chain = search.longest_chain()
        text = _(
            "Components are nested {depth} levels deep, and the limit is {limit}: {chain}. Merge some of the levels.",
            depth=number(len(chain)),
            limit=number(MAX_DEPTH),
            chain=_chain_text(lines, chain, names),
        )
        log.error(Code.TOO_LARGE, lines.places.cell("component", chain[MAX_DEPTH]), text)
    log.raise_errors()


def _chain_text(lines: Components, chain: list[int], names: Sequence[str]) -> str:
    """As in "Desk → Frame → Desk". A long one is cut short in the middle."""
    rows = [lines.product[chain[0]], *lines.component[chain]]
    if len(rows) <= MAX_NAMES_SHOWN:
        return ARROW.join(names[row] for row in rows)
    start = [names[row] for row in rows[: MAX_NAMES_SHOWN - 1]]
    return ARROW.join([*start, "…", names[rows[-1]]])


class _Search:
    """A depth-first search that follows each line once. It keeps its own stack, since a chain may be very long."""

    def __init__(self, lines: Components) -> None:
        self._component: list[int] = lines.component.tolist()
        self._lines_of: dict[int, list[int]] = defaultdict(list)  # by product
        for line, product in enumerate(lines.product.tolist()):
            self._lines_of[product].append(line)
        self._levels_under: dict[int, int] = {}  # by product, once all its lines have been followed

    def circles(self) -> Iterator[list[int]]:
        """The lines of each of the first circles."""
        found = 0
        for top in list(self._lines_of):
            if top in self._levels_under:
                continue
            for circle in self._circles_under(top):
                yield circle
                found += 1
                if found == MAX_CIRCLES:
                    return

    def _circles_under(self, top: int) -> Iterator[list[int]]:
        path: list[int] = []  # the lines from the top down to the product at hand
        level_of = {top: 0}  # the products on that path
        stack = [(top, iter(self._lines_of[top]))]
        while stack:
            product, lines_left = stack[-1]
            line = next(lines_left, None)
            if line is None:
                self._levels_under[product] = max(map(self._levels_from, self._lines_of[product]), default=0)
                del level_of[product]
                del path[-1:]
                stack.pop()
                continue
            component = self._component[line]
            if component in level_of:
                yield [*path[level_of[component] :], line]
            elif component not in self._levels_under:
                path.append(line)
                level_of[component] = len(path)
                stack.append((component, iter(self._lines_of[component])))

    def _levels_from(self, line: int) -> int:
        return 1 + self._levels_under.get(self._component[line], 0)

    def longest_chain(self) -> list[int]:
        """Its lines, from the top down. Only for after `circles` has found none."""
        product = max(self._levels_under, key=self._levels_under.__getitem__)
        chain = []
        while self._lines_of[product]:
            line = max(self._lines_of[product], key=self._levels_from)
            chain.append(line)
            product = self._component[line]
        return chain
