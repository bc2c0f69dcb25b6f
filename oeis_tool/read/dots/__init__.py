"""Formulas with dots. Each is written out in plain notation, if one pattern alone fits it."""
