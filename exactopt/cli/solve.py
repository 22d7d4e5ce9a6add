"""`exactopt solve`."""

import sys
from pathlib import Path
from typing import Any

import click

from exactopt.cli.output import ExitCode, print_blocks, print_json, print_notes, progress_line
from exactopt.cli.parameters import INPUT, OUTPUT, json_option, time_limit_option
from exactopt.formats.certificate_json import certificate_text
from exactopt.formats.problem_files import read_problem
from exactopt.formats.saving import save
from exactopt.model.budget import Budget
from exactopt.report.document import Convention
from exactopt.report.results import result_blocks, result_json, step_blocks, steps_json
from exactopt.solving.options import Options
from exactopt.solving.solver import solve_problem


@click.command("solve")
@click.argument("file", type=INPUT)
@click.option("--method", help="tableau, naive, revised, dual, dense or sparse. Default: chosen by size.")
@click.option("--rule", help="dantzig, greatest-improvement, bland or lexicographic.")
@click.option("--start", help="two-phase, big-m, or a basis such as x3,x4.")
@click.option(
    "--pivots", default="", metavar="LIST", help="Pivots to make first, as ENTERING[:LEAVING], e.g. x2:x5,x1."
)
@click.option("--steps", is_flag=True, help="Print every step.")
@click.option("--objective-row", type=click.Choice(["top", "bottom"]), default="top", help="Its place in a tableau.")
@click.option("--costs", type=click.Choice(["cj-zj", "zj-cj"]), default="cj-zj", help="What the objective row holds.")
@click.option("--dictionary", is_flag=True, help="Show steps as dictionaries, not tableaux.")
@click.option("--certificate", type=OUTPUT, help="Save the proof as JSON.")
@time_limit_option
@json_option
def command(
    file: Path,
    steps: bool,
    objective_row: str,
    costs: str,
    dictionary: bool,
    certificate: Path | None,
    time_limit: float | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Solve a problem exactly, and have the result checked.

    FILE is in the textbook syntax, MPS or CPLEX LP; - reads standard input.

    \b
    Example:
      exactopt solve examples/production.txt --steps --certificate proof.json
    """
    problem = read_problem(file)
    print_notes(problem.notes)
    steps = steps or dictionary
    with progress_line() as progress:
        result = solve_problem(problem, Options(steps=steps or None, **options), Budget(time_limit, progress))
    convention = Convention(objective_row == "top", costs == "zj-cj", dictionary)
    if certificate and result.certificate:
        save(certificate, certificate_text(result.certificate))
    elif certificate:
        print_notes([f"there is no certificate, so {certificate} was not written"])
    if as_json:
        print_json(result_json(result) | ({"steps": steps_json(result)} if steps else {}))
    else:
        print_blocks([*(step_blocks(result, convention) if steps else ()), *result_blocks(result)])
    sys.exit(ExitCode.UNDECIDED if result.status == "undecided" else ExitCode.SUCCESS)
