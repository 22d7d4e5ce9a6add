"""The judge of iterates. It repeats each method exactly or in enclosures, never in floats."""
