"""Choose a method, run it, and have the checker validate what it found."""
