"""Entries from a file or a text in any format, and the two writers."""

import re
from dataclasses import replace
from pathlib import Path

from oeis_tool.errors import OeisToolError
from oeis_tool.files import read_decoded
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.internal import is_internal, parse_internal, to_internal
from oeis_tool.oeis.labelled import parse_labelled, to_labelled
from oeis_tool.oeis.markdown import fenced_text, is_markdown, parse_markdown
from oeis_tool.oeis.records import parse_json

__all__ = ["parse_entries", "read_entries", "to_internal", "to_labelled"]

_JSON = re.compile(r"\s*(\{|\[\s*[{\]]|null\s*$)")
_HTML = re.compile(r"\s*<(!doctype|html|head|body|\?xml)", re.IGNORECASE)


def read_entries(path: Path) -> list[Entry]:
    """Read a file in JSON, the internal format, labelled text or Markdown. Only JSON can hold no entry."""
    text, notes = read_decoded(path)
    entries = parse_entries(text, str(path))
    return [replace(first, notes=(*notes, *first.notes)) for first in entries[:1]] + entries[1:]


def parse_entries(text: str, source: str = "the text") -> list[Entry]:
    """Read entries from text with LF line ends. `source` names it in errors."""
    if _JSON.match(text):
        return parse_json(text, source)
    if _HTML.match(text):
        raise OeisToolError(f"{source} is HTML; copy the page's text from the browser, or give the A-number")
    if entries := _parse_text(text, source):
        return entries
    raise OeisToolError(
        f"{source} holds no entry: expected JSON, lines such as `%S A000045 0,1,1,2`, "
        "or fields under labels or headings such as NAME and DATA"
    )


def _parse_text(text: str, source: str) -> list[Entry]:
    lines = text.split("\n")
    fenced = fenced_text(text) if "```" in text or "~~~" in text else ""
    # In labelled text, "%S ..." can only be a comment in some program, below a label.
    if is_internal(lines) and "NAME" not in lines:
        return parse_internal(fenced if is_internal(fenced.split("\n")) else text, source)
    if is_markdown(text) and (entries := parse_markdown(text, source)):
        return entries
    if _JSON.match(fenced):
        return parse_json(fenced, source)
    return parse_labelled(fenced, source) or parse_labelled(text, source)
