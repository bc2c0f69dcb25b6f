"""Mathematica, whose programs have a field of their own in an entry, and so no tag."""

from oeis_tool.export.language import Language
from oeis_tool.export.wolfram.limits import WolframLimits

WOLFRAM = Language("mathematica", "Mathematica", WolframLimits, comment="(* {} *)")
