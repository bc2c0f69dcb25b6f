"""PARI/GP."""

from oeis_tool.export.language import Language
from oeis_tool.export.pari.loops import PariLoops

PARI = Language("pari", "PARI", PariLoops, comment=r"\\ {}", tag="(PARI)", shares_line_with_tag=True)
