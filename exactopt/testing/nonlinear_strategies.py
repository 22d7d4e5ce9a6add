"""Quadratic and smooth problems that are built around a point of known character."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

from exactopt.model import expressions as tree
from exactopt.model.calculus import polynomial_value
from exactopt.model.errors import InputError
from exactopt.model.expressions import Expression, Linear
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Problem, Variable, comparison_row, linear_part
from exactopt.testing.cases import Case, SmoothCase
from exactopt.testing.linear_strategies import SMALL, chosen, linear_programs

KINDS = ("minimum", "kkt", "saddle", "maximum")


def quadratic_programs(
    *,
    strictly_convex: bool = True,
    traits: Collection[str] | str = (),
    without: Collection[str] | str = (),
    max_variables: int = 4,
    max_rows: int = 4,
) -> st.SearchStrategy[Case]:
    """Convex quadratic programs that have an optimum. The other options are those of `linear_programs`."""
    linear = linear_programs(
        outcomes="optimal", traits=traits, without=without, max_variables=max_variables, max_rows=max_rows
    )
    return _with_squares(linear, strictly_convex)


def smooth_problems(
    *, kinds: Collection[str] | str = KINDS, flat: bool = False, max_variables: int = 3
) -> st.SearchStrategy[SmoothCase]:
    """Polynomials with a strict minimum, a strict local maximum, a saddle, or a KKT point of a convex program.

    Each is bounded below, and all its local minima are global. At a `flat` point the Hessian is singular.
    """
    wanted = [kind for kind in chosen("kind", kinds, KINDS) if kind != "saddle" or max_variables > 1]
    if not wanted or max_variables < 1:
        raise InputError("no problem has all that is asked for")
    return _smooth(wanted, flat, max_variables)


@st.composite
def _with_squares(draw: st.DrawFn, linear: st.SearchStrategy[Case], strictly: bool) -> Case:
    """Squares that vanish at a linear program's optimum leave it optimal, with the same value."""
    case = draw(linear)
    problem, size = case.problem, len(case.x)
    normals = draw(st.lists(st.lists(SMALL, min_size=size, max_size=size), max_size=size))
    normals += [[int(j == k) for k in range(size)] for j in range(size if strictly else 1)]
    weight = tree.number(problem.sign * math.lcm(*(value.denominator for value in case.x)))
    squares = (tree.multiply([weight, _power(_vanishing(normal, problem.names, case.x), 2)]) for normal in normals)
    problem = replace(problem, objective=tree.add([*squares, problem.objective]))
    return replace(case, problem=problem, certificate=None, _quadratic=True)


@st.composite
def _smooth(draw: st.DrawFn, kinds: Sequence[Any], flat: bool, max_variables: int) -> SmoothCase:
    kind = draw(st.sampled_from(kinds))
    size = draw(st.integers(1 + (kind == "saddle"), max_variables))
    names, point = [f"x{j}" for j in range(1, size + 1)], tuple(Fraction(draw(SMALL)) for _ in range(size))
    unit = st.sampled_from([0, 1, -1])
    # Each coordinate adds earlier variables to its own, so the change of variables is smooth and one to one.
    axes: list[Expression] = [_vanishing([*(draw(unit) for _ in range(j)), 1], names, point) for j in range(size)]
    if kind != "kkt" and size > 1:
        axes[-1] = tree.add([axes[-1], tree.multiply([tree.number(draw(unit)), _power(axes[0], 2)])])
    wells = {"maximum": size, "saddle": 1}.get(kind, 0)
    orders = [4 if flat and j == size - 1 else 2 for j in range(size)]
    # u^(2k) − 2u^k has a maximum at 0, and its minimum −1 at ±1.
    parts = [
        tree.subtract(_power(axis, 2 * order), tree.multiply([tree.number(2), _power(axis, order)]))
        if j < wells
        else tree.add(
            [
                tree.multiply([tree.number(draw(st.integers(1, 3))), _power(axis, order)]),
                *[_power(axis, 4)] * draw(st.booleans()),
            ]
        )
        for j, (axis, order) in enumerate(zip(axes, orders, strict=True))
    ]
    rows = []
    for i in range(draw(st.integers(1, size)) if kind == "kkt" else 0):
        # Every row falls as x1 does, which gives Slater's condition.
        tangent = _vanishing([1, *(draw(unit) for _ in names[1:])], names, point)
        room = draw(st.integers(0, 2)) if i else 0
        body = tree.add([tangent, *[_power(axes[-1], 2)] * draw(st.booleans())])
        rows.append(comparison_row(f"c{i + 1}", body, "<=", tree.number(room)))
        parts += [] if room else [tree.multiply([tree.number(-draw(st.integers(1, 3))), tangent])]
    problem = Problem("min", tree.add(parts), tuple(map(Variable, names)), tuple(rows), "f")
    start = tuple(value + Fraction(draw(SMALL), 2) for value in point)
    minimum = polynomial_value(problem.objective, dict(zip(names, point, strict=True))) - wells
    return SmoothCase(problem=problem, start=start, minimum=minimum, point=point, kind=kind)


def _vanishing(normal: Sequence[int], names: Sequence[str], point: Sequence[Fraction]) -> Linear:
    """normal·(x − point); a short `normal` ends in zeros."""
    body = Linear({name: Fraction(entry) for name, entry in zip(names, normal, strict=False) if entry}, ZERO)
    return linear_part(tree.subtract(body, tree.number(body.at(dict(zip(names, point, strict=True))))))


def _power(base: Expression, exponent: int) -> Expression:
    return tree.power(base, tree.number(exponent))
