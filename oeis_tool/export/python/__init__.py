"""Python, with SymPy as its only library."""

from oeis_tool.export.language import Language
from oeis_tool.export.python.limits import PythonLimits

PYTHON = Language("python", "Python", PythonLimits, comment="# {}", tag="(Python)")
