"""One OEIS entry or draft, whichever format it came in."""

import re
from dataclasses import dataclass, field

Lines = tuple[str, ...]


@dataclass(frozen=True)
class Entry:
    """An entry's fields. Text is kept as published, one string per line."""

    id: str | None = None  # the A-number; a draft may have none yet
    name: str = ""
    terms: tuple[int, ...] = ()
    offset: int | None = None
    second_offset: int | None = None
    keywords: Lines = ()
    author: str = ""
    comments: Lines = ()
    references: Lines = ()
    links: Lines = ()
    formulas: Lines = ()
    examples: Lines = ()
    maple: Lines = ()
    mathematica: Lines = ()
    programs: Lines = ()
    crossrefs: Lines = ()
    extensions: Lines = ()
    identification: str = ""  # the rest of the %I line: old M and N numbers, and the revision
    # Copied from a browser, which shows links without their addresses and names without underscores.
    from_page: bool = field(default=False, compare=False)
    notes: Lines = field(default=(), compare=False)  # what was assumed or passed over in reading its file

    @property
    def is_allocated(self) -> bool:
        """Whether the number is only reserved or recycled, so that the entry is evidence of nothing."""
        return not {"allocated", "allocating", "recycled"}.isdisjoint(self.keywords)

    @property
    def is_array(self) -> bool:
        """Whether the name speaks of an array, which shares the keyword tabl with triangles."""
        return bool(re.search("(?i)anti-?diagonal|square array|rectangular", self.name))

    @property
    def bfile_link(self) -> str | None:
        """The line that links to the entry's own uploaded b-file."""
        digits = self.id[1:] if self.id else r"\w+"
        return next((line for line in self.links if re.search(rf'href="[^"]*/b{digits}\.txt"', line)), None)

    @property
    def offset_text(self) -> str:
        """The Offset field as the OEIS writes it, such as "0,4"."""
        if self.offset is None:
            return ""
        return f"{self.offset}" if self.second_offset is None else f"{self.offset},{self.second_offset}"
