"""One member under several variants."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files.member import MemberFile, read_member_file
from ..results.result import FORMAT, Result
from ..rulebook import Rulebook
from .causes import Difference, differences
from .variant import label, load_variant


@dataclass(frozen=True)
class Comparison:
    """`results` go with `variants`. Each is compared with the first or, if only one is named, with the `baseline`."""

    title: str
    variants: list[str]
    results: list[Result]
    differences: list[Difference]
    baseline: Result | None = None

    @property
    def columns(self) -> list[tuple[str, Result]]:
        """All that is compared, the baseline first."""
        named = list(zip(self.variants, self.results, strict=True))
        return named if self.baseline is None else [(label(Rulebook(self.baseline._engine)), self.baseline), *named]

    @property
    def causes(self) -> list[Difference]:
        """The rules whose own change moved the result."""
        return [difference for difference in self.differences if difference.cause]

    def to_dict(self) -> dict[str, Any]:
        named = zip(self.variants, self.results, strict=True)
        return {
            "format": FORMAT,
            "results": [result.to_dict() | {"variant": variant} for variant, result in named],
            "baseline": None if self.baseline is None else self.baseline.to_dict(),
            "differences": [difference.to_dict() for difference in self.differences],
        }

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes the comparison, and each variant's calculation, as .html, .pdf or .md. Raises InputError."""
        from ..reports.comparison import comparison_document, rule_files_of
        from ..reports.writing import write_report

        write_report(path, comparison_document(self), rule_files_of(self))

    def _repr_html_(self) -> str:
        from ..reports.comparison import comparison_document
        from ..reports.html import fragment

        return fragment(comparison_document(self))

    def __str__(self) -> str:
        from .text import comparison_lines

        return "\n".join(comparison_lines(self))


def compare(member: str | os.PathLike[str] | Mapping[str, Any], *variants: str | Rulebook) -> Comparison:
    """A member, as a file or as a mapping of inputs, under each variant, such as "DE" or "UK,office.rules"."""
    if isinstance(member, Mapping):
        return compare_file(MemberFile(Path("member")).with_options(inputs=member), variants)
    return compare_file(read_member_file(Path(member)), variants)


def compare_file(member: MemberFile, variants: Sequence[str | Rulebook], show: Sequence[str] = ()) -> Comparison:
    if not variants:
        raise InputError("name at least one variant to compare, such as DE or EN 1993-1-1:2022")
    member.refuse_study()
    results = []
    for variant in variants:
        rulebook = load_variant(variant, member.code, member.annex, member.rules)
        try:
            results.append(member.check(show, rulebook))
        except InputError as error:
            raise InputError(f"{error} (under {label(variant)})", error.names) from None
    labels = list(map(label, variants))
    baseline = member.check(show) if len(variants) == 1 else None
    first = results[0] if baseline is None else baseline
    others = [(name, result) for name, result in zip(labels, results, strict=True) if result is not first]
    found = [difference for name, result in others for difference in differences(first, result, name)]
    return Comparison(member.title, labels, results, found, baseline)
