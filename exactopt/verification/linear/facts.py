"""What is known about one linear problem. Each fact is found once, however many claims or answers need it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from exactopt.linear.bases import Basis, basis_of
from exactopt.linear.equality_form import EqualityForm, equality_form
from exactopt.linear.polyhedra import Generators, generators
from exactopt.model.budget import Budget
from exactopt.model.claims import Vector
from exactopt.model.errors import InputError
from exactopt.model.messages import Message
from exactopt.model.printed import Window
from exactopt.model.problem import Problem, linear_part
from exactopt.solving.questions import Point, another_optimum, decided
from exactopt.solving.result import Result


class LinearFacts:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self.budget = budget
        self.objective = linear_part(problem.objective)

    @cached_property
    def result(self) -> Result:
        return decided(self.problem, self.budget)

    @cached_property
    def second_optimum(self) -> Point | None:
        return another_optimum(self.result, self.budget)

    @cached_property
    def form(self) -> EqualityForm:
        return equality_form(self.problem)

    @cached_property
    def generators(self) -> Generators:
        return generators(self.problem, self.budget)

    def outcome(self) -> Message:
        """The true outcome with its evidence, as the reason for any claim that it settles."""
        result = self.result
        if result.status == "optimal":
            return Message("the optimal value is {value}, at {x}", value=result.objective, x=self.shown(result.x))
        if result.status == "unbounded":
            ray, start = self.shown(result.ray), self.shown(result.x)
            return Message("the objective improves without end along {ray} from {start}", ray=ray, start=start)
        if rows := ", ".join(name for name, multiplier in result.farkas.items() if multiplier):
            return Message("no point is feasible: {rows} and the bounds contradict each other", rows=rows)
        if self.problem.has_integers:
            return Message("no point with whole values is feasible")
        return Message("no point is feasible: a lower bound exceeds its upper bound")

    def shown(self, point: Point) -> tuple[Fraction, ...]:
        return tuple(point[name] for name in self.problem.names)

    def columns_of(self, vector: Vector, subjects: Sequence[str] = ()) -> list[str]:
        """The variables and slacks that a claimed point lists, by name or in order."""
        if not subjects:
            return list(
                self.problem.names if len(vector) == len(self.problem.names) else self.form.names[: len(vector)]
            )
        if set(subjects) <= set(self.problem.names):
            return list(subjects)
        names = [self.form.names[column] for column in self.form.columns(subjects)]
        if len(set(names)) < len(names):
            raise InputError(Message("a variable is given two values"))
        return names

    def space_of(self, names: Sequence[str]) -> Problem:
        """The problem, with its slacks as variables if `names` has any."""
        return self.problem if set(names) <= set(self.problem.names) else self.form.problem

    def basis(self, names: Sequence[str]) -> Basis | None:
        """None if the columns are dependent."""
        return basis_of(self.form, self.form.columns(names))

    def row_index(self, name: str) -> int:
        names = [row.name.casefold() for row in self.problem.rows]
        exact = [index for index, row in enumerate(self.problem.rows) if row.name == name]
        if not exact and names.count(name.casefold()) != 1:
            known = ", ".join(row.name for row in self.problem.rows[:20])
            raise InputError(Message("there is no row {name}; the rows are {known}", name=name, known=known))
        return exact[0] if exact else names.index(name.casefold())


def windows(names: Sequence[str], vector: Vector) -> dict[str, Window]:
    return {name: printed.window for name, printed in zip(names, vector, strict=True)}
