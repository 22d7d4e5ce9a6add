"""What is wrong with a solver's reply. All the arithmetic is exact; a tolerance only says how near is near enough."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactopt.model.calculus import polynomial_value
from exactopt.model.errors import InputError
from exactopt.model.expressions import Linear
from exactopt.model.numbers import ONE, ZERO, decimal_text, short_text, to_fraction
from exactopt.model.problem import Problem, bounds_row, linear_part
from exactopt.testing.arrays import as_minimum, problem_of
from exactopt.testing.cases import AnyCase, Case
from exactopt.testing.replies import Reply

FLOAT_TOLERANCE = 1e-6
_NONLINEAR_TOLERANCE = 1e-4


class Fault(NamedTuple):
    kind: str
    cause: str


def fault_in(reply: Reply, case: AnyCase, tolerance: float | None) -> Fault | None:
    if reply.status == "unsuitable":
        raise InputError(f"{reply.detail}: see `canonical` and `without` of linear_programs")
    if reply.status in ("crash", "hang", "unreadable"):
        return Fault(reply.status, reply.detail)
    status = case.status if isinstance(case, Case) else "optimal"
    if reply.status != status:
        return Fault(
            "wrong status", f"the problem is {status}" if status != "optimal" else "the problem has an optimum"
        )
    if status != "optimal":
        return None
    if reply.fun is None:
        return Fault("wrong value", "the result has no fun")
    if isinstance(case, Case):
        problem, optimum = problem_of(case.arguments), as_minimum(case.problem, case.objective or ZERO)
    else:
        problem, optimum = case.problem, case.minimum
    allowed = to_fraction(default_tolerance(reply, case) if tolerance is None else tolerance)
    return next(faults_at_optimum(reply, problem, optimum, allowed), None)


def default_tolerance(reply: Reply, case: AnyCase) -> float:
    if isinstance(case, Case) and all(isinstance(each, Fraction) for each in reply.numbers):
        return 0
    return FLOAT_TOLERANCE if isinstance(case, Case) and case.problem.is_linear else _NONLINEAR_TOLERANCE


def faults_at_optimum(reply: Reply, problem: Problem, optimum: Fraction, tolerance: Fraction) -> Iterator[Fault]:
    if reply.x is None or len(reply.x) != len(problem.names):
        yield Fault("wrong point", f"x should have {len(problem.names)} entries")
        return
    if not all(isinstance(each, Fraction) or math.isfinite(each) for each in reply.numbers):
        yield Fault("wrong point", "a number is not finite")
        return
    point = dict(zip(problem.names, (Fraction(each) for each in reply.x), strict=True))
    yield from (Fault("wrong point", cause) for cause in _infeasibilities(problem, point, tolerance))
    values = {"the objective at x": polynomial_value(problem.objective, point)}
    values |= {} if reply.fun is None else {"fun": Fraction(reply.fun)}
    for name, value in values.items():
        if not is_near(value, optimum, tolerance):
            yield Fault("wrong value", f"{name} is {_text(value)}, not {short_text(optimum)}")
    if (
        reply.duals is not None
        and len(reply.duals) >= len(problem.rows)
        and problem.is_linear
        and not problem.has_integers
    ):
        causes = _dual_faults(problem, [Fraction(each) for each in reply.duals], optimum, tolerance)
        yield from (Fault("wrong duals", cause) for cause in causes)


def is_near(value: Fraction, true: Fraction, tolerance: Fraction) -> bool:
    return abs(value - true) <= tolerance * max(ONE, abs(true))


def _infeasibilities(problem: Problem, point: dict[str, Fraction], tolerance: Fraction) -> Iterator[str]:
    bounds = [bounds_row(each, f"the bound on {each.name}") for each in problem.variables]
    for row in (*bounds, *problem.rows):
        value = polynomial_value(row.body, point)
        sizes = [abs(a * point[name]) for name, a in row.body.terms.items()] if isinstance(row.body, Linear) else []
        excess = max(ZERO if row.lower is None else row.lower - value, ZERO if row.upper is None else value - row.upper)
        if excess > tolerance * max([ONE, *sizes]):
            yield f"x breaks {row.name} by {_text(excess)}"
    for variable in problem.variables:
        if variable.integer and abs(point[variable.name] - round(point[variable.name])) > tolerance:
            yield f"{variable.name} is not whole"


def _dual_faults(problem: Problem, duals: Sequence[Fraction], optimum: Fraction, tolerance: Fraction) -> Iterator[str]:
    """Any duals will do that prove the optimum, by weak duality."""
    if len(duals) != len(problem.rows):
        yield f"there should be {len(problem.rows)} marginals"
        return
    reduced = dict.fromkeys(problem.names, ZERO) | dict(linear_part(problem.objective).terms)
    scale = max([ONE, *map(abs, reduced.values())])
    for dual, row in zip(duals, problem.rows, strict=True):
        for name, coefficient in linear_part(row.body).terms.items():
            reduced[name] -= dual * coefficient
            scale = max(scale, abs(dual * coefficient))
    bound = ZERO
    limits = [(f"the dual of {row.name}", row.lower, row.upper) for row in problem.rows]
    limits += [(f"the reduced cost of {each.name}", each.lower, each.upper) for each in problem.variables]
    for multiplier, (name, lower, upper) in zip([*duals, *reduced.values()], limits, strict=True):
        side = lower if multiplier > 0 else upper
        bound += multiplier * (side or ZERO)
        if side is None and abs(multiplier) > tolerance * scale:
            yield f"{name}, {_text(multiplier)}, has the wrong sign"
    if not is_near(bound, optimum, tolerance * scale):
        yield f"the duals prove the bound {_text(bound)}, not {short_text(optimum)}"


def _text(value: Fraction) -> str:
    """A float's exact value would fill the line."""
    return short_text(value) if value.denominator < 10**6 else decimal_text(value)
