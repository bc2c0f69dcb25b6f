"""oeis-tool new"""

import click

from oeis_tool.authoring.new import BLANK, from_entry, new_path
from oeis_tool.catalog import Catalog
from oeis_tool.cli.output import note, say
from oeis_tool.cli.settings import source_options
from oeis_tool.files import write_new
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import one_line


@click.command("new")
@click.argument("name")
@click.option(
    "--from", "a_number", metavar="A-NUMBER", help="Take a formula that holds, and the terms, from an entry."
)
@source_options
def command(name: str, a_number: str | None, sources: Sources) -> None:
    """Start the definition file sequences/NAME.toml.

    \b
    Examples:
      oeis-tool new my-sequence
      oeis-tool new catalan --from A000108
    """
    path, text = new_path(name), BLANK
    if a_number:
        text, line = from_entry(sources.needed_entry(a_number).value, path.stem, Catalog(sources))
        note(f"Made from the line: {one_line(line)}")
    write_new(path, text.encode())
    say(str(path))
    note(f"{'Next' if a_number else 'Put your formula there, then try'}: oeis-tool terms {path.stem}")
