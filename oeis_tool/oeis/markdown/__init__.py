"""Drafts in Markdown: fields under headings or bold labels, in lists, tables and code fences.

A CommonMark parser would lose what matters here. It takes the stars of 2*n*k and the underscores of a
signature for emphasis, and the second line of a wrapped sum for a list.
"""

from oeis_tool.oeis.markdown.lines import fenced_text
from oeis_tool.oeis.markdown.sections import is_markdown, parse_markdown

__all__ = ["fenced_text", "is_markdown", "parse_markdown"]
