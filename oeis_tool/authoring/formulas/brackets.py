"""Square brackets, which group in some entries and mean floor in others."""

import re
from dataclasses import replace

from oeis_tool.authoring.formulas.prose import Line
from oeis_tool.notation.text import Text

_PAIR = r"(?<![A-Za-z_])\[([^\[\]]+)\]"  # not Floor[x] or a[n]
_CONDITION = r"[<>=|]| (?:is|divides|even|odd|prime)\b"
_COEFFICIENT = r"^ ?[xyzqt](?:\^| ?$)"
_LIST = r"^[^(]*,|\.\."
_SERIES = r"(?i)g\.f|expansion of (?!.*\bn\b)"
_SERIES_VARIABLE = r"(?<![A-Za-z])[xyzqt](?![A-Za-z])"
_EXPLAINED = r",? (?:where |and )?\[ ?\] ?= ?floor"
_DEEPEST = 5


def rebracketed(line: Line, function: str) -> Line:
    """Write each pair that could mean floor as a call of `function`, or with "" as round brackets."""
    return replace(line, sentences=tuple(_rebracketed(sentence, function) for sentence in line.sentences))


def _rebracketed(sentence: Text, function: str) -> Text:
    other_uses = [_CONDITION, _COEFFICIENT, _LIST]
    if re.search(_SERIES, sentence.chars):
        other_uses.append(_SERIES_VARIABLE)

    def written(pair: re.Match[str]) -> str:
        if any(re.search(use, pair[1]) for use in other_uses):
            return pair[0]
        return f"{function}({pair[1].strip()})"

    sentence = sentence.sub(_EXPLAINED, "")
    for _ in range(_DEEPEST):
        sentence = sentence.sub(_PAIR, written)
    return sentence
