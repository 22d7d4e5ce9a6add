"""Calling a solver on a case, and taking down what it says."""

import inspect
import math
import numbers
import traceback
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from exactopt.model.calculus import derivative, polynomial_value
from exactopt.model.expressions import Expression, negate, number, subtract
from exactopt.model.numbers import to_fraction
from exactopt.model.problem import Problem, bounds_row
from exactopt.testing.arrays import Arguments
from exactopt.testing.cases import SmoothCase

Solver: TypeAlias = Callable[..., Any]
Number: TypeAlias = Fraction | float
Query: TypeAlias = Arguments | SmoothCase
STATUS_CODES = {"optimal": 0, "infeasible": 2, "unbounded": 3}


@dataclass(frozen=True, slots=True)
class Reply:
    """A Fraction is a number that the solver gave as exact. `status` may also say why there is no answer."""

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


def reply_to(solver: Solver, question: Query) -> Reply:
    try:
        call = partial(_minimise, solver, question) if isinstance(question, SmoothCase) else _call(solver, question)
        result = call() if call else None
    except (Exception, SystemExit) as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return Reply(
            "crash",
            detail=f"{type(error).__name__}: {error}"[:300] + f" ({Path(place.filename).name}, line {place.lineno})",
        )
    if not call:
        return Reply("unsuitable", detail="the solver's parameters cannot take this problem")
    try:
        return reply_of(result)
    except (TypeError, ValueError) as error:
        return Reply("unreadable", detail=str(error)[:300])


def reply_of(result: Any) -> Reply:
    status, success = _field(result, "status"), _field(result, "success")
    if status is None and success is None:
        raise TypeError(f"the solver returned a {type(result).__name__} with no status")
    said = str(getattr(status, "name", status)).lower()
    word = (
        said
        if said in STATUS_CODES
        else next((word for word, code in STATUS_CODES.items() if status == code), f"status {status}")
    )
    if (word if status is not None else "optimal" * bool(success)) != "optimal":
        return Reply(word if status is not None else "failure")
    marginals = [_field(_field(result, key), "marginals") for key in ("ineqlin", "eqlin")]
    duals = tuple(value for group in marginals if group is not None for value in _numbers(group))
    x, fun = _field(result, "x"), _field(result, "fun")
    return Reply(
        "optimal", None if x is None else _numbers(x), None if fun is None else _numbers(fun)[0], duals or None
    )


def _call(solver: Solver, arguments: Arguments) -> Callable[[], Any] | None:
    """As SciPy is called. A solver with fewer parameters is spared what is at its default; one with other names for
    them gets them in order.
    """
    copied = deepcopy(arguments)
    leading = [copied[key] for key in ("Q", "c") if key in copied]
    named = {key: value for key, value in copied.items() if key not in ("Q", "c")}
    used = {key: value for key, value in named.items() if value and (key != "bounds" or set(value) != {(0, None)})}
    rows = {key: named[key] or [] for key in ("A_ub", "b_ub")}
    without_bounds = {key: value for key, value in named.items() if key != "bounds" or key in used}
    ways: list[tuple[list[Any], Arguments]] = [
        (leading, named),
        ([], copied),
        (leading, without_bounds),
        (leading, rows | used),
    ]
    short, full = [*leading, *rows.values()], list(copied.values())
    if not _accepts(solver, short, {}) or _has_parameter(solver, "bounds"):
        ways.append((full, {}))
    ways += [(short, {})] * (set(used) <= set(rows))
    return next(
        (partial(solver, *args, **keywords) for args, keywords in ways if _accepts(solver, args, keywords)), None
    )


def _has_parameter(solver: Solver, name: str) -> bool:
    with suppress(ValueError):
        return name in inspect.signature(solver).parameters
    return False


def _minimise(solver: Solver, case: SmoothCase) -> Any:
    """As `scipy.optimize.minimize` is called. Its status codes differ by method, so `success` is what counts."""
    import numpy

    problem = case.problem

    def functions(expression: Expression) -> dict[str, Any]:
        slopes = [_function(derivative(expression, name), problem) for name in problem.names]
        return {"fun": _function(expression, problem), "jac": lambda x: numpy.array([slope(x) for slope in slopes])}

    rows = [*problem.rows, *map(bounds_row, problem.variables)]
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
    if (success := _field(result, "success")) is None:
        return result
    return {"success": success, "x": _field(result, "x"), "fun": _field(result, "fun")}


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


def _numbers(values: Any) -> tuple[Number, ...]:
    """Flat, whether they come as a list, a column, a dict or one number."""
    if isinstance(values, Mapping):
        values = values.values()
    if hasattr(values, "tolist"):
        values = values.tolist()
    if isinstance(values, Iterable) and not isinstance(values, str):
        return tuple(number for each in values for number in _numbers(each))
    return (to_fraction(values) if isinstance(values, numbers.Rational) else float(values),)
