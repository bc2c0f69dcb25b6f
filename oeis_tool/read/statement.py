"""The parts of a definition, sorted but not yet parsed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from oeis_tool.notation.text import Text
from oeis_tool.read.clauses import Equation

MAX_LENGTH = 20_000  # characters in all the lines of one definition


@dataclass(frozen=True)
class Opening:
    """A phrase that says what kind of sequence this is, such as "G.f.: 1/(1-x)", with its parts in notation.

    A part that is a sequence in words has its own opening in `inner`.
    """

    kind: str
    parts: tuple[Text, ...]
    inner: tuple["Opening | None", ...]
    whole: Text

    @property
    def depth(self) -> int:
        return 1 + max((inner.depth for inner in self.inner if inner), default=0)

    def texts(self) -> Iterator[Text]:
        yield from self.parts
        for inner in filter(None, self.inner):
            yield from inner.texts()


@dataclass
class Statement:
    equations: list[Equation] = field(default_factory=list)
    opening: Opening | None = None
    layout: str = ""  # "rows", "descending", "ascending", or "antidiagonals" with no direction
    shape: list[Text] = field(default_factory=list)  # the conditions in "Triangle T(n,k), 0 <= k <= n, ..."
    irregular: Text | None = None  # that word, if the table is called so
    manner: str = ""  # such as "completely additive"
    part: str = ""  # "numerator" or "denominator"
    notes: list[str] = field(default_factory=list)
    titles: list[tuple[Text, ...]] = field(default_factory=list)  # words, each with the A-number after them
    is_worded: bool = False  # English was turned into notation
    is_guess: bool = False
