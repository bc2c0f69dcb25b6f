"""What is said of a value that has no proof, and the errors for one that has no method."""

from oeis_tool.compute.faults import UncertainError
from oeis_tool.tree.spec import Spec

NOT_PROVED = "the digits are not proved: they are those on which two methods agree, each at two precisions"
NEAR_AN_END = "the root is certain, but it is not proved that there is no other very near an end of its range"


class NoMethodError(UncertainError):
    """None of our methods applies to a sum, an integral or a root."""


class UnprovedError(NoMethodError):
    """There is only a method without a proof, and the definition does not carry the note that says so."""

    def __init__(self, note: str) -> None:
        super().__init__(
            "no method here proves this value, and only a constant may rest on one that is unproved"
        )
        self.note = note


def unproved_notes(spec: Spec) -> list[str]:
    """List what is not proved of a definition's terms, also through the definitions that it uses."""
    inherited = [note for used in spec.uses.values() for note in unproved_notes(used)]
    return [note for note in (NOT_PROVED, NEAR_AN_END) if note in (*spec.doubts, *inherited)]
