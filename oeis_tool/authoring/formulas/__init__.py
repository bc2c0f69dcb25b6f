"""Judging a formula, as it is written, against a sequence's terms."""

from oeis_tool.authoring.formulas.lenient import judge_entry
from oeis_tool.authoring.formulas.strict import check_formula
from oeis_tool.authoring.formulas.subject import ENOUGH_TERMS
from oeis_tool.authoring.formulas.verdict import Difference, Verdict

__all__ = ["ENOUGH_TERMS", "Difference", "Verdict", "check_formula", "judge_entry"]
