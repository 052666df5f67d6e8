"""What the search for sum rows is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from mixsheet.common.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class TableEntries:
    """The rows of a table, with one column of `figures` for each of its columns of numbers. A blank is NaN."""

    names: Sequence[str]
    groups: Sequence[str]
    figures: Floats

    def has_figures(self) -> Flags:
        """For each row, whether it has any figure."""
        is_blank = np.isnan(self.figures).all(axis=1)
        return np.asarray(~is_blank)


class Verdict(Enum):
    """What is made of a row that is not simply an entry."""

    SUM = auto()  # name and arithmetic agree
    DOUBTFUL_SUM = auto()  # left out on its name, though the arithmetic does not quite agree
    UNNAMED_SUM = auto()  # left out on arithmetic alone
    LIKE_A_SUM = auto()  # kept, though its name or its figures are a total's

    @property
    def is_left_out(self) -> bool:
        """Whether the row stays out of the plan."""
        return self != Verdict.LIKE_A_SUM
