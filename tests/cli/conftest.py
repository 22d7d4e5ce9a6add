import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from exactopt.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command line in a folder that holds a copy of the examples."""
    shutil.copytree(Path(__file__).parents[2] / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line, stdin=None: CliRunner().invoke(main, line.split(), stdin, catch_exceptions=False)
