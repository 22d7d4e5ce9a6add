"""A result with its working: each kind of step goes to its own drawing."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from exactopt.formats.certificate_json import Json
from exactopt.integer.search import Branch
from exactopt.report.document import Block, Convention, Heading
from exactopt.report.proof_words import proof_blocks
from exactopt.report.results import problem_blocks, result_blocks
from exactopt.report.tableaux import simplex_blocks, step_json
from exactopt.report.tree import branch_json, tree_blocks
from exactopt.solving.result import Result

_LARGEST_PROOF_IN_WORDS = 50


def step_blocks(result: Result, convention: Convention) -> Iterable[Block]:
    match result.steps:
        case [Branch(), *_]:
            return tree_blocks(result.steps, result.problem.objective_name)
    return simplex_blocks(result.steps, result.problem.objective_name, convention)


def steps_json(result: Result) -> list[Json]:
    match result.steps:
        case [Branch(), *_]:
            return list(map(branch_json, result.steps))
    return list(map(step_json, result.steps))


def visited_points(result: Result) -> list[Sequence[Any]]:
    """In the user's variables, for the steps that have a point."""
    points = (getattr(step, "point", None) or getattr(step, "x", None) for step in result.steps)
    return [point for point in points if point]


def result_page(result: Result, convention: Convention) -> Iterator[Block]:
    yield from problem_blocks(result.problem)
    yield Heading("Result")
    yield from result_blocks(result)
    if result.certificate and len(result.problem.rows) <= _LARGEST_PROOF_IN_WORDS:
        yield Heading("Proof")
        yield from proof_blocks(result.certificate)
    if result.steps:
        yield Heading("Steps")
        yield from step_blocks(result, convention)
