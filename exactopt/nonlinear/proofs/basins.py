"""Choosing the penalties and the radius with which the Lagrangian is convex around a KKT point."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np

from exactopt.formats.certificate_json import Json
from exactopt.model.numbers import exact_text
from exactopt.nonlinear.proofs.context import Proof
from exactopt.nonlinear.proofs.floats import Array, gradient, hessian, independent, to_float
from exactopt.nonlinear.proofs.recognition import simplest_near
from exactopt.nonlinear.proofs.sites import Site
from exactopt.nonlinear.proofs.statements import optimum_evidence

_RADII = ("1/4", "1/64", "1/4096", f"1/{2**24}", f"1/{2**60}")


@lru_cache(maxsize=32)
def local_basin(site: Site, *, strict: bool) -> Proof | None:
    """A proof of local optimality on the widest box that is easy to show; its certificate holds the `basin`."""
    for shape in _shapes(site) if site.kkt else ():
        for radius in _RADII:
            evidence = optimum_evidence(site) | {"radius": radius, "basin": shape | {"radius": radius}}
            if proof := site.context.attempt("local_optimum", **evidence, strict=strict, pieces=4):
                return proof
    return None


def _shapes(site: Site) -> Iterator[Json]:
    context, place = site.context, site.place
    active = [
        each
        for each in context.program.constraints.values()
        if place.values(each.g).sign == 0 and place.is_smooth(each.g)
    ]
    strong = [each for each in active if each.is_equality or place.values(site.multiplier(each)).sign]
    weak = [each for each in active if each not in strong]
    lagrangian = context.program.lagrangian([each for each in strong if site.multiplier(each).op != "number"])

    def numbers(rows: list[list[object]]) -> Array:
        entries = [[to_float(place.values(entry).middle) for entry in row] for row in rows]  # type: ignore[arg-type]
        return np.array(entries).reshape(len(rows), len(context.variables))

    bend = numbers(hessian(lagrangian, context.variables))  # type: ignore[arg-type]
    across, sideways = (numbers([gradient(each.g, context.variables) for each in group]) for group in (strong, weak))  # type: ignore[misc]
    if not all(np.isfinite(part).all() for part in (bend, across, sideways)) or _least(bend) > 1e-9:
        yield {}
        return
    unit = max(np.abs(bend).max(initial=0), 1e-6) / max(np.abs(across).max(initial=0) ** 2, 1e-12)
    penalties = [unit * 4.0**power for power in range(12)] if strong else [0.0]
    for penalty in penalties:
        total = bend + 2 * penalty * across.T @ across
        weights = _product_weights(total, sideways)
        for (i, j), weight in weights.items():
            total = total - weight * (np.outer(sideways[i], sideways[j]) + np.outer(sideways[j], sideways[i]))
        if _least(total) > 1e-9:
            shape: Json = {
                "products": [
                    {"weight": _text(w), "first": weak[i].name, "second": weak[j].name} for (i, j), w in weights.items()
                ]
            }
            yield shape | (
                {"penalty": _text(2 * penalty), "penalised": [each.name for each in strong]} if strong else {}
            )
            break
    yield {}


def _product_weights(bend: Array, normals: Array) -> dict[tuple[int, int], float]:
    """Weights that cancel the positive cross terms between the weakly active constraints, taken as coordinates."""
    rows, _ = independent(normals)
    if len(rows) < 2 or _least(bend) > 1e-9:
        return {}
    lift, tangents = np.linalg.pinv(normals[rows]), np.linalg.svd(normals[rows])[2][len(rows) :].T
    mixed = lift.T @ bend @ tangents
    reduced = lift.T @ bend @ lift - mixed @ np.linalg.pinv(tangents.T @ bend @ tangents) @ mixed.T
    return {(rows[i], rows[j]): reduced[i, j] for i, j in combinations(range(len(rows)), 2) if reduced[i, j] > 1e-9}


def _least(matrix: Array) -> float:
    return float(np.linalg.eigvalsh(matrix).min(initial=np.inf) / max(np.abs(matrix).max(initial=0), 1e-300))


def _text(value: float) -> str:
    return exact_text(1 / simplest_near(1 / value, 1e-4) if value < 1 else simplest_near(value, 1e-4))
