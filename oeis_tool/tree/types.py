"""The types of values."""

from enum import IntEnum, auto


class Type(IntEnum):
    """Each of the first four holds the one before, so `max` gives the type of a sum.

    >>> max(Type.INTEGER, Type.REAL).name
    'REAL'
    """

    INTEGER = auto()
    RATIONAL = auto()
    REAL = auto()  # or complex, as i^n is on the way to an integer
    SERIES = auto()
    CONDITION = auto()
    LIST = auto()
