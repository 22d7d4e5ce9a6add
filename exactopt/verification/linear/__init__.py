"""Judges of claims about linear and integer programs."""
