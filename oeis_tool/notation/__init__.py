"""One expression in the OEIS's Formula notation: from text to its tree, and back."""
