"""`exactopt gradescope`."""

import json
from pathlib import Path

import click

from exactopt.classroom import SECONDS_A_SUBMISSION, Job, marks_of
from exactopt.cli.parameters import INPUT, OUTPUT
from exactopt.formats.decoding import read_text
from exactopt.formats.saving import save
from exactopt.grading.assignment import read_assignment
from exactopt.grading.autograder import autograder_zip
from exactopt.grading.enrolment import Variants
from exactopt.grading.intake.submissions import Submission, all_files
from exactopt.model.errors import InputError
from exactopt.report.feedback import gradescope_results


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
    if run is None:
        save(out, autograder_zip(assignment))
        click.echo(f"upload {out} under Configure Autograder")
        return
    asked = read_assignment(assignment)
    submission = Submission(*_student(run / "submission_metadata.json"), files=all_files(run / "submission"))
    job = Job(
        submission,
        submission.uploads(),
        Variants(asked).questions_for(submission),
        "",
        asked.lang,
        SECONDS_A_SUBMISSION,
        True,
    )
    save(run / "results" / "results.json", json.dumps(gradescope_results(marks_of(job), asked.lang), indent=1))


def _student(metadata: Path) -> tuple[str, str]:
    """The name and email that choose the student's variant. A test run on Gradescope has no user."""
    try:
        users = json.loads(read_text(metadata))["users"] if metadata.exists() else []
        return (str(users[0]["name"]), str(users[0]["email"])) if users else ("", "")
    except (ValueError, LookupError, TypeError):
        raise InputError("this is not Gradescope's submission metadata", 1, str(metadata)) from None
