import pytest

import exactopt
from exactopt.formats.vipr import vipr_text

# viprchk accepts this text.
PARITY = """VER 1.0
VAR 1
x_0
INT 1
0
OBJ min
1 0 1
CON 1 0
odd_one_0 E 1 1 0 2
RTP infeas
SOL 0
DER 5
d1 L 0 1 0 1 { asm } -1
d2 G 1 1 0 1 { asm } -1
d3 G 1 0 { lin 2 0 1 1 -2 } -1
d4 G 1 0 { lin 2 0 -1 2 2 } -1
d5 G 1 0 { uns 3 1 4 2 } -1
"""


def test_tree():
    assert vipr_text(exactopt.solve("min x\nodd one: 2x = 1\nx integer").certificate) == PARITY


def test_linear_optimum_leaves_the_constant_out():
    text = vipr_text(exactopt.solve("max x + 7\n2x <= 1\nx >= 0").certificate)
    assert "RTP range 1/2 1/2" in text
    assert text.endswith("d2 L 1/2 OBJ { lin 1 1 1/2 } -1\n")


def test_unbounded_is_refused():
    with pytest.raises(exactopt.InputError, match="optimal or infeasible"):
        vipr_text(exactopt.solve("max x\nx >= 0").certificate)
