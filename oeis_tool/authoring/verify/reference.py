"""The definition's own terms, by index, in bounded memory and within the time allowed."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import count, islice
from math import inf
from time import monotonic

from oeis_tool.compute.faults import OutOfTermsError, UncertainError
from oeis_tool.errors import OeisToolError, TimeLimitError, UnavailableError
from oeis_tool.sequence import Sequence
from oeis_tool.text import data_section
from oeis_tool.tree.forms import Formula, Search
from oeis_tool.tree.nodes import Least
from oeis_tool.tree.places import FormulaError, LimitError

# These say that a term is out of reach, and not that the definition is at fault.
OUT_OF_REACH = (UnavailableError, OutOfTermsError, LimitError, UncertainError)
DATA_SECONDS = 20
SEARCH_SECONDS = 2  # for each term of a search past the known ones, which may be all that anyone has found
SAMPLE_SECONDS = 0.5
SAMPLE_TERMS = 1000
_SAMPLE_BITS = 3400  # about 1000 digits, where a b-file should end
_KEPT_TERMS, _KEPT_BITS = 200_000, 100_000_000
_FAR = 1000  # a formula jumps a longer way than this, rather than walk


class Reference:
    """What every source is compared with. The first terms are kept, and later ones are streamed."""

    def __init__(self, sequence: Sequence, time_limit: float | None = None) -> None:
        self.sequence, self.offset = sequence, sequence.offset
        self.time_limit = time_limit
        self.deadline = sequence.budget.allow(time_limit).deadline
        self.kept: list[int] = []
        self.data_stop: OeisToolError | None = None  # why `data` is less than a Data section
        self._kept_bits = 0
        self._stream: Iterator[int] | None = None
        self._next = 0  # the position of the term that the stream gives next
        self._length = inf  # until the sequence proves finite
        self._can_jump = sequence.spec is not None and isinstance(sequence.spec.form, Formula)

    def seconds(self, most: float) -> float:
        """Give one step its time: at most a third of what is left, so that the later steps get some."""
        return max(0.0, min(most, (self.deadline - monotonic()) / 3))

    def at(self, index: int) -> int | None:
        """Return a term, or None if the sequence has none there."""
        position = index - self.offset
        if position < len(self.kept):
            return self.kept[position] if position >= 0 else None
        if position >= self._length:
            return None
        if self._can_jump and not 0 <= position - self._next <= _FAR and position > len(self.kept) + _FAR:
            assert self.sequence.listing
            self.sequence.budget.tick()
            return self.sequence.listing.at(index)
        return self._walk_to(position)

    def _walk_to(self, position: int) -> int | None:
        # An error ends a generator, so the stream is put back only after a step that went well.
        stream, self._stream = self._stream, None
        if stream is None or position < self._next:
            stream, self._next = self.sequence.stream(), 0
        for term in stream:
            if self._next == len(self.kept) < _KEPT_TERMS and self._kept_bits < _KEPT_BITS:
                self.kept.append(term)
                self._kept_bits += term.bit_length()
            self._next += 1
            if self._next > position:
                self._stream = stream
                return term
        self._length = self._next
        return None

    def _terms(self) -> Iterator[int]:
        for index in count(self.offset):
            if (term := self.at(index)) is None:
                return
            yield term

    def _terms_for_data(self) -> Iterator[int]:
        """Yield the terms, but do not wait long for one that a search adds to the known ones."""
        budget, known = self.sequence.budget, self.sequence.definition.known
        last_known = max((index for terms in known for index, _ in terms.by_index(self.offset)), default=inf)
        deadline = budget.deadline
        for index, term in enumerate(self._terms(), self.offset):
            yield term
            if self._is_hurried and index >= last_known:
                budget.allow(SEARCH_SECONDS)
                budget.deadline = min(budget.deadline, deadline)

    @cached_property
    def _is_hurried(self) -> bool:
        spec = self.sequence.spec
        is_search = spec is not None and (isinstance(spec.form, Search) or spec.contains(Least))
        return is_search and bool(self.sequence.definition.known) and not self.time_limit

    @property
    def is_hard_search(self) -> bool:
        """Whether a search with known terms, and no time limit of the user's, ran out of time."""
        return bool(self.data) and isinstance(self.data_stop, TimeLimitError) and self._is_hurried

    @cached_property
    def data(self) -> list[int]:
        """A Data section's worth of terms, or as many as can be had in a short while."""
        with self._within(DATA_SECONDS):
            try:
                return data_section(self._terms_for_data())
            except OUT_OF_REACH as error:
                if not self.kept and isinstance(error, FormulaError):
                    raise
                self.data_stop = error
        return data_section(self.kept)

    @cached_property
    def sample(self) -> list[int]:
        """The Data, and further terms while they come cheaply."""
        terms = list(self.data)
        if self.data_stop or not self.sequence.spec:
            return terms
        with self._within(SAMPLE_SECONDS):
            try:
                for term in islice(self._terms(), len(terms), SAMPLE_TERMS):
                    if term.bit_length() > _SAMPLE_BITS:
                        break
                    terms.append(term)
            except OUT_OF_REACH:
                pass
        return terms

    def cells(self, start: int, stop: int) -> list[tuple[int, int]] | None:
        """Give the rows and columns of the terms at some positions, if this is a table."""
        if not self.sequence.table:
            return None
        self.sequence.budget.allow(None)  # these terms have been computed, so their places cost less
        try:
            return list(islice(self.sequence.table.cells(), start, stop))
        finally:
            self._restore_deadline()

    def why(self, error: OeisToolError) -> str:
        """Say in one line why terms were out of reach."""
        if isinstance(error, TimeLimitError) and self.time_limit:
            return f"stopped at the time limit of {self.time_limit:g} s"
        return error.cause if isinstance(error, FormulaError) else str(error)

    @contextmanager
    def _within(self, seconds: float) -> Iterator[None]:
        self.sequence.budget.allow(self.seconds(seconds))
        try:
            yield
        finally:
            self._restore_deadline()

    def _restore_deadline(self) -> None:
        self.sequence.budget.allow(self.time_limit).deadline = self.deadline
