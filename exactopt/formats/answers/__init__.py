"""The syntax of answers."""
