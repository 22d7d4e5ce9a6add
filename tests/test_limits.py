"""Input that is made to cost time or memory ends with its cause."""

import gzip

import pytest
from click.testing import CliRunner

from exactopt.cli.main import main

EXPRESSIONS = {
    "exponent": "1e999999999",
    "tower": "9^9^9^9",
    "power": "(x+y+1)^1000000",
    "brackets": "(" * 100_000 + "x" + ")" * 100_000,
    "digits": "9" * 200_000,
    "factors": "*".join(f"(x+{k})" for k in range(5000)),
    "name": "x" * 10_000,
}
NESTED = '{"format": 1, "proof": "nonlinear", "status": "infeasible", "problem": {"sense": "min", "variables": [], '
NESTED += '"rows": [], "objective": {"expression": ' + '["abs", ' * 500 + '"1"' + "]" * 500 + "}}}"
FILES = {
    **{f"objective {name}": ("solve", "p.txt", f"min {text}", "limit|more than") for name, text in EXPRESSIONS.items()},
    **{
        f"claim {name}": ("verify", "p.txt", f"min x + y\nanswer\ngradient = ({text}, 1)", "limit|more than")
        for name, text in EXPRESSIONS.items()
    },
    "mps": ("solve", "p.mps", "ROWS\n N c\nCOLUMNS\n x c 1e999999999\nENDATA", "limit"),
    "lp": ("solve", "p.lp", "min\n obj: 1e999999999 x\nst\n c: x >= 1\nend", "limit"),
    "lines": ("solve", "p.txt", "min x" + "\n" * 300_000, "more than"),
    "ellipses": ("solve", "p.txt", "min x1\n" + "x1, ..., x9999 >= 0\n" * 1000, "limit"),
    "gzip": ("solve", "p.mps.gz", gzip.compress(b"\n" * 20 * 2**20), "unpacked"),
    "json": ("check", "c.json", "[" * 1_000_000, "nested"),
    "expression": ("check", "c.json", NESTED, "nested|deep"),
    "stray byte": ("solve", "p.txt", "# Produção é ótima\nmin x\n".encode() + b"\xff", "line 3: this is not text"),
}


@pytest.mark.parametrize("case", FILES)
def test_it_is_refused_with_its_cause(tmp_path, case):
    command, name, content, cause = FILES[case]
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    result = CliRunner().invoke(main, [command, str(tmp_path / name)], catch_exceptions=False)
    assert result.exit_code == 2
    assert name in result.stderr
    assert any(words in result.stderr for words in cause.split("|")), result.stderr[:300]
