"""Linear programs that are built around the proof of their outcome.

A point comes first, then bounds and rows that it keeps. Multipliers on those that it meets give an objective that it
minimises; asking for a lower value than that makes the problem infeasible. A direction that nothing blocks gives
several optima, or no finite one.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import mul

from hypothesis import strategies as st

from exactopt.linear.outcomes import Infeasible, Optimal, Outcome, Unbounded
from exactopt.model.errors import InputError
from exactopt.model.expressions import Linear
from exactopt.model.numbers import ZERO
from exactopt.model.problem import Problem, Row, Variable
from exactopt.solving.options import require_one_of
from exactopt.testing.cases import Case, planted

OUTCOMES = ("optimal", "infeasible", "unbounded", "both_infeasible")
_OF_OPTIMA = ("unique", "several_optima")
_OF_VARIABLES = ("free", "bounded", "fixed")
_OPTIONAL = (*_OF_VARIABLES, "equalities", "redundant_rows", "zero_rows")
TRAITS = (*_OF_OPTIMA, "degenerate", "slanted_ray", *_OPTIONAL)
SMALL = st.sampled_from([0, 1, -1, 2, -2, 3, -3])
_POSITIVE = st.integers(1, 3)
_SELDOM = st.sampled_from([False, False, False, False, True])
_OFTEN = st.sampled_from([False, True, True, True, True])


def linear_programs(
    *,
    outcomes: Collection[str] | str = OUTCOMES,
    traits: Collection[str] | str = (),
    without: Collection[str] | str = (),
    canonical: bool = False,
    ill_conditioned: bool = False,
    max_variables: int = 5,
    max_rows: int = 5,
) -> st.SearchStrategy[Case]:
    """Cases with one of `outcomes`, all of `traits` and none of `without`. Their data are small whole numbers.

    A `canonical` problem has only Ax ≤ b, b ≥ 0 and x ≥ 0. An `ill_conditioned` one has nearly parallel rows of very
    different sizes. What an outcome or trait needs may come on top of `max_variables` and `max_rows`.
    """
    wanted, required = chosen("outcome", outcomes, OUTCOMES), chosen("trait", traits, TRAITS)
    banned = chosen("trait to go without", without, _OPTIONAL)
    if canonical:
        wanted, banned = [each for each in wanted if "infeasible" not in each], [*banned, *_OF_VARIABLES, "equalities"]
    if set(required) & set(_OF_OPTIMA):
        wanted = [each for each in wanted if each == "optimal"]
    if "slanted_ray" in required:
        wanted = [each for each in wanted if each == "unbounded"]
    if (
        not wanted
        or set(required) & set(banned)
        or set(required) >= set(_OF_OPTIMA)
        or max_variables < 1
        or max_rows < 0
    ):
        raise InputError("no problem has all that is asked for")
    return _cases(_Wish(wanted, required, banned, canonical, ill_conditioned, max_variables, max_rows))


def chosen(what: str, names: Collection[str] | str, known: Sequence[str]) -> list[str]:
    """In the order of `known`, which is the order that they shrink to."""
    names = [names] if isinstance(names, str) else names
    for name in names:
        require_one_of(f"known {what}", name, known)
    return [name for name in known if name in names]


@dataclass(frozen=True, slots=True)
class _Wish:
    outcomes: list[str]
    traits: list[str]
    without: list[str]
    canonical: bool
    ill_conditioned: bool
    max_variables: int
    max_rows: int


@dataclass(frozen=True, slots=True)
class _Constraint:
    """A row, or a variable's bounds. A multiplier is positive on the lower side and negative on the upper."""

    normal: list[int]
    lower: Fraction | None
    upper: Fraction | None
    multiplier: Fraction = ZERO

    def times(self, factor: int) -> "_Constraint":
        ends = [None if end is None else factor * end for end in (self.lower, self.upper)]
        lower, upper = ends if factor > 0 else ends[::-1]
        return _Constraint([factor * entry for entry in self.normal], lower, upper, self.multiplier / factor)


@st.composite
def _cases(draw: st.DrawFn, wish: _Wish) -> Case:
    return _Builder(draw, wish).case()


class _Builder:
    def __init__(self, draw: st.DrawFn, wish: _Wish) -> None:
        self.draw, self.wish = draw, wish
        self.outcome = draw(st.sampled_from(["optimal"] * 2 * ("optimal" in wish.outcomes) + wish.outcomes))
        self.endless = self.outcome in ("unbounded", "both_infeasible")
        # HiGHS's presolve calls a few problems with a slanted ray infeasible, so those have to be asked for.
        self.along_an_axis = self.outcome == "unbounded" and "slanted_ray" not in wish.traits
        self.equalities = (
            st.just(False) if "equalities" in wish.without else draw(st.sampled_from([_SELDOM, st.booleans(), _OFTEN]))
        )
        self.flat = "several_optima" in wish.traits
        self.unique = "unique" in wish.traits or (self.outcome == "optimal" and not self.flat and draw(st.booleans()))
        self.denominator = draw(st.sampled_from([1, 3, 2]))
        self.point: list[Fraction] = []
        self.ray: list[int] = []
        self.bounds: list[_Constraint] = []
        self.rows: list[_Constraint] = []

    def case(self) -> Case:
        self._add_variables()
        self._add_rows()
        costs = self._combination([*self.bounds, *self.rows])
        if "infeasible" in self.outcome:
            level = _dot(costs, self.point) - self.draw(_POSITIVE)
            lower = level if self.draw(self.equalities) else None
            self.rows.append(_whole(_Constraint(costs, lower, level, Fraction(-1))))
            costs = self._combination([self._reweighted(each) for each in (*self.bounds, *self.rows)])
        if self.endless:
            costs = self._across([self.draw(SMALL) for _ in self.point], -self.draw(_POSITIVE))
        rows = self.draw(st.permutations(self.rows))
        return self._stated(costs, [row.times(self._row_scale()) for row in rows])

    def _count(self, most: int) -> int:
        """Seldom 0, which Hypothesis would otherwise favour."""
        counts: list[int] = [0, *sorted([*range(1, most + 1)] * 3)]
        return self.draw(st.sampled_from(counts))

    def _may_have(self, trait: str) -> bool:
        return trait not in self.wish.without and self.draw(_SELDOM)

    def _has(self, trait: str) -> bool:
        return trait in self.wish.traits or self._may_have(trait)

    def _add_variables(self) -> None:
        kinds = ["signed", "signed", "signed", *(kind for kind in _OF_VARIABLES if kind not in self.wish.without)]
        kinds = kinds if self.draw(st.booleans()) else ["signed"]
        # The first variable moves along the direction, by 1, so that any row can be made parallel to it.
        first = [kind for kind in kinds if kind in ("signed", "free")] if self.endless or self.flat else kinds
        drawn = [self.draw(st.sampled_from(first))]
        drawn += [self.draw(st.sampled_from(kinds)) for _ in range(self._count(self.wish.max_variables - 1))]
        drawn += [kind for kind in _OF_VARIABLES if kind in self.wish.traits and kind not in drawn]
        for j, kind in enumerate(drawn):
            self._add_variable(kind, [int(j == k) for k in range(len(drawn))])

    def _add_variable(self, kind: str, normal: list[int]) -> None:
        draw, first = self.draw, not self.point
        low = ZERO if kind == "signed" else Fraction(draw(SMALL))
        inside = kind == "free" or (first and self.flat) or (kind != "fixed" and draw(st.booleans()))
        value = low + Fraction(draw(st.integers(1, 4)), self.denominator) * inside
        lower, upper = (None if kind == "free" else low), (low if kind == "fixed" else None)
        if kind == "bounded":
            upper = Fraction(value // 1 + draw(_POSITIVE))
            lower = None if inside and draw(_SELDOM) else lower
            value = upper if not inside and draw(st.booleans()) else value
        moves = (upper is None if self.endless else self.flat and inside) and (first or not self.along_an_axis)
        step = moves * (1 if first else draw(st.integers(0, 2) if lower is not None else SMALL))
        self.point.append(value)
        self.ray.append(step)
        self.bounds.append(self._weighted(_Constraint(normal, lower, upper), value, step))

    def _weighted(self, constraint: _Constraint, value: Fraction, step: int) -> _Constraint:
        """With a multiplier, if the point meets it and the direction keeps to it."""
        signs = [sign for sign, end in ((1, constraint.lower), (-1, constraint.upper)) if end == value]
        if step or not signs:
            return constraint
        size = self.draw(st.integers(1 if self.unique or "infeasible" in self.outcome else 0, 3))
        return replace(constraint, multiplier=Fraction(size * self.draw(st.sampled_from(signs))))

    def _reweighted(self, constraint: _Constraint) -> _Constraint:
        sign = (constraint.lower is not None) - (constraint.upper is not None)
        return replace(constraint, multiplier=Fraction(sign * self.draw(st.integers(0, 2))))

    def _add_rows(self) -> None:
        draw, size = self.draw, len(self.point)
        if self.unique:
            self._pin_the_point()
        normals = st.lists(SMALL, min_size=size, max_size=size)
        for _ in range(self._count(self.wish.max_rows - len(self.rows))):
            self._add_row(self._tilted(draw(normals)), tight=draw(st.booleans()), equality=self.draw(self.equalities))
        if "equalities" in self.wish.traits:
            self._add_row(draw(normals), tight=True, equality=True)
        while "degenerate" in self.wish.traits and self._tight() <= size:
            self._add_row(draw(normals), tight=True)
        if self._has("redundant_rows"):
            self._add_redundant_row(normals)
        if self._has("zero_rows"):
            self._add_row([0] * size, tight=draw(st.booleans()), equality=self.draw(self.equalities))
        elif "zero_rows" in self.wish.without:
            self.rows = [row for row in self.rows if any(row.normal)]

    def _pin_the_point(self) -> None:
        """Independent rows, one for each variable that no bound holds: a triangle, mixed by row operations."""
        loose = [j for j, bound in enumerate(self.bounds) if not bound.multiplier]
        for j in loose:
            normal = [0 if k > j and k in loose else self.draw(SMALL) for k in range(len(self.point))]
            normal[j] = normal[j] or 1
            self._add_row(normal, tight=True, equality=self.draw(self.equalities), mixed=True)

    def _tilted(self, normal: list[int]) -> list[int]:
        if not (self.wish.ill_conditioned and self.rows):
            return normal
        factor = 10 ** self.draw(st.integers(0, 5))
        return [entry + factor * other for entry, other in zip(normal, self.rows[0].normal, strict=True)]

    def _add_row(self, normal: list[int], *, tight: bool, equality: bool = False, mixed: bool = False) -> None:
        if mixed and self.rows:
            factor = self.draw(st.sampled_from([0, 1, -1]))
            normal = self._tilted(
                [entry + factor * other for entry, other in zip(normal, self.rows[0].normal, strict=True)]
            )
        if (self.endless and (equality or self.draw(st.booleans()))) or (self.flat and (tight or equality)):
            normal = self._across(normal, 0)

        step, value = _dot(normal, self.ray), _dot(normal, self.point)
        if step > 0 if self.endless and step else self.wish.canonical and value < 0:
            normal, step, value = [-entry for entry in normal], -step, -value
        upper = value if tight or equality else Fraction(value // 1 + self.draw(_POSITIVE))
        upper = max(upper, ZERO) if self.wish.canonical else upper
        ranged = not (equality or self.wish.canonical or (self.endless and step)) and self.draw(_SELDOM)
        lower = value if equality else Fraction(-(-value // 1) - self.draw(_POSITIVE)) if ranged else None
        self.rows.append(
            self._weighted(_whole(_Constraint(normal, lower, upper)), value * upper.denominator, int(step))
        )

    def _add_redundant_row(self, normals: st.SearchStrategy[list[int]]) -> None:
        if not self.rows:
            self._add_row(self.draw(normals), tight=True)
        first, second = (self.draw(st.sampled_from(self.rows)) for _ in range(2))
        assert first.upper is not None and second.upper is not None
        normal = [a + b for a, b in zip(first.normal, second.normal, strict=True)]
        both = first.lower == first.upper and second.lower == second.upper
        self.rows.append(_Constraint(normal, first.upper + second.upper if both else None, first.upper + second.upper))

    def _tight(self) -> int:
        return sum(_dot(each.normal, self.point) in (each.lower, each.upper) for each in (*self.bounds, *self.rows))

    def _across(self, normal: list[int], slope: int) -> list[int]:
        """`normal` with the first entry that gives it this slope along the direction."""
        return [slope - int(_dot(normal[1:], self.ray[1:])), *normal[1:]]

    def _combination(self, constraints: Sequence[_Constraint]) -> list[int]:
        return [int(sum(each.multiplier * each.normal[j] for each in constraints)) for j in range(len(self.point))]

    def _row_scale(self) -> int:
        size: int = 10 ** self.draw(st.integers(0, 4)) if self.wish.ill_conditioned else 1
        return -size if not self.wish.canonical and self.draw(_SELDOM) else size

    def _stated(self, costs: list[int], rows: Sequence[_Constraint]) -> Case:
        names, sign = [f"x{j}" for j in range(1, len(costs) + 1)], self.draw(st.sampled_from([1, -1]))

        def linear(normal: list[int]) -> Linear:
            return Linear({name: Fraction(entry) for name, entry in zip(names, normal, strict=True) if entry})

        objective = replace(linear([sign * cost for cost in costs]), constant=Fraction(self.draw(_SELDOM)))
        problem = Problem(
            "min" if sign > 0 else "max",
            objective,
            tuple(Variable(name, each.lower, each.upper) for name, each in zip(names, self.bounds, strict=True)),
            tuple(Row(f"c{i}", linear(row.normal), row.lower, row.upper) for i, row in enumerate(rows, 1)),
        )
        outcome: Outcome = Infeasible([row.multiplier for row in rows])
        if self.outcome == "unbounded":
            outcome = Unbounded(self.point, list(map(Fraction, self.ray)))
        elif self.outcome == "optimal":
            duals, reduced = ([sign * each.multiplier for each in group] for group in (rows, self.bounds))
            outcome = Optimal(objective.at(dict(zip(names, self.point, strict=True))), self.point, duals, reduced)
        return planted(problem, outcome)


def _dot(left: Sequence[int], right: Sequence[Fraction | int]) -> Fraction:
    return Fraction(sum(map(mul, left, right)))


def _whole(constraint: _Constraint) -> _Constraint:
    return constraint.times((constraint.upper or ZERO).denominator)
