"""Lets a test state a small model in algebra and solve it with SciPy. Nothing here may import mixsheet."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

MAX_VARIABLES = 300


class Model:
    """A variable is a unit vector, so that sums and multiples of variables are plain NumPy arithmetic."""

    def __init__(self):
        self.count = 0
        self.lower = np.zeros(MAX_VARIABLES)
        self.upper = np.zeros(MAX_VARIABLES)
        self.whole = np.zeros(MAX_VARIABLES)
        self.constraints = []
        self.solution = None

    def amount(self, most=np.inf, least=0, whole=False):
        """A new variable."""
        at = self.count
        self.count += 1
        self.lower[at] = least
        self.upper[at] = most
        self.whole[at] = whole
        return np.eye(1, MAX_VARIABLES, at)[0]

    def any_of(self, amount, most):
        """A yes/no variable that is 1 if the amount, which can reach `most`, is above 0."""
        chosen = self.amount(1, whole=True)
        self.at_most(amount - most * chosen, 0)
        return chosen

    def at_most(self, amount, limit):
        self.constraints.append(LinearConstraint(amount, ub=limit))

    def at_least(self, amount, limit):
        self.constraints.append(LinearConstraint(amount, lb=limit))

    def exactly(self, amount, value):
        self.constraints.append(LinearConstraint(amount, lb=value, ub=value))

    def largest(self, objective):
        """Solve the model, and return the largest value of the objective."""
        found = milp(
            -objective,
            constraints=self.constraints,
            integrality=self.whole,
            bounds=Bounds(self.lower, self.upper),
            options={"mip_rel_gap": 0},
        )
        assert found.success, found.message
        self.solution = found.x
        return -found.fun

    def value(self, amount):
        """What the amount comes to in the last solution."""
        return float(amount @ self.solution)
