"""A made-up student who pivots by hand, and the means to mark what they write."""

from fractions import Fraction
from pathlib import Path

from exactopt.grading.assignment import read_assignment
from exactopt.grading.intake.submissions import Upload
from exactopt.grading.marking import mark

CLASS = Path(__file__).parents[2] / "examples" / "class"
WYNDOR = "max z = 3x1 + 5x2 \n x1 <= 4 \n 2x2 <= 12 \n 3x1 + 2x2 <= 18 \n x1, x2 >= 0"
CORRECT = (CLASS / "submissions" / "correct.txt").read_text()


class Student:
    """Works max c·x, Ax ≤ b, x ≥ 0. Row 0 holds c_j − z_j and −z. `lines` is where each tableau was written."""

    def __init__(self, costs=(3, 5), rows=((1, 0, 4), (0, 2, 12), (3, 2, 18))):
        n, m = len(costs), len(rows)
        self.own, self.basis = n, list(range(n, n + m))
        table = [[*costs, *[0] * (m + 1)]]
        table += [[*row[:-1], *(int(i == k) for k in range(m)), row[-1]] for i, row in enumerate(rows)]
        self.table = [list(map(Fraction, row)) for row in table]
        self.text, self.lines = "", []
        self.write()

    def write(self):
        self.lines.append(self.text.count("\n") + 1)
        names = [f"x{j + 1}" for j in range(len(self.table[0]) - 1)]
        labels = ["z", *(names[j] for j in self.basis)]
        rows = [["basis", *names, "rhs"], *([label, *row] for label, row in zip(labels, self.table, strict=True))]
        self.text += "tableau\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)
        return self

    def pivot(self, row, column, forget=None, relabel=True):
        scaled = [entry / self.table[row][column] for entry in self.table[row]]
        for i, old in enumerate(self.table):
            if i != forget:
                self.table[i] = scaled if i == row else [a - old[column] * b for a, b in zip(old, scaled, strict=True)]
        self.basis[row - 1] = column if relabel else self.basis[row - 1]
        return self

    def choice(self):
        column = max(range(len(self.table[0]) - 1), key=self.table[0].__getitem__)
        ratios = [(row[-1] / row[column], i) for i, row in enumerate(self.table) if i and row[column] > 0]
        return (min(ratios)[1], column) if ratios and self.table[0][column] > 0 else None

    def finish(self):
        while pivot := self.choice():
            self.pivot(*pivot).write()
        return self.conclude()

    def conclude(self):
        values = dict(zip(self.basis, (row[-1] for row in self.table[1:]), strict=True))
        point = ", ".join(str(values.get(j, 0)) for j in range(self.own))
        return f"{self.text}x = ({point})\nz = {-self.table[0][-1]}\n"


def marked(folder, answer, problem=WYNDOR, settings="points = { tableaux = 6, point = 2, value = 2 }"):
    path = folder / "assignment.toml"
    path.write_text(f'[[problem]]\ntext = """\n{problem}\n"""\n{settings}\n')
    return mark(read_assignment(path).questions, [Upload("answer.txt", answer.encode())], 30)


def wrong_steps(marks):
    return [(each.line, each.mistake) for each in marks.questions[0].judgements if each.verdict == "refuted"]
