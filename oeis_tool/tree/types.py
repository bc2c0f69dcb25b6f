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
    LIST = auto()  # of integers
    FRACTIONS = auto()  # a list of rationals
    LISTS = auto()  # a list of lists of integers

    @property
    def member(self) -> "Type":
        """The type of an element of such a list."""
        return _MEMBERS[self]

    @property
    def listed(self) -> "Type":
        """The type of a list of such values."""
        return next((whole for whole, member in _MEMBERS.items() if member is self), Type.FRACTIONS)


_MEMBERS = {Type.LIST: Type.INTEGER, Type.FRACTIONS: Type.RATIONAL, Type.LISTS: Type.LIST}
