"""Infinite sums and products, integrals and roots. docs/constants.md says which method serves which."""
