"""Classroom sizes, against SymPy."""

import random
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import exactopt
from benchmarks.measuring import EXACTOPT, print_table, run

EXAMPLE = Path(__file__).parent.parent / "examples" / "production.txt"


def compare() -> None:
    print_table("Small problems", ["work", "exactopt", "peer", "ratio"], [*_in_process(), _whole_process()])


def _in_process() -> Iterator[list[str]]:
    """Each problem is new to both, so that no cache helps either. The first of each size only warms up."""
    from sympy.solvers.simplex import linprog as sympy_linprog

    chance = random.Random(0)
    for size, count in ((3, 300), (10, 60), (30, 15)):
        problems = [_dense(size, chance) for _ in range(count + 1)]
        seconds, values = [], []
        for solver in (lambda *data: exactopt.linprog(*data).fun, lambda *data: sympy_linprog(*data)[0]):
            solver(*problems[0])
            start = time.perf_counter()
            values.append([str(solver(*problem)) for problem in problems[1:]])
            seconds.append((time.perf_counter() - start) / count)
        assert values[0] == values[1]
        ours, theirs = seconds
        yield [
            f"`linprog`, {size}×{size}",
            f"{ours * 1000:.2f} ms",
            f"SymPy {theirs * 1000:.1f} ms",
            f"{theirs / ours:.1f}× faster",
        ]


def _dense(size: int, chance: random.Random) -> tuple[list[int], list[list[int]], list[int]]:
    costs = [-chance.randint(1, 9) for _ in range(size)]
    return costs, [[chance.randint(1, 9) for _ in costs] for _ in costs], [chance.randint(10, 99) for _ in costs]


def _whole_process() -> list[str]:
    commands = ([EXACTOPT, "solve", EXAMPLE], [sys.executable, "-c", "import sympy"])
    runs = [[run(command).seconds for command in commands] for _ in range(21)]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    return [
        "`exactopt solve`, whole process",
        f"{ours * 1000:.0f} ms",
        f"`import sympy` {theirs * 1000:.0f} ms",
        f"{ours / theirs:.2f} of the time",
    ]
