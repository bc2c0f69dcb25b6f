"""Names that are safe in each language."""

import builtins
import keyword
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import count

from oeis_tool.library import CONSTANTS, FUNCTIONS

# What the programs and their drivers define besides the definition's own functions.
_OURS = {"row", "isok", "first", "seq", "agen", "sure"}
_TABLE_NAMES = {function.name for function in FUNCTIONS}


@dataclass(frozen=True)
class Naming:
    reserved: Collection[str]
    adapted: Callable[[str], str] = str  # steers clear of built-in names too many to list

    def choose(self, wanted: str, taken: Collection[str]) -> str:
        """Return `wanted`, or the nearest name that is legal and free."""
        head, *words = re.findall("[A-Za-z0-9]+", wanted) or ["b"]
        name = head + "".join(word.capitalize() for word in words)
        name = self.adapted(name if name[0].isalpha() else f"b{name}")
        numbered = (f"{name}{'v' * name[-1].isdigit()}{i}" for i in count(2))
        for candidate in (name, name.lower()) if len(name) == 1 else (name,):
            if self._is_free(candidate, taken):
                return candidate
        return next(candidate for candidate in numbered if self._is_free(candidate, taken))

    def _is_free(self, name: str, taken: Collection[str]) -> bool:
        return name not in taken and name not in self.reserved and name not in _OURS


def _for_pari(name: str) -> str:
    """gp's own names are in lower case, but for a few."""
    is_safe = len(name) < 3 or name in _TABLE_NAMES or name.endswith(("List", "Memo"))
    return name if is_safe else name[0].upper() + name[1:]


def _for_wolfram(name: str) -> str:
    """Mathematica's own names start with a capital."""
    return name if re.fullmatch(r"[A-Z]\d*|A\d{6}.*", name) else name[0].lower() + name[1:]


def _words_in(field: str) -> set[str]:
    forms = " ".join(str(getattr(entry, field)) for entry in (*FUNCTIONS, *CONSTANTS.values()))
    return set(re.findall(r"[A-Za-z]\w+", forms))


PARI_NAMES = Naming(
    _words_in("pari")
    | {"I", "O", "if", "my", "oo", "psi", "Catalan", "Col", "Colrev", "Euler", "List", "Map", "Mat", "Mod"}
    | {"Pol", "Polrev", "Qfb", "Ser", "Set", "Str", "Strchr", "Strexpand", "Strprintf", "Strtex", "Vec"}
    | {"Vecrev", "Vecsmall"},
    _for_pari,
)
WOLFRAM_NAMES = Naming({"C", "D", "E", "I", "K", "N", "O"}, _for_wolfram)
PYTHON_NAMES = Naming(
    _words_in("python")
    | {
        *keyword.kwlist,
        *dir(builtins),
        "E",
        "I",
        "S",
        "Fraction",
        "Rational",
        "cache",
        "chain",
        "count",
    }
    | {
        "divisors",
        "factorint",
        "islice",
        "primefactors",
        "primerange",
        "prod",
        "sys",
        "itertools",
        "isqrt",
        "N",
        "re",
        "Function",
        "QQ",
        "reduce",
        "ring",
        "simplify",
    }
)
