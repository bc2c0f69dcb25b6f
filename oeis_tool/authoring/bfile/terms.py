"""The lines of a b-file: those that were saved, and then those that are computed."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from oeis_tool.authoring.bfile.lines import Lines
from oeis_tool.authoring.bfile.references import References
from oeis_tool.authoring.bfile.saving import Saved
from oeis_tool.compute.listing.base import Stepwise
from oeis_tool.errors import TimeLimitError, UnavailableError
from oeis_tool.runs.goal import Goal, Point
from oeis_tool.runs.run import Run, Step, TooLong, streamed
from oeis_tool.sequence import Sequence

if TYPE_CHECKING:
    from oeis_tool.runs.executors import Executor

_PROGRAM_SECONDS = 10**7  # stands for no limit


@dataclass(frozen=True)
class Workers:
    """Where terms are computed: in so many processes, or on the cluster at an address."""

    jobs: int = 1
    cluster: str | None = None


class Terms:
    """One pass to the goal. What ends it early is kept in `stop`, and is no error here."""

    def __init__(self, sequence: Sequence, goal: Goal, workers: Workers, say: Callable[[str], None]) -> None:
        self.sequence, self.goal, self.workers, self.say = sequence, goal, workers, say
        self.listing = sequence.listing if isinstance(sequence.listing, Stepwise) else None
        self.references = References(self.listing.spec, sequence.catalog) if self.listing else None
        self.count = 0
        self.position = self.listing.first_position if self.listing else sequence.offset
        self.stop: TooLong | TimeLimitError | None = None
        self.ends_within_saved = False
        self._saved: Saved | None = None
        self._previous: int | None = None

    @property
    def next_index(self) -> int:
        return self.sequence.offset + self.count

    def saved(self, saved: Saved) -> Iterator[Lines]:
        """Yield the saved lines, as far as they are wanted."""
        point = saved.point
        self._saved, self.position = saved, point.position
        wanted = self._wanted_of(saved)
        self.ends_within_saved = wanted < point.count
        for lines in saved.lines(self.sequence.offset):
            if (lines := lines.head(wanted - self.count)).count:
                self.count += lines.count
                self._previous = lines.last_term()
                yield lines
            if self.count == wanted:
                return

    def _wanted_of(self, saved: Saved) -> int:
        goal, point, offset = self.goal, saved.point, self.sequence.offset
        fitting = self._fitting(saved)
        wanted = min(goal.count or point.count, point.count)
        is_past_rows = goal.rows is not None and point.position > offset + goal.rows
        if goal.whole_rows and (is_past_rows or min(wanted, fitting) < point.count):
            return self._whole_rows_of(fitting)
        self.stop = TooLong() if fitting < wanted else None
        return min(wanted, fitting)

    def _fitting(self, saved: Saved) -> int:
        """Count the leading saved terms that are within a limit on digits lower than the one they had."""
        most, earlier = self.goal.max_digits, saved.checkpoint.max_digits
        if most and (earlier is None or most < earlier):
            for lines in saved.lines(0):
                for count, term in enumerate(lines.terms(), lines.first):
                    if self.goal.is_too_long(term):
                        return count
        return saved.point.count

    def _whole_rows_of(self, available: int) -> int:
        """Count the terms of the wanted rows, as far as they are among the first `available`."""
        table, goal, offset = self.sequence.table, self.goal, self.sequence.offset
        assert table
        count = rows = 0
        while rows != goal.rows and not (goal.count and count >= goal.count):
            length = len(list(table.cells_of(offset + rows)))
            if count + length > available:
                self.stop = TooLong()
                break
            count, rows = count + length, rows + 1
        self.position = offset + rows
        return count

    def computed(self) -> Generator[tuple[Lines, Point | None], None, None]:
        """Yield the remaining lines, each time with the point after them, if a run could go on from there."""
        if self.ends_within_saved:
            return
        try:
            with closing(self._steps()) as steps:
                for step in steps:
                    lines = Lines(self.next_index, len(step.batch), step.batch.text(self.next_index))
                    self.count += lines.count
                    self.position = step.point.position if step.point else self.position
                    yield lines, step.point
        except (TooLong, TimeLimitError) as stop:
            self.stop = stop

    def _steps(self) -> Generator[Step, None, None]:
        listing, saved = self.listing, self._saved
        is_split = self._can_split()
        if not (listing and self.references):
            yield from streamed(self.sequence.listing or self._from_program(), self.goal)
            return
        if saved:
            listing.resume(lambda: [term for lines in saved.lines(0) for term in lines.terms()])
        if saved and self._previous is not None:
            from oeis_tool.compute.listing.records import after_a_record

            listing = after_a_record(listing, self._previous, saved.point.position)
        run = Run(listing, self.goal, saved.point if saved else Point(self.position), self._previous)
        if is_split and not run.is_done:
            from oeis_tool.runs.spread import Spread  # which imports multiprocessing

            with closing(self._executor(self.references)) as executor:
                yield from run.steps(Spread(run, executor).next_piece)
        else:
            yield from run.steps(run.compute_here)

    def _from_program(self) -> Iterator[int]:
        from oeis_tool.programmed import program_terms

        sequence, budget = self.sequence, self.sequence.budget
        assert self.goal.count
        seconds = min(budget.seconds, _PROGRAM_SECONDS)
        try:
            yield from program_terms(
                sequence.definition, sequence.catalog.runs_programs, self.goal.count, seconds
            )
        except UnavailableError:
            budget.tick()  # which raises, if it was our time limit that stopped the program
            raise

    def _can_split(self) -> bool:
        if self.workers == Workers():
            return False
        from oeis_tool.analysis.history import looks_back

        listing, programs = self.sequence.listing, self.references.programs if self.references else ()
        reasons = [listing.obstacle() if listing else "it is given by a program"]
        if listing and looks_back(listing.spec):
            reasons.append("each term depends on all the earlier ones")
        reasons += (f"it uses {name}, which is given by a program" for name in programs)
        if reason := next(filter(None, reasons), None):
            self.say(f"this definition cannot be split, as {reason}; it runs in one process")
        return not reason

    def _executor(self, references: References) -> "Executor":
        from oeis_tool.runs.executors import Job, Processes

        def describe() -> Job:
            return Job(references.spec, references.portable(), self.goal)

        if not self.workers.cluster:
            return Processes(describe, self.workers.jobs)
        from oeis_tool.runs.cluster import Cluster

        return Cluster(describe, self.workers.cluster, self.say)
