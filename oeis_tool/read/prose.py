"""What stands around the mathematics of a published line, and is provably no part of it: its signature."""

import re

from oeis_tool.notation.text import Text

_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*"
DATE = rf"{_MONTH}\.? \d\d?,? \d{{4}}"
PERSON = r"_[A-Z][^_=]*[ .][^_=]*_"
_SIGNATURE = (
    rf"[.,]? ?-+ ?(?:{PERSON}(?:,? (?:and )?{PERSON})*(?:,? {DATE})?|~~~~?)\.?$"
    rf"|\. -+ [A-Z][\w.' -]*, {DATE}\.?$"
)


def without_signature(line: Text) -> Text:
    """Cut off a signature that ends a line.

    >>> without_signature(Text.of("a(n) = n^2. - _Your Name_, Apr 15 2025")).chars
    'a(n) = n^2'
    """
    may_be_signed = line.chars.rstrip(".").endswith(("_", "~")) or ". -" in line.chars or "- _" in line.chars
    signature = re.search(_SIGNATURE, line.chars) if may_be_signed else None
    return line.cut(0, signature.start()) if signature else line
