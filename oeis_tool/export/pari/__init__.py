"""PARI/GP."""

from oeis_tool.export.language import Language
from oeis_tool.export.pari.program import PariWriter

PARI = Language("pari", "PARI", PariWriter, comment=r"\\ {}", tag="(PARI)", shares_line_with_tag=True)
