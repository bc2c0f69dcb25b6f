"""Finding the entries that match some terms.

Nothing is imported here: `search` needs numpy, and verify, which uses only `duplicates`, must not load it.
"""
