"""Convexity: f(tx + (1−t)y) ≤ t·f(x) + (1−t)·f(y) whenever all three points are in a domain and f is defined there."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, product
from typing import TypeAlias

from certificates.nonlinear import intervals as iv
from certificates.nonlinear import trees
from certificates.nonlinear.algebra import degree, simplified
from certificates.nonlinear.bounds import UncoveredError, is_positive, require_cover
from certificates.nonlinear.matrices import determinant, is_definite
from certificates.nonlinear.places import MAX_KINKS, Grade, Place, chosen
from certificates.nonlinear.program import Program, linear_parts, nonnegative_arguments
from certificates.nonlinear.trees import Node

# None if convexity is not shown. Else the inequality is strict whenever x and y differ in one of these variables.
Shown: TypeAlias = frozenset[Node] | None
Direction: TypeAlias = dict[Node, Fraction]
_WEAKLY: Shown = frozenset()
_LARGEST_MINOR = 4


@dataclass(frozen=True)
class Domain:
    """The convex set of points in `place` with each of `walls` ≤ 0 and each of the linear `planes` = 0.

    `inside` is any point of the place; proofs are likelier where f is smooth there.
    """

    place: Place
    inside: Place
    walls: tuple[Node, ...]
    planes: tuple[Node, ...]
    pieces: int
    strict: bool


def feasible_domain(program: Program, place: Place, inside: Place, pieces: int, *, strict: bool) -> Domain:
    """A convex set that holds the feasible points of `place`."""
    plain = Domain(place, inside, (), (), min(pieces, 50), strict=False)
    walls = [g for g in program.walls if degree(g) == 1 or (place.is_smooth(g) and convexity(g, plain) is not None)]
    planes = [each.g for each in program.constraints.values() if each.is_equality and each.is_linear]
    return Domain(place, inside, tuple(walls), tuple(planes), pieces, strict)


def is_convex(f: Node, domain: Domain) -> bool:
    variables = [x for x in domain.place.box if x.op == "variable"]
    shown = convexity(f, domain)
    if shown is None or not domain.strict:
        return shown is not None
    # Strictness in some variables is enough when the equalities let no other variable move alone.
    if not _directions([x for x in variables if x not in shown], domain):
        return True
    return _by_hessian(domain.place.resolved(f), variables, domain, strict=True) or _is_strict_everywhere(
        f, variables, domain
    )


def convexity(f: Node, domain: Domain) -> Shown:
    f = domain.place.resolved(f)
    if f.is_constant or degree(f) in (0, 1):
        return _WEAKLY
    for rule in (_by_terms, _by_sides, _by_composition, _by_second_derivatives):
        if (shown := rule(f, domain)) is not None:
            return shown
    return None


def _by_terms(f: Node, domain: Domain) -> Shown:
    """A sum of convex functions. Quadratic terms stay together, and so do terms in one and the same variable."""
    terms = list(_terms(f, trees.ONE))
    if any(scale is trees.ZERO and not domain.place.grade(term) for scale, term in terms):
        return None  # 0·g is still undefined where g is
    own = [frozenset(x for x in term.symbols if x.op == "variable") for _, term in terms]
    mixed = frozenset().union(*(variables for variables in own if len(variables) > 1))
    groups: dict[object, list[Node]] = {}
    for (scale, term), variables in zip(terms, own, strict=True):
        is_quadratic = degree(term) in (0, 1, 2) and variables <= mixed
        key = term if term.has_kinks else "quadratic" if is_quadratic else variables if len(variables) == 1 else term
        groups.setdefault(key, []).append(trees.multiply(scale, term))
    if len(groups) < 2:
        return None
    parts = [convexity(trees.add(*group), domain) for group in groups.values()]
    return None if None in parts else frozenset().union(*filter(None, parts))


def _terms(f: Node, scale: Node) -> Iterator[tuple[Node, Node]]:
    moving = [part for part in f.parts if not part.is_constant]
    if f.op == "+":
        for part in moving:
            yield from _terms(part, scale)
    elif f.op == "*" and len(moving) == 1:
        yield from _terms(moving[0], trees.multiply(scale, *(part for part in f.parts if part.is_constant)))
    else:
        yield scale, f


def _by_sides(f: Node, domain: Domain) -> Shown:
    """Convex on both sides of a hyperplane, where the two branches meet and the slope does not drop."""
    tests = list(dict.fromkeys(each.parts[0] for each in trees.walk(f) if each.op in ("abs", "if")))
    if not tests or len(tests) > MAX_KINKS or any(degree(test) != 1 for test in tests):
        return None
    test, *others = tests
    normal = {x: trees.number(linear_parts(test, x)[0]) for x in domain.place.box if x in test.symbols}
    x = next(x for x in normal if normal[x] is not trees.ZERO)
    on_plane = {x: trees.subtract(x, trees.multiply(trees.number(1 / normal[x].value), test))}
    below, above = (chosen(f, {test: side}) for side in (True, False))
    for choice in product((True, False), repeat=len(others)):
        left, right = (chosen(side, dict(zip(others, choice, strict=True))) for side in (below, above))
        jump = trees.subtract(right, left)
        bend = trees.substitute(trees.derivative_along(jump, normal), on_plane)
        meets = domain.place.is_smooth(left, right) and simplified(trees.substitute(jump, on_plane)) is trees.ZERO
        if not meets or not is_positive(simplified(bend), domain.place, strict=False):
            return None
    first = convexity(below, replace(domain, walls=(*domain.walls, test)))
    second = convexity(above, replace(domain, walls=(*domain.walls, trees.negate(test))))
    return None if first is None or second is None else first & second


def _by_composition(f: Node, domain: Domain) -> Shown:
    """A convex rising function of a convex one, a convex falling one of a concave one, or a Euclidean norm."""
    (scale, outer), *others = list(_terms(f, trees.ONE)) or [(f, f)]
    place, sign = domain.place, domain.place.values(scale) if scale.is_constant else iv.EVERYTHING
    if others or outer.op not in ("exp", "log", "^", "abs") or sign.low < 0 < sign.high:
        return None
    inner, s = outer.parts[0], trees.variable("")
    if outer.value == Fraction(1, 2) and degree(inner) == 2 and sign.low >= 0:
        return _WEAKLY if _is_sum_of_squares(inner, place) else None
    curve = trees.multiply(trees.number(1 if sign.low >= 0 else -1), trees.node(outer.op, s, value=outer.value))

    def is_convex_on(span: Place) -> bool:
        middle = span.within({s: iv.point(span.box[s].middle)})
        return convexity(curve, Domain(span, middle, (), (), domain.pieces, strict=False)) is not None

    if degree(inner) == 1:  # left to the Hessian, unless a wall keeps it from a pole
        walled = not place.is_smooth(outer) and any(
            simplified(trees.add(wall, inner)) is trees.ZERO for wall in domain.walls
        )
        return _WEAKLY if walled and is_convex_on(Place({s: iv.NONNEGATIVE}, {})) else None
    span = Place({s: place.values(inner)}, {})
    for way in (trees.ONE, trees.MINUS_ONE) if place.grade(outer) >= Grade.CONTINUOUS else ():
        slope = trees.multiply(way, trees.derivative(span.resolved(curve), s))
        if is_positive(slope, span, strict=False) and is_convex_on(span):
            return None if convexity(trees.multiply(way, inner), domain) is None else _WEAKLY
    return None


def _is_sum_of_squares(quadratic: Node, place: Place) -> bool:
    """Is its matrix semidefinite, once the constant and linear terms are made quadratic by a further variable?"""
    variables = [x for x in place.box if x in quadratic.symbols]
    origin = Place({}, dict.fromkeys(variables, trees.ZERO))
    first = [trees.multiply(trees.number(2), quadratic), *(trees.derivative(quadratic, x) for x in variables)]
    matrix = [first, *([slope, *(trees.derivative(slope, x) for x in variables)] for slope in first[1:])]
    return is_definite([[origin.values(entry) for entry in row] for row in matrix], strict=False)


def _by_second_derivatives(f: Node, domain: Domain) -> Shown:
    own = [x for x in domain.place.box if x in f.symbols and x.op == "variable"]
    # Only an equality among its own variables restricts how they move.
    domain = replace(domain, planes=tuple(plane for plane in domain.planes if plane.symbols <= f.symbols))
    if domain.strict and _by_hessian(f, own, domain, strict=True):
        return frozenset(own)
    if not _by_hessian(f, own, domain, strict=False):
        return None
    # An analytic function of one variable that is straight on some stretch is straight all along.
    if len(own) == 1 and is_smooth_inside(f, domain.place, domain.inside) and _is_somewhere_definite(f, own, domain):
        return frozenset(own)
    return _WEAKLY


def _by_hessian(f: Node, variables: Sequence[Node], domain: Domain, *, strict: bool) -> bool:
    """The Hessian is definite or semidefinite along the directions that keep the equalities."""
    hessian = _hessian(f, _directions(variables, domain))
    size = len(hessian)
    if strict:
        subsets: list[Sequence[int]] = [range(k + 1) for k in range(size)]
    else:
        subsets = [subset for k in range(min(size, _LARGEST_MINOR)) for subset in combinations(range(size), k + 1)]
    # Convexity inside the box carries to its faces by continuity. Strictness does not, and walls could cut off the
    # inside.
    at_faces = not strict and not domain.place.is_smooth(f) and is_smooth_inside(f, domain.place, domain.inside)

    def settled(piece: Place) -> bool:
        if not at_faces and any(is_positive(wall, piece, strict=True, depth=0) for wall in domain.walls):
            return True
        if not at_faces and not piece.is_smooth(f):
            return False
        if is_definite([[piece.values(entry) for entry in row] for row in hessian], strict=strict):
            return True
        minors = (determinant([[hessian[i][j] for j in subset] for i in subset]) for subset in subsets)
        return size <= _LARGEST_MINOR and all(is_positive(minor, piece, strict=strict) for minor in minors)

    used = {symbol for tree in (f, *domain.walls) for symbol in tree.symbols}
    place = Place({s: span for s, span in domain.place.box.items() if s in used}, domain.place.exact)
    try:
        require_cover("convexity", place, settled, domain.pieces)
    except UncoveredError:
        return False
    return True


def _is_strict_everywhere(f: Node, variables: Sequence[Node], domain: Domain) -> bool:
    """If an analytic convex function on all of space is straight on a segment, it is so on every parallel line."""
    space = domain.place.within(dict.fromkeys(variables, iv.EVERYTHING))
    whole = replace(domain, place=space, walls=(), planes=(), strict=False)
    return space.is_smooth(f) and convexity(f, whole) is not None and _is_somewhere_definite(f, variables, whole)


def _is_somewhere_definite(f: Node, variables: Sequence[Node], domain: Domain) -> bool:
    hessian = _hessian(f, [{x: iv.ONE} for x in variables])
    return any(
        probe.is_smooth(f) and is_definite([[probe.values(entry) for entry in row] for row in hessian], strict=True)
        for probe in _probes(domain)
    )


def is_smooth_inside(f: Node, place: Place, witness: Place) -> bool:
    """Is f smooth on the convex set of inner points of the place where its linear roots and logarithms are?

    `witness` must be a point of the place where f is smooth, so that this set is not empty.
    """
    halfspaces = {argument for argument in nonnegative_arguments(f) if degree(argument) == 1}

    def is_positive_inside(tree: Node) -> bool:
        values = place.values(tree)
        if (
            values.low > 0
            or tree in halfspaces
            or (degree(tree) == 1 and values.low >= 0 and witness.values(tree).sign)
        ):
            return True
        if tree.op == "+":
            flags = [is_positive_inside(part) for part in tree.parts]
            return any(flags) and all(
                flag or place.values(part).low >= 0 for flag, part in zip(flags, tree.parts, strict=True)
            )
        return tree.op in ("*", "^") and all(map(is_positive_inside, tree.parts))

    rough = (
        each for each in trees.walk(f) if each.op == "log" or (each.op == "^" and (each.value < 0 or each.value % 1))
    )
    return (
        not f.has_kinks
        and witness.is_smooth(f)
        and all(
            place.is_smooth(each)
            or is_positive_inside(each.parts[0])
            or is_positive_inside(trees.negate(each.parts[0]))
            for each in rough
        )
    )


def _probes(domain: Domain) -> Iterator[Place]:
    """The inside point, and one of the place that has no special position."""
    yield domain.inside
    box = {x: span for x, span in domain.place.box.items() if x.op == "variable"}
    for k in (7, 11):
        yield domain.place.within(
            {x: iv.point(_part_way(span, Fraction(i + 1, i + k))) for i, (x, span) in enumerate(box.items())}
        )


def _part_way(span: iv.Interval, share: Fraction) -> Fraction:
    return span.middle + share * (iv.Interval(span.middle, span.high).middle - span.middle)


def _hessian(f: Node, directions: Sequence[Direction]) -> list[list[Node]]:
    fields = [{x: trees.number(entry) for x, entry in direction.items()} for direction in directions]
    slopes = [trees.derivative_along(f, field) for field in fields]
    return [
        [trees.derivative_along(slopes[min(i, j)], fields[max(i, j)]) for j in range(len(fields))]
        for i in range(len(fields))
    ]


def _directions(variables: Sequence[Node], domain: Domain) -> list[Direction]:
    """A basis of the moves of these variables, the others held still, that keep the equalities."""
    basis = [{x: iv.ONE} for x in variables if not domain.place.box[x].is_point]
    for plane in domain.planes:
        normal = {x: linear_parts(plane, x)[0] for x in plane.symbols}
        slopes = [sum(normal.get(x, 0) * entry for x, entry in direction.items()) for direction in basis]
        if (lead := next((i for i, slope in enumerate(slopes) if slope), None)) is not None:
            crossing, rate = basis.pop(lead), slopes.pop(lead)
            basis = [
                {x: direction.get(x, 0) - slope / rate * crossing.get(x, iv.ZERO) for x in direction | crossing}
                if slope
                else direction
                for direction, slope in zip(basis, slopes, strict=True)
            ]
    return basis
