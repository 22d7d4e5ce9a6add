"""What the analyses of linear and of nonlinear problems share."""

from functools import cached_property

from exactopt.model.budget import Budget
from exactopt.model.display import Displayable
from exactopt.model.problem import Problem
from exactopt.solving.options import Options
from exactopt.solving.result import Result
from exactopt.solving.solver import solve_problem


class Analysis(Displayable):
    """Each part is computed when it is first asked for. One that does not apply, or passes a limit, raises
    UndecidedError with the reason.
    """

    def __init__(self, problem: Problem, time_limit: float | None) -> None:
        self.problem = problem
        self._seconds = time_limit

    @property
    def _budget(self) -> Budget:
        return Budget(self._seconds)

    @cached_property
    def result(self) -> Result:
        return solve_problem(self.problem, Options(), self._budget)
