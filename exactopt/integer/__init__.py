"""Exact branch and bound."""
