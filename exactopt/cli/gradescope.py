"""`exactopt gradescope`."""

from pathlib import Path

import click

from exactopt.classroom import run_autograder
from exactopt.cli.parameters import INPUT, OUTPUT
from exactopt.formats.saving import save
from exactopt.grading.autograder import autograder_zip


@click.command("gradescope")
@click.argument("assignment", type=INPUT)
@click.option("--out", type=OUTPUT, default="autograder.zip", show_default=True, help="The zip to upload.")
@click.option(
    "--run", type=INPUT, metavar="DIR", help="Grade DIR/submission into DIR/results, as the zip does on Gradescope."
)
def command(assignment: Path, out: Path, run: Path | None) -> None:
    """Make a Gradescope autograder for an assignment.

    \b
    Example:
      exactopt gradescope examples/class/assignment.toml --out autograder.zip
    """
    if run:
        run_autograder(assignment, run)
    else:
        save(out, autograder_zip(assignment))
        click.echo(f"upload {out} under Configure Autograder")
