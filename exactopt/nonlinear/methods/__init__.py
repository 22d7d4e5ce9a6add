"""The iterative methods that courses teach, in mpmath. Each is a generator of iterates, and proves nothing."""
