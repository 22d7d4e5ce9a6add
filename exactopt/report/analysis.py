"""The result of `analyze`, for people and for scripts."""

import dataclasses
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from exactopt.analysis.base import Analysis
from exactopt.formats.certificate_json import Json
from exactopt.formats.textbook_writer import write_textbook
from exactopt.model.errors import InputError, UndecidedError
from exactopt.model.numbers import exact_text, short_text
from exactopt.model.problem import Problem
from exactopt.report.document import Block, Heading, Listing, Paragraph, Table
from exactopt.report.results import problem_blocks, result_blocks, result_json
from exactopt.solving.result import Result

_MOST_ROWS = 200


class _Part(NamedTuple):
    title: str
    draw: Callable[[Any], Iterable[Block]]


def chosen_parts(
    analysis: Analysis, only: Collection[str] = (), point: Sequence[Fraction] | None = None
) -> dict[str, Any]:
    """By name, each part's value, or the UndecidedError that says why it has none."""
    known = list(_parts(analysis))
    for name in only:
        if name not in known:
            raise InputError(f"'{name}' is not a part of this problem's analysis: choose from {', '.join(known)}")
    if point is not None and not analysis.problem.is_linear:
        raise InputError("--point is for linear problems; `exactopt verify` judges points of nonlinear ones")
    parts: dict[str, Any] = {}
    for name in only or [name for name in known if _applies(name, analysis, point)]:
        try:
            value = getattr(analysis, name)
            if callable(value) and point is None:
                raise InputError(f"the part {name} needs --point")
            parts[name] = value(point) if callable(value) else value
        except UndecidedError as error:
            parts[name] = error
    return parts


def analysis_blocks(analysis: Analysis, parts: Mapping[str, Any] | None = None) -> Iterator[Block]:
    yield from problem_blocks(analysis.problem)
    if analysis.problem.has_integers and analysis.problem.is_linear:
        yield Paragraph("Only the result and its uniqueness are about whole points; the rest is about the relaxation.")
    for name, value in (chosen_parts(analysis) if parts is None else parts).items():
        part = _parts(analysis)[name]
        yield Heading(part.title)
        yield from (
            [Paragraph(f"not computed: {value}", "unsure")] if isinstance(value, UndecidedError) else part.draw(value)
        )


def analysis_json(parts: Mapping[str, Any]) -> Json:
    return {name: _json(value) for name, value in parts.items()}


def _applies(name: str, analysis: Analysis, point: Sequence[Fraction] | None) -> bool:
    status = analysis.result.status
    if name in ("representation", "to_basic"):
        return point is not None
    if name in ("conflict", "feasible_set", "equivalent_problem"):
        return (status == "infeasible") == (name == "conflict")
    about_optimum = (
        "complementary_slackness",
        "second_optimum",
        "optimal_face",
        "shadow_prices",
        "ranging",
        "derivatives",
    )
    return name not in about_optimum or (
        status in ("optimal", "local_optimum") and bool(analysis.problem.rows or name != "shadow_prices")
    )


def _json(value: Any) -> Any:
    if isinstance(value, Fraction):
        return exact_text(value)
    if isinstance(value, Problem | Result):
        return write_textbook(value) if isinstance(value, Problem) else result_json(value)
    if isinstance(value, UndecidedError):
        return {"undecided": str(value)}
    if dataclasses.is_dataclass(value):
        return {field.name: _json(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, dict):
        return {key: _json(item) for key, item in value.items()}
    return [_json(item) for item in value] if isinstance(value, tuple) else value


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return _text(tuple(value.values())) if value else ""
    if type(value) is tuple:
        return f"({', '.join(map(_text, value))})"
    return "-" if value is None else short_text(value) if isinstance(value, Fraction) else str(value)


def _named(values: Mapping[str, Fraction]) -> str:
    return ", ".join(f"{name} = {_text(value)}" for name, value in values.items())


def _table(header: Sequence[str], rows: Iterable[Iterable[Any]], labels: int = 1, caption: str = "") -> Iterator[Block]:
    lines = [list(map(_text, row)) for row in rows]
    if lines:
        yield Table(header, lines[:_MOST_ROWS], caption, labels)
    if len(lines) > _MOST_ROWS:
        yield Paragraph(f"... and {len(lines) - _MOST_ROWS} more; --json prints them all")


def _problem(problem: Problem) -> Iterator[Block]:
    lines = write_textbook(problem).splitlines()
    yield Listing("\n".join(lines[:_MOST_ROWS] + ["..."] * (len(lines) > _MOST_ROWS)))


def _generators(shape: Any) -> Iterator[Block]:
    if shape.lines:
        yield Paragraph("The set holds whole lines, so it has no extreme points. It is generated by:")
    kinds = (("λ", "point", shape.points), ("μ", "direction", shape.directions), ("ν", "line", shape.lines))
    rows = ([f"{letter}{k}", kind, vector] for letter, kind, group in kinds for k, vector in enumerate(group, 1))
    yield from _table(["weight", "kind", "coordinates"], rows, labels=3)


def _basic_solutions(solutions: Any) -> Iterator[Block]:
    columns = next((list(each.values) for each in solutions if each.values), [])
    rows = (
        [
            each.basis,
            each.kind + ", degenerate" * each.degenerate,
            *(each.values.get(name) for name in columns),
            each.objective,
        ]
        for each in solutions
    )
    return _table(["basis", "kind", *columns, "objective"], rows, labels=2)


def _moves(moves: Any) -> Iterable[Block]:
    rows = ([move.direction, move.step, move.point] for move in moves)
    return (
        _table(["direction, slacks included", "step", "new point"], rows)
        if moves
        else [Paragraph("The point is basic already.")]
    )


def _ranging(ranging: Any) -> Iterator[Block]:
    yield Paragraph(f"The basis {_text(ranging.basis)} stays optimal while one number at a time stays in its range.")
    yield from _table(["row", "right side"], ranging.rhs.items())
    yield from _table(["variable", "cost"], ranging.costs.items())


def _derivatives(derivatives: Any) -> Iterator[Block]:
    for caption, matrix in (("∂x_B/∂b", derivatives.by_rhs), ("∂x_B/∂x_j", derivatives.by_nonbasic)):
        header = ["basic", *next(iter(matrix.values()), ())]
        yield from _table(header, ([name, *row.values()] for name, row in matrix.items()), caption=caption)


def _shadow_prices(prices: Any) -> Iterator[Block]:
    rows = (
        [name, each.dual, *("infeasible" if v is None else v for v in (each.falling, each.rising))]
        for name, each in prices.items()
    )
    yield from _table(["row", "dual", "slope as it falls", "slope as it rises"], rows)
    if any(each.falling != each.rising for each in prices.values()):
        yield Paragraph("The duals are not unique, so a right side can be worth more one way than the other.")


def _convexity(convexity: Any) -> Iterator[Block]:
    words = {True: "yes", False: "no", None: "undecided"}
    yield from _table(
        ["on the feasible set", ""], ([shape, words[holds]] for shape, holds in convexity.on_feasible_set.items()), 2
    )
    for kind, conditions in (("positive", convexity.convex_where), ("negative", convexity.concave_where)):
        where = (
            "nowhere"
            if conditions == ("nowhere",)
            else f"where {' and '.join(conditions)}"
            if conditions
            else "wherever it is defined"
        )
        yield Paragraph(f"The Hessian is {kind} semidefinite {where}.")


def _cases(cases: Any) -> Iterator[Block]:
    rows: list[list[Any]] = []
    for case in cases:
        active = ", ".join(case.active) or "none"
        found = [[active, each.x, _named(each.multipliers), each.objective, each.kind] for each in case.candidates]
        rows += found or [[active, "", "", "", "no solution found"]]
    yield from _table(["active", "point", "multipliers", "objective", "kind"], rows, labels=5)
    yield Paragraph(
        "Each case was solved by Newton's method from many starts: its points are proved, but others may exist."
    )


_LINEAR = {
    "result": _Part("Result", result_blocks),
    "conflict": _Part(
        "Irreducible conflict", lambda names: [Paragraph(f"These cannot hold together: {', '.join(names)}")]
    ),
    "standard_form": _Part("Standard form", _problem),
    "dual": _Part("Dual", _problem),
    "complementary_slackness": _Part(
        "Complementary slackness",
        lambda pairs: _table(["", "slack", "dual or reduced cost"], map(dataclasses.astuple, pairs)),
    ),
    "basic_solutions": _Part("Basic solutions", _basic_solutions),
    "feasible_set": _Part("Extreme points and directions", _generators),
    "equivalent_problem": _Part("Equivalent problem", _problem),
    "representation": _Part("The point in those weights", lambda weights: [Paragraph(_named(weights))]),
    "to_basic": _Part("From the point to a basic one", _moves),
    "second_optimum": _Part(
        "Uniqueness",
        lambda x: [Paragraph("The optimum is unique." if x is None else f"Another optimum is {_named(x)}.")],
    ),
    "optimal_face": _Part("All optima", _generators),
    "shadow_prices": _Part("Shadow prices", _shadow_prices),
    "ranging": _Part("Ranging", _ranging),
    "derivatives": _Part("Derivatives of the basic variables", _derivatives),
}
_NONLINEAR = {
    "result": _LINEAR["result"],
    "gradient": _Part("Gradient", lambda slopes: [Listing("\n".join(slopes))]),
    "hessian": _Part("Hessian", lambda rows: [Listing("\n".join(f"[{', '.join(row)}]" for row in rows))]),
    "convexity": _Part("Convexity", _convexity),
    "kkt_system": _Part("KKT system", lambda lines: [Listing("\n".join(lines))]),
    "active_sets": _Part("Case by case", _cases),
    "wolfe_dual": _Part("Wolfe dual", _problem),
    "shadow_prices": _Part("Shadow prices", lambda prices: _table(["row", "∂objective/∂rhs"], prices.items())),
}


def _parts(analysis: Analysis) -> dict[str, _Part]:
    return _LINEAR if analysis.problem.is_linear else _NONLINEAR
