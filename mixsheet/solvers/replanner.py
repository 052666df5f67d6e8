"""The solver behind the trials of a simulation."""

from mixsheet.network.network import Network
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.optimise import Optimum, audited
from mixsheet.solvers.options import Options

# Of the time limit, for the whole-number search of one trial.
TRIAL_SHARE = 0.05


class Replanner:
    """Finds the best plan of one like network after another, each linear one from the basis of the last."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._session: Session | None = None
        self._last: Model | None = None

    def solve(self, network: Network) -> Optimum:
        """The audited optimum. Raises InputError where an activity behind a gate has no bound."""
        model = complete_model(network, like=self._last)
        self._last = model
        return audited(model, self._solution(model))

    def _solution(self, model: Model) -> Solution:
        matrix = model.matrix
        # A trial may draw a Max sales under the Min sales. The search sees that at once, where HiGHS would refuse.
        if matrix.integer.any() or (matrix.lower > matrix.upper).any():
            clock = self._options.clock(whole_numbers=True).share(TRIAL_SHARE)
            return search.solve(matrix, self._options, clock, model.links)
        if self._session is None:
            self._session = Session(matrix)
        self._session.load(matrix)
        return self._session.solve()
