"""The search for nonlinear proofs. Floats suggest; nothing counts until the checker, or failing that z3, agrees.

Proofs are written in the checker's own trees, so that they need no translation.
"""
