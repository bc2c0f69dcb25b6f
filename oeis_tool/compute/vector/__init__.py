"""Evaluating many terms at a time, by sieves and vectors. Importing this does not import numpy.

The plain evaluator is the reference. A block gives exactly its values or gives up, so every error is
the plain evaluator's.
"""
