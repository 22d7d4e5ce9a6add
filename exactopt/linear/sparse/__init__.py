"""A bounded-variable revised simplex on an exact sparse LU. Floats rank candidates; every pivot is rational."""
