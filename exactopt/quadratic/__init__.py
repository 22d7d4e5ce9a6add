"""Convex quadratic programs, in exact rationals."""
