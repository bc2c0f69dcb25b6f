"""The ways in which a term can fail to exist, for callers that tell them apart."""

from oeis_tool.tree.places import FormulaError, Place


class NoCaseError(FormulaError):
    """None of a function's cases applies."""


class OutOfTermsError(FormulaError):
    """Another sequence has no term at the index that is needed."""


class NotIntegerError(FormulaError):
    """A term has a value, but not an integer one."""

    def __init__(self, term: str, value: str, at: Place | None) -> None:
        super().__init__(f"{term} is {value}, which is not an integer", at)
        self.term, self.value = term, value


class UncertainError(FormulaError):
    """A real number is too close to an integer, or to another number, to tell them apart."""
