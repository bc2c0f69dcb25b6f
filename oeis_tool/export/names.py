"""Choosing names that are legal and free."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import chain, count

from oeis_tool.library import COLLECTIONS, CONSTANTS, FUNCTIONS, REDUCTIONS

# What the programs and their drivers define besides the definition's own functions.
_OURS = {"row", "isok", "first", "seq", "agen", "sure"}


@dataclass(frozen=True)
class Naming:
    """A language's rules for names."""

    reserved: Collection[str]
    adapted: Callable[[str], str] = str  # steers clear of built-in names too many to list

    def choose(self, wanted: str, taken: Collection[str]) -> str:
        """Return `wanted`, or the nearest name that is legal and free.

        >>> [Naming({"I"}).choose(wanted, {"b1"}) for wanted in ("my-list", "I", "b1")]
        ['myList', 'i', 'b1v2']
        """
        head, *words = re.findall("[A-Za-z0-9]+", wanted) or ["b"]
        name = head + "".join(word.capitalize() for word in words)
        name = self.adapted(name if name[0].isalpha() else f"b{name}")
        plain = [name, name.lower()] if len(name) == 1 else [name]
        stem = f"{name}v" if name[-1].isdigit() else name
        candidates = chain(plain, (f"{stem}{i}" for i in count(2)))
        return next(x for x in candidates if x not in taken and x not in self.reserved and x not in _OURS)


def library_words(field: str) -> set[str]:
    """Collect the names that the library's forms in one language rely on."""
    entries = *FUNCTIONS, *CONSTANTS.values(), *COLLECTIONS.values(), *REDUCTIONS.values()
    forms = " ".join(str(getattr(entry, field)) for entry in entries)
    params = {param for collection in COLLECTIONS.values() for param in collection.params}
    return {*re.findall(r"(?<!\)\.)\b[A-Za-z]\w+", forms)} - params - {"terms"}
