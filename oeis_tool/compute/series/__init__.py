"""Power series with rational coefficients."""
