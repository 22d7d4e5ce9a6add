"""A triangular starting basis with as few equalities' logical variables as a greedy choice leaves."""

from heapq import heapify, heappop, heappush

from exactopt.linear.sparse.program import Program


def crash_basis(program: Program) -> list[int]:
    """Take the equality with fewest usable columns, give it the freest of them, and set its other columns aside."""
    first = program.first_logical
    usable: dict[int, set[int]] = {row: set() for row in range(program.height) if first + row in program.fixed}
    for index, column in enumerate(program.columns[:first]):
        if index not in program.fixed:
            for row in column.keys() & usable.keys():
                usable[row].add(index)

    def preference(index: int) -> tuple[int, int, int]:
        bounds = (program.lower[index] is not None) + (program.upper[index] is not None)
        return bounds, len(program.columns[index]), index

    basis = list(range(first, first + program.height))
    queue = [(len(indices), row) for row, indices in usable.items()]
    heapify(queue)
    while queue:
        count, row = heappop(queue)
        if not count or count != len(usable.get(row, ())):
            continue
        indices = usable.pop(row)
        basis[row] = min(indices, key=preference)
        for index in indices:
            for other in program.columns[index].keys() & usable.keys():
                usable[other].remove(index)
                heappush(queue, (len(usable[other]), other))
    return basis
