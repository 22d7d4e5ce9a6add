"""Check answers to optimisation problems, and prove what is said."""
