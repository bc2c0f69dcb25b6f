"""The languages of programs, kept apart so that reading a definition does not load the interpreters."""

# `verify` reports in this order, and it is the order of choice for a program that stands in for a formula.
LANGUAGES = ("pari", "mathematica", "python")
