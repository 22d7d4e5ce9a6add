"""Problems, expressions, numbers and errors: the vocabulary of every other package."""
