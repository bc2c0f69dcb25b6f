"""Python, with SymPy as its only library."""

from oeis_tool.export.language import Language
from oeis_tool.export.python.program import PythonWriter

PYTHON = Language("python", "Python", PythonWriter, comment="# {}", tag="(Python)")
