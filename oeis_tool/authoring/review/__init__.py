"""Reviewing entries, drafts and b-files: their formulas against their terms, and their style."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from oeis_tool.authoring.formulas import Verdict, judge_entry
from oeis_tool.authoring.review.programs import ProgramCheck, check_programs
from oeis_tool.authoring.style import Finding, bfile_findings, entry_findings
from oeis_tool.catalog import Catalog
from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.bfile import BFile, looks_like_bfile
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.formats import read_entries
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import a_number

LINE_SECONDS = 2.0


@dataclass(frozen=True)
class Review:
    id: str | None  # the A-number
    label: str
    formulas: list[tuple[str, Verdict]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    programs: list[ProgramCheck] | None = None  # None if they were not to be run
    remark: str = ""

    @property
    def found_a_fault(self) -> bool:
        return (
            any(verdict.status == "fails" for _, verdict in self.formulas)
            or any(finding.severity == "error" for finding in self.findings)
            or any(check.status == "differs" for check in self.programs or ())
        )


def review(target: str, catalog: Catalog, seconds: float, run_programs: bool) -> Iterator[Review]:
    """Review an A-number, a b-file, or each entry in a file."""

    def of_entry(entry: Entry, label: str, remark: str = "") -> Review:
        if entry.is_allocated and not entry.terms:
            return Review(entry.id, label, remark="only allocated: there is nothing to review")
        formulas = list(judge_entry(entry, catalog, seconds))
        programs = list(check_programs(entry)) if run_programs else None
        return Review(entry.id, label, formulas, entry_findings(entry), programs, remark)

    path = Path(target)
    if (number := a_number(target)) and not path.is_file():
        found = catalog.sources.needed_entry(number)
        yield of_entry(found.value, number, f"from the {found.origin}")
    elif not path.exists():
        raise OeisToolError(f"{target} is neither an A-number nor a file")
    elif path.suffix.lower() == ".toml":
        raise OeisToolError(f"{target} is a definition; check it with verify, or review what draft prints")
    elif looks_like_bfile(path):
        yield _of_bfile(path, catalog.sources)
    else:
        for entry in read_entries(path):
            yield of_entry(entry, f"{entry.id} in {path}" if entry.id else str(path))


def _of_bfile(path: Path, sources: Sources) -> Review:
    """Check the format, and the start against the entry if the file's name gives one that is at hand."""
    number = a_number(f"A{path.stem[1:]}") if len(path.stem) == len("b000000") else None
    entry, remark = None, "format only; verify --bfile compares its terms"
    try:
        entry = sources.needed_entry(number).value if number else None
    except OeisToolError as error:
        remark = f"format only, as {error}"
    entry = entry if entry and entry.terms else None
    findings = bfile_findings(BFile(path), entry)
    return Review(
        number, str(path), findings=findings, remark=f"checked against {number}" if entry else remark
    )
