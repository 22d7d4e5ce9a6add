"""Nonlinear programs: methods that search, and the search for proofs."""
