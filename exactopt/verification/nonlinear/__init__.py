"""Judges of claims that need calculus."""
