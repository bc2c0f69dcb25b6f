"""The reference evaluator: exact, one value at a time."""
