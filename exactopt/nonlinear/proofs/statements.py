"""The parts that certificates of optimality and of bounds share."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm

from certificates.nonlinear import trees
from certificates.nonlinear.algebra import polynomial, simplified
from certificates.nonlinear.intervals import EVERYTHING
from certificates.nonlinear.places import Place
from certificates.nonlinear.trees import Node
from exactopt.formats.certificate_json import Json
from exactopt.model.numbers import exact_text
from exactopt.nonlinear.proofs.bridge import range_json, tree_json
from exactopt.nonlinear.proofs.context import Context
from exactopt.nonlinear.proofs.recognition import simplest_near
from exactopt.nonlinear.proofs.sites import Site


def objective_tree(context: Context) -> Node:
    return context.program.bodies[0]


def exact_objective(site: Site) -> Node | None:
    """The objective's value at the site, as a constant, if it has an exact form."""
    objective = objective_tree(site.context)
    values = site.place.values(objective)
    if values.is_point:
        return trees.number(values.middle)
    if objective.symbols.isdisjoint(site.place.box):
        return simplified(trees.substitute(site.place.resolved(objective), site.place.exact))
    return None


def have_equal_values(first: Site, second: Site) -> bool:
    values = exact_objective(first), exact_objective(second)
    return bool(values[0] and values[1] and first.place.values(trees.subtract(values[0], values[1])).sign == 0)


def optimum_evidence(site: Site) -> Json:
    exact = exact_objective(site)
    objective = tree_json(exact) if exact else range_json(site.place.values(objective_tree(site.context)))
    return {"objective": objective, "point": site.json}


def combinations_of(sites: Iterable[Site]) -> list[Json]:
    """The sites' multipliers as rationals: their Lagrangians bound f well where it is near its least."""
    found = []
    for site in sites:
        values = {
            name: site.place.values(site.multiplier(each)) for name, each in site.context.program.constraints.items()
        }
        combination = {
            name: exact_text(v.middle if v.is_point else simplest_near(v.middle, 1e-20))
            for name, v in values.items()
            if v.sign
        }
        if combination and combination not in found and site.kkt:
            found.append(combination)
    return found


def eliminations_of(context: Context) -> list[Json]:
    """For each nonlinear equality, a variable of the objective that it can be solved for."""
    found = []
    space = Place(dict.fromkeys(context.variables, EVERYTHING), {})
    for each in context.program.constraints.values():
        if each.is_equality and not each.is_linear and space.is_smooth(each.g):
            shared = (x for x in reversed(context.variables) if x in each.g.symbols & context.program.f.symbols)
            solvable = [x for x in shared if x not in simplified(trees.derivative(each.g, x)).symbols]
            found += [{"constraint": each.name, "variable": x.name} for x in solvable[:1]]
    return found


def far_out_options(context: Context, reach: float) -> Iterator[Json]:
    """Ways to deal with an unlimited box: by the leading terms of polynomials, or by pieces alone."""
    program = context.program
    unlimited = [x for x in context.variables if not program.box[x].is_bounded]
    terms = [monomial for tree in (program.f, *program.walls) for monomial in polynomial(tree) or ()]
    if len(unlimited) > 1 and terms:
        own = polynomial(program.f) or {}
        degrees = {
            x: max((int(e) for m in own if len(m) == 1 for atom, e in m if atom is x), default=0) for x in unlimited
        }
        options = [dict.fromkeys(unlimited, 1)]
        if all(degrees.values()) and len(set(degrees.values())) > 1:
            options.insert(0, {x: lcm(*degrees.values()) // degree for x, degree in degrees.items()})
        for weights in options:
            beyond = Fraction(2 ** (int(2 + 2 * min(reach, 1e30)).bit_length() + 1))
            yield {"weights": {x.name: weights.get(x, 0) for x in context.variables}, "beyond": exact_text(beyond)}
    yield {}
