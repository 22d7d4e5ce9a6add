"""The judge of tableaux and dictionaries."""
