"""Methods for linear programs. They search; `certificates` decides."""
