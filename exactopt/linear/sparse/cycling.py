"""Noticing that degenerate pivots have come back to a basis."""


class CycleGuard:
    """`is_cycling` holds from a repeated basis until the objective next moves; Bland's rule must be used meanwhile.

    There are finitely many bases and Bland's rule never cycles, so every stall ends. A false alarm only costs time.
    """

    def __init__(self) -> None:
        self.is_cycling = False
        self._fingerprint = 0
        self._seen = {0}

    def record(self, entering: int, leaving: int, *, progress: bool) -> None:
        if progress:
            self.is_cycling, self._fingerprint, self._seen = False, 0, {0}
        else:
            self._fingerprint ^= hash((entering, 0)) ^ hash((leaving, 0))
            self.is_cycling |= self._fingerprint in self._seen
            self._seen.add(self._fingerprint)
