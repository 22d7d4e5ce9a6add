"""Everything a textbook asks about a problem."""
