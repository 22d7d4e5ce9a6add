"""Reading and checking at a usual size, and at ten times that."""

import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import certificates
import exactopt
from benchmarks.measuring import print_table
from exactopt.formats.certificate_json import certificate_text, new_certificate

_ROWS = 5000
_CLAIMS = 500


def compare() -> None:
    print_table("Growth with size", ["work", "usual", "ten times", "ratio"], _rows())


def _rows() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        usual, large = (_timings(Path(folder), factor) for factor in (1, 10))
    for work, seconds in usual.items():
        yield [work, f"{seconds:.2f} s", f"{large[work]:.2f} s", f"{large[work] / seconds:.1f}×"]


def _timings(folder: Path, factor: int) -> dict[str, float]:
    size = factor * _ROWS
    rows = "\n".join(f"x{j} + 2x{j % size + 1} + 3x{(j + 1) % size + 1} >= 6" for j in range(1, size + 1))
    problem = exactopt.read_problem(f"min {' + '.join(f'x{j}' for j in range(1, size + 1))}\n{rows}\nx >= 0")
    timings = {}
    for name, suffix in (("the textbook syntax", "txt"), ("MPS", "mps"), ("CPLEX LP", "lp")):
        exactopt.write_problem(problem, path := folder / f"problem.{suffix}")
        timings[f"reading {_ROWS:,} rows of {name}"] = _least(exactopt.read_problem, path)
    evidence = {"x": dict.fromkeys(problem.names, "1"), "reduced_costs": dict.fromkeys(problem.names, "0")}
    evidence["duals"] = {row.name: "1/6" for row in problem.rows}
    proof = certificate_text(new_certificate(problem, "linear", "optimal", objective=str(size), **evidence))
    assert certificates.check_json(proof).valid
    timings["checking their certificate"] = _least(certificates.check_json, proof)
    claims = "\n".join(f"at ({k}, 1): z = {k + 1}" for k in range(factor * _CLAIMS))
    timings[f"verifying {_CLAIMS} claims"] = _least(exactopt.verify, "max x + y; x + y <= 1; x, y >= 0", claims)
    return timings


def _least(work: Callable[..., object], *arguments: object) -> float:
    seconds = []
    for _ in range(2):
        start = time.process_time()
        work(*arguments)
        seconds.append(time.process_time() - start)
    return min(seconds)
