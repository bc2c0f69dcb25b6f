"""The `lookup` command."""

import json

import click

from oeis_tool.cli.arguments import TERMS_SETTINGS, offset_option, terms_argument
from oeis_tool.cli.numbers import count_up_to
from oeis_tool.cli.output import note, say
from oeis_tool.cli.settings import source_options
from oeis_tool.oeis.sources import Sources


@click.command("lookup", context_settings=TERMS_SETTINGS)
@click.argument("words", metavar="SEQ|TERMS", nargs=-1, required=True)
@offset_option
@click.option(
    "--limit",
    metavar="N",
    type=count_up_to(10**6),
    default=5,
    show_default=True,
    help="Matches for each kind of relation.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@source_options
def command(words: tuple[str, ...], offset: int | None, limit: int, as_json: bool, sources: Sources) -> None:
    """Find the OEIS entries that match a sequence, best first.

    They may have the same terms; be shifted or have other first terms; differ in sign or by a constant;
    or be a standard transform. With the dumps (see `sync`) this works offline; without them it runs one
    live search, which cannot find constants or transforms.

    \b
    Examples:
      oeis-tool lookup 3,3,6,9,15,24,39,63
      oeis-tool lookup "a(n) = sigma(n) + 1" --offset 1
    """
    from oeis_tool.authoring.lookup.duplicates import TERMS_WANTED
    from oeis_tool.authoring.lookup.search import lookup

    given = terms_argument(words, offset, sources, TERMS_WANTED)
    found = lookup(given.terms, sources, limit, note)
    if as_json:
        matches = [vars(match) | {"kind": match.kind.name.lower()} for match in found.matches]
        say(json.dumps({"matches": matches, "more": found.more, "searched": found.searched}))
        return
    if not found.matches:
        say(f"Nothing found. {found.searched}")
        return
    for match in found.matches:
        own = ", its own entry" if match.a_number == given.a_number else ""
        say(f"{match.a_number}  {match.relation} (on {match.agreeing} term{'s' * (match.agreeing > 1)}{own})")
        if match.name:
            say(f"         {match.name}")
    note(
        found.searched + (" There are more matches: raise --limit, or give more terms." if found.more else "")
    )
