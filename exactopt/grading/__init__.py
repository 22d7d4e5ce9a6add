"""Grading a class. Verdicts come from `verification`; this package only puts points on them."""
