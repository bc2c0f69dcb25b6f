"""oeis-tool notation"""

from itertools import groupby

import click

from oeis_tool.cli.output import say
from oeis_tool.errors import OeisToolError, did_you_mean


@click.command("notation")
@click.argument("words", metavar="[WORD]", nargs=-1)
def command(words: tuple[str, ...]) -> None:
    """List the phrases and functions that a definition may use, or those that mention WORD.

    A <slot> takes any phrase of its sort, [...] may be left out, and | separates choices. Each example is
    true, or gives the terms after its arrow.

    \b
    Examples:
      oeis-tool notation digit
      oeis-tool notation partial sums
    """
    from oeis_tool.english.manual import search
    from oeis_tool.english.translate import vocabulary

    wanted = " ".join(words)
    if not (found := list(search(wanted))):
        raise OeisToolError(
            f"no phrase or function mentions {wanted!r}{did_you_mean(wanted, sorted(vocabulary()))}"
        )
    for i, (topic, items) in enumerate(groupby(found, key=lambda pair: pair[0])):
        say(f"\n{topic}" if i else topic)
        for _, item in items:
            say(f"  {item.written}" + (f": {item.about}" if item.about else ""))
            say(f"      {'; '.join(item.examples)}")
            if item.other_names:
                say(f"      also written {', '.join(item.other_names)}")
