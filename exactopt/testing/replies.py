"""Calling a solver on a case, and taking down what it says."""

import inspect
import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from exactopt.model.calculus import derivative, polynomial_value
from exactopt.model.expressions import Expression, negate, number, subtract, symbol
from exactopt.model.numbers import to_fraction
from exactopt.model.problem import Problem, Row
from exactopt.testing.arrays import Arguments
from exactopt.testing.cases import SmoothCase

Solver: TypeAlias = Callable[..., Any]
Number: TypeAlias = Fraction | float
Question: TypeAlias = Arguments | SmoothCase
STATUS_CODES = {"optimal": 0, "infeasible": 2, "unbounded": 3}


@dataclass(frozen=True, slots=True)
class Reply:
    """A Fraction is a number that the solver gave as exact. `status` may also be `crash` or `hang`."""

    status: str
    x: tuple[Number, ...] | None = None
    fun: Number | None = None
    duals: tuple[Number, ...] | None = None
    detail: str = ""

    @property
    def numbers(self) -> list[Number]:
        return [*(self.x or ()), *(() if self.fun is None else (self.fun,)), *(self.duals or ())]

    def __str__(self) -> str:
        vectors = {
            name: f"({', '.join(map(str, values))})"
            for name, values in (("x", self.x), ("duals", self.duals))
            if values
        }
        stated = {**({} if self.fun is None else {"fun": self.fun}), **vectors}
        return ", ".join(filter(None, [self.status, self.detail, *(f"{key} = {text}" for key, text in stated.items())]))


def reply_to(solver: Solver, question: Question) -> Reply:
    try:
        result = _minimise(solver, question) if isinstance(question, SmoothCase) else _call(solver, question)
        return reply_of(result)
    except (Exception, SystemExit) as error:
        return Reply("crash", detail=f"{type(error).__name__}: {error}"[:300])


def reply_of(result: Any) -> Reply:
    status, success = _field(result, "status"), _field(result, "success")
    if status is None and success is None:
        raise TypeError(f"the solver returned a {type(result).__name__} with no status")
    word = next((word for word, code in STATUS_CODES.items() if status in (word, code)), f"status {status}")
    if (word if status is not None else "optimal" * bool(success)) != "optimal":
        return Reply(word)
    marginals = [_field(_field(result, key), "marginals") for key in ("ineqlin", "eqlin")]
    duals = tuple(_number(value) for group in marginals if group is not None for value in group)
    x, fun = _field(result, "x"), _field(result, "fun")
    return Reply(
        "optimal", None if x is None else tuple(map(_number, x)), None if fun is None else _number(fun), duals or None
    )


def _call(solver: Solver, arguments: Arguments) -> Any:
    """As SciPy is called. A solver with other names for its parameters gets them in order."""
    copied = {
        key: value and [list(each) if isinstance(each, list) else each for each in value]
        for key, value in arguments.items()
    }
    leading = [copied[key] for key in ("Q", "c") if key in copied]
    named = {key: value for key, value in copied.items() if key not in ("Q", "c")}
    used = {key: value for key, value in named.items() if value and (key != "bounds" or set(value) != {(0, None)})}
    for args, keywords in ((leading, named), ([], copied), (leading, used), (list(copied.values()), {})):
        if _accepts(solver, args, keywords):
            return solver(*args, **keywords)
    if set(used) <= {"A_ub", "b_ub"} and _accepts(
        solver, args := [*leading, named["A_ub"] or [], named["b_ub"] or []], {}
    ):
        return solver(*args)
    return solver(*leading, **named)


def _minimise(solver: Solver, case: SmoothCase) -> Any:
    """As `scipy.optimize.minimize` is called. Its status codes differ by method, so `success` is what counts."""
    import numpy

    problem = case.problem

    def functions(expression: Expression) -> dict[str, Any]:
        slopes = [_function(derivative(expression, name), problem) for name in problem.names]
        return {"fun": _function(expression, problem), "jac": lambda x: numpy.array([slope(x) for slope in slopes])}

    rows = [*problem.rows, *(Row("", symbol(each.name), each.lower, each.upper) for each in problem.variables)]
    constraints = []
    for row in rows:
        above = [] if row.lower is None else [subtract(row.body, number(row.lower))]
        below = [] if row.upper is None or row.is_equality else [negate(subtract(row.body, number(row.upper)))]
        constraints += [{"type": "eq" if row.is_equality else "ineq", **functions(room)} for room in above + below]
    objective = functions(problem.objective)
    args, keywords = (
        [objective["fun"], numpy.array(case.start, float)],
        {"constraints": constraints} if constraints else {},
    )
    with_slopes = {**keywords, "jac": objective["jac"]}
    result = solver(*args, **(with_slopes if _accepts(solver, args, with_slopes) else keywords))
    success = _field(result, "success")
    status = _field(result, "status") if success is None else 0 if success else "failure"
    return {"status": status, "x": _field(result, "x"), "fun": _field(result, "fun")}


def _function(expression: Expression, problem: Problem) -> Callable[[Any], float]:
    def at(x: Any) -> float:
        try:
            return float(
                polynomial_value(expression, dict(zip(problem.names, map(Fraction, map(float, x)), strict=True)))
            )
        except (OverflowError, ValueError):
            if all(map(math.isfinite, x)) and max(map(abs, x)) < 1e30:
                raise
            return math.nan

    return at


def _accepts(solver: Solver, args: list[Any], keywords: Mapping[str, Any]) -> bool:
    try:
        inspect.signature(solver).bind(*args, **keywords)
    except TypeError:
        return False
    except ValueError:  # a compiled function may have no signature
        pass
    return True


def _field(result: Any, name: str) -> Any:
    return result.get(name) if isinstance(result, Mapping) else getattr(result, name, None)


def _number(value: Any) -> Number:
    return to_fraction(value) if isinstance(value, numbers.Rational) else float(value)
