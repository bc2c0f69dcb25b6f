"""Saving a run as it goes, and picking up what an earlier one saved."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from time import monotonic

from oeis_tool.authoring.bfile.lines import Lines
from oeis_tool.authoring.bfile.references import References
from oeis_tool.errors import OeisToolError
from oeis_tool.runs.checkpoint import Checkpoint, LaterFormatError, load
from oeis_tool.runs.goal import Point
from oeis_tool.runs.journal import Journal, read_chunks

SAVE_SECONDS = 1.0  # between checkpoints; a shorter run is not worth one


@dataclass(frozen=True)
class Saved:
    """Lines that this very definition gave in an earlier run, and the file that holds them."""

    checkpoint: Checkpoint
    path: Path

    @property
    def point(self) -> Point:
        return self.checkpoint.mark.point

    def lines(self, offset: int) -> Iterator[Lines]:
        for text in read_chunks(self.path, self.checkpoint.mark.size):
            yield (lines := Lines(offset, text.count(b"\n"), text))
            offset = lines.stop


def recover(journal: Journal, references: References | None, say: Callable[[str], None]) -> Saved | None:
    """Find saved lines that can be trusted. Without `references`, none are wanted.

    The work of another definition is set aside, so that a slip in the file costs nothing once it is undone.
    """
    current = None
    if journal.checkpoint.exists():
        if references and isinstance(current := _usable(journal, references), Saved):
            return current
        if journal.part.exists() or (references and _speaks_of_target(journal)):
            kept = journal.set_aside("old" if references else "dropped")
            say(f"the earlier work is kept beside the file, with {kept.checkpoint.name}")
    for earlier in journal.earlier():
        with suppress(LaterFormatError):
            if references and isinstance(saved := _usable(earlier, references), Saved):
                earlier.move_to(journal)
                return replace(saved, path=journal.part) if saved.path == earlier.part else saved
    if current:
        say(f"starting afresh, without the checkpoint {journal.checkpoint}: {current}")
    return None


def _usable(journal: Journal, references: References) -> Saved | str:
    """Give the saved lines, or the reason why they cannot be used."""
    if not (checkpoint := load(journal.checkpoint)):
        return "it is damaged"
    if change := references.change_since(checkpoint):
        return change
    if path := journal.holder_of(checkpoint.mark):
        return Saved(checkpoint, path)
    return "the lines that it speaks of have been changed or removed"


def _speaks_of_target(journal: Journal) -> bool:
    checkpoint = load(journal.checkpoint)
    return bool(checkpoint and journal.holder_of(checkpoint.mark))


class Saver:
    """Writes a checkpoint every so often."""

    def __init__(
        self, journal: Journal, references: References | None, max_digits: int | None, saved: Saved | None
    ) -> None:
        self.journal, self.references, self.max_digits = journal, references, max_digits
        self.mark = saved and saved.checkpoint.mark  # the one that is on disk
        self.is_in_part = saved is not None and saved.path == journal.part  # and not in the b-file
        self._due = monotonic() + SAVE_SECONDS

    @property
    def is_due(self) -> bool:
        return monotonic() >= self._due

    def save(self) -> None:
        mark = self.journal.mark
        if self.references and mark and mark != self.mark:
            self.journal.sync()
            self.is_in_part = True
            self.references.checkpoint(mark, self.max_digits).save(self.journal.checkpoint)
            self.mark = mark
            self._due = monotonic() + SAVE_SECONDS

    def save_if_worthwhile(self) -> None:
        if self.mark or self.is_due:
            self.save()

    def abandon(self, is_interrupted: bool) -> None:
        """After a failure, keep what is worth keeping. On a full disk the last checkpoint must do."""
        with suppress(OSError, OeisToolError):
            self.save() if is_interrupted else self.save_if_worthwhile()
        if not (self.mark and self.is_in_part):
            with suppress(OSError):
                self.journal.part.unlink()
