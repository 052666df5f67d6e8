"""One-sided slopes of a linear optimum, and how far each holds.

Plot the best objective against one limit, and you get a concave broken line. Its slope is the limit's shadow price.
Between two kinks the solver has the answer already: the slope is the dual, and ranging gives the ends.

At a kink the two sides differ. Say a product earns 5 and takes one hour, and there are 100 hours and a demand of
100. One more hour earns nothing, and one less loses 5. The solver's dual may be either figure, and does not say
for which side it holds. Such a corner is degenerate: more limits meet there than are needed to fix it.

So each figure is first read from the solver's basis, which costs nothing. Those that the basis leaves in doubt are
worked out exactly by `probes`, as far as a budget of work allows. What stays in doubt is NaN, never a guess.
"""

import math
from collections.abc import Callable

import numpy as np

from mixsheet.analysis.sensitivity.probes import DOWN, UP, Probe, Prober, active_limits
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import ROUNDING, STRICT_ROUNDING
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix, Solution
from mixsheet.solvers.options import Clock

# The budget is counted in work, so that an input gives the same report on any machine, unless SECONDS runs out.
WORK = 12e6  # solves times model size that exact slopes may take: a second or two
OVERHEAD = 1500  # a solve's own cost, in the same measure
SECONDS = 5.0  # for models whose solves are far slower than their size suggests
SOLVES_PER_LIMIT = 4  # a slope and its end, in each direction
# If limits to probe ≥ this × the solves left, none is probed: a few proofs among thousands of blanks only cost time.
MAX_LIMITS_PER_SOLVE = 5

MIN_COST_SIZE = 1e-3  # slopes are judged against the largest cost, or against this if all the costs are tiny

# Each table of slopes has one line per limit, and these columns.
RISE = 0  # the objective's change for each unit up
FALL = 1  # its change for each unit down
RISE_TO = 2  # the level up to which RISE holds
FALL_TO = 3  # the level down to which FALL holds


class Slopes:
    """The objective's change when a row's limit, or a column itself, is moved one unit up or down.

    `session` must have just solved `matrix`, since its basis is read here.
    """

    def __init__(self, matrix: Matrix, session: Session, solution: Solution) -> None:
        assert solution.duals is not None
        self.matrix = matrix
        self.optimum = solution
        self.x = solution.values
        self.unchecked = 0  # how many limits were left in doubt

        self._duals = solution.duals
        self._ranging = session.ranging() if matrix.height else None
        self._solves_left = WORK / (matrix.size + OVERHEAD)
        self._clock = Clock(SECONDS)
        self._negligible = STRICT_ROUNDING * max(np.abs(matrix.cost).max(), MIN_COST_SIZE)
        self._reduced_costs = matrix.reduced_costs(self._duals)
        self._row_levels = matrix.row_levels(self.x)

        active = active_limits(matrix, self.x)
        self.at_lower = active.lower
        self.at_upper = active.upper
        self._is_tight = active.row_lower | active.row_upper
        self._prober = Prober(session, self.x, self._duals, active, self._negligible, self._clock)

        self._is_basic_column, self._is_basic_row = self._read_basis(session)
        self._has_moved = np.zeros(matrix.width, dtype=bool)
        self.may_tie = self._has_costless_move()  # whether another plan may be exactly as good
        ranging_failed = self._ranging is None and len(matrix.value) > 0
        self._is_degenerate = self._has_basic_at_limit() or self.may_tie or ranging_failed

    def note_tie(self, has_moved: Flags) -> None:
        """The basis belongs to another plan that ties with x, and differs from it in these columns.

        The best objective at any level of a row or column is the same seen from either plan. So the basis still
        speaks for all but those columns.
        """
        self._has_moved = has_moved
        self._is_degenerate = True
        self.may_tie = True

    def of_rows(self, rows: Ints) -> Floats:
        """The table of slopes for moving the limit of each of these rows."""
        table = self._rows_from_basis(rows)
        is_tight = self._is_tight[rows]
        at_kink = self._is_basic_row[rows] | _has_empty_range(table, self._row_levels[rows])
        doubtful = is_tight & at_kink

        if self._can_probe_all(is_tight):
            lines = _lines_to_probe(is_tight, doubtful, self._solves_left)
        else:
            # Half of the budget is kept for the columns.
            lines = _lines_to_probe(doubtful, doubtful, self._solves_left / 2)
        self._make_exact(table, rows, lines, doubtful, self._prober.row)
        return table

    def of_columns(self, columns: Ints) -> Floats:
        """The table of slopes for forcing each of these columns away from its level."""
        table = self._columns_from_basis(columns)
        levels = self.x[columns]
        at_bound = self.at_lower[columns] | self.at_upper[columns]
        # A column at zero cannot fall, and that must not pass for a range of no length.
        table[at_bound & (levels == 0), FALL_TO] = -np.inf

        every_line = np.ones(len(columns), dtype=bool)
        if self._ranging is None and self._is_degenerate:
            doubtful = every_line
        else:
            at_kink = self._is_basic_column[columns] | _has_empty_range(table, levels)
            doubtful = (at_bound & at_kink) | self._has_moved[columns]

        if self._can_probe_all(every_line):
            lines = _lines_to_probe(every_line, doubtful, self._solves_left)
        else:
            lines = _lines_to_probe(doubtful, doubtful, self._solves_left)
        self._make_exact(table, columns, lines, doubtful, self._prober.column)
        return table

    def _read_basis(self, session: Session) -> tuple[Flags, Flags]:
        """Which columns are basic, and which rows. Where HiGHS has no basis, the rows alone stand for one."""
        is_basic_column = np.zeros(self.matrix.width, dtype=bool)
        if self._ranging is None:
            return is_basic_column, np.ones(self.matrix.height, dtype=bool)
        basic = session.basic()
        is_basic_column[basic[basic >= 0]] = True
        is_basic_row = np.zeros(self.matrix.height, dtype=bool)
        is_basic_row[-1 - basic[basic < 0]] = True
        return is_basic_column, is_basic_row

    def _has_basic_at_limit(self) -> bool:
        """Primal degeneracy: a basic column or row stands at a limit, so other duals may be optimal too."""
        matrix = self.matrix
        if (self._is_basic_column & (self.at_lower | self.at_upper)).any():
            return True
        # A row whose columns are all fixed is tight without holding anything back.
        can_move = matrix.lower < matrix.upper
        has_moving_column = np.zeros(matrix.height, dtype=bool)
        has_moving_column[matrix.row[can_move[matrix.column]]] = True
        return bool((self._is_basic_row & self._is_tight & has_moving_column).any())

    def _has_costless_move(self) -> bool:
        """Dual degeneracy: a column or row could leave its limit at no cost, so other plans may be optimal too."""
        matrix = self.matrix
        column_can_leave = ~self._is_basic_column & (matrix.lower < matrix.upper)
        column_is_costless = np.abs(self._reduced_costs) <= self._negligible
        row_can_leave = ~self._is_basic_row & (matrix.row_lower < matrix.row_upper)
        row_is_costless = np.abs(self._duals) <= self._negligible
        return bool((column_can_leave & column_is_costless).any() or (row_can_leave & row_is_costless).any())

    def _rows_from_basis(self, rows: Ints) -> Floats:
        """The textbook figures: the dual in both directions, over the range in which the basis holds."""
        levels = self._row_levels[rows]
        table = np.empty((len(rows), 4))
        table[:, RISE] = self._duals[rows]
        table[:, FALL] = -self._duals[rows]
        # A limit with slack can be loosened without end, and tightened until it meets the plan.
        is_ceiling = np.isinf(self.matrix.row_lower[rows])
        table[:, RISE_TO] = np.where(is_ceiling, np.inf, levels)
        table[:, FALL_TO] = np.where(is_ceiling, levels, -np.inf)
        if self._ranging is not None:
            binds = ~self._is_basic_row[rows] & self._is_tight[rows]
            table[binds, RISE_TO] = self._ranging.row_high[rows[binds]]
            table[binds, FALL_TO] = self._ranging.row_low[rows[binds]]
        return table

    def _columns_from_basis(self, columns: Ints) -> Floats:
        """The textbook figures: the reduced cost in both directions, over the range in which the basis holds."""
        table = np.empty((len(columns), 4))
        table[:, RISE] = self._reduced_costs[columns]
        table[:, FALL] = -self._reduced_costs[columns]
        if self._ranging is None:
            table[:, RISE_TO] = np.inf
            table[:, FALL_TO] = 0.0
            return table
        table[:, RISE_TO] = self._ranging.column_high[columns]
        table[:, FALL_TO] = self._ranging.column_low[columns]

        # A basic column has no reduced cost, yet forcing it either way loses something. If it would have to earn
        # 2 more before the solver chose to make more of it, then each unit forced on the plan loses 2.
        is_basic = self._is_basic_column[columns]
        basic = columns[is_basic]
        table[is_basic, RISE] = self.matrix.cost[basic] - self._ranging.cost_high[basic]
        table[is_basic, FALL] = self._ranging.cost_low[basic] - self.matrix.cost[basic]
        return table

    def _can_probe_all(self, lines: Flags) -> bool:
        """At a degenerate corner the basis gives ranges that hold but may stop short. Is there work to widen them?"""
        return self._is_degenerate and bool(SOLVES_PER_LIMIT * lines.sum() <= self._solves_left)

    def _make_exact(
        self, table: Floats, limits: Ints, lines: Ints, doubtful: Flags, probe: Callable[[int, int], Probe]
    ) -> None:
        """Edit the table in place: probe these lines, and blank those that are still in doubt afterwards.

        `limits` has the row or column of the model for each line of the table.
        """
        unproven = doubtful.copy()
        for line in lines:
            rise = probe(int(limits[line]), UP)
            fall = probe(int(limits[line]), DOWN)
            if not self._clock.left:
                break  # these two may have been cut short
            table[line, RISE] = rise.slope
            table[line, FALL] = fall.slope
            table[line, RISE_TO] = rise.end
            table[line, FALL_TO] = fall.end
            unproven[line] = False
            self._solves_left -= SOLVES_PER_LIMIT
        table[unproven] = np.nan
        self.unchecked += int(unproven.sum())

        for side in (RISE, FALL):
            is_noise = np.abs(table[:, side]) <= self._negligible
            table[is_noise, side] = 0.0


def _lines_to_probe(wanted: Flags, doubtful: Flags, solves: float) -> Ints:
    """As many of the wanted lines as this many solves will cover, the doubtful ones first."""
    lines = np.append(np.flatnonzero(wanted & doubtful), np.flatnonzero(wanted & ~doubtful))
    is_hopeless = len(lines) >= MAX_LIMITS_PER_SOLVE * solves
    if is_hopeless:
        return np.zeros(0, dtype=np.intp)
    return lines[: math.ceil(solves / SOLVES_PER_LIMIT)]


def _has_empty_range(table: Floats, level: Floats) -> Flags:
    """The lines whose range ends right where it starts, on one side or the other: the sign of a kink."""
    error = ROUNDING + STRICT_ROUNDING * np.abs(level)
    return (table[:, RISE_TO] <= level + error) | (table[:, FALL_TO] >= level - error)
