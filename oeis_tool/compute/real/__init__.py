"""Irrational numbers, and certain answers about them."""
