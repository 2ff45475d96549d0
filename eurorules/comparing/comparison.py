"""One member under several variants."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files.member import MemberFile, read_member_file
from ..results.result import FORMAT, Result
from ..rulebook import FilePath, Rulebook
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


def compare(member: FilePath | Mapping[str, Any], *variants: FilePath | Rulebook) -> Comparison:
    """A member, as a file or as a mapping of inputs, under each variant, such as "DE" or "UK,office.rules"."""
    if isinstance(member, Mapping):
        return compare_file(replace(MemberFile(Path("member")).with_options(inputs=member), elsewhere={}), variants)
    return compare_file(read_member_file(Path(member)), variants)


def compare_file(member: MemberFile, variants: Sequence[FilePath | Rulebook], show: Sequence[str] = ()) -> Comparison:
    if not variants:
        raise InputError("name at least one variant to compare, such as DE or EN 1993-1-1:2022")
    member.refuse_study()
    rulebooks = [load_variant(variant, member.code, member.annex, member.rules) for variant in variants]
    rulebooks += [member.rulebook()] if len(variants) == 1 else []
    known = {name for rulebook in rulebooks for name in rulebook._engine.program.homes}
    results = []
    for variant, rulebook in zip(variants, rulebooks, strict=False):
        try:
            results.append(_check(member, rulebook, show, known))
        except InputError as error:
            raise InputError(f"{error} (under {label(variant)})", error.names) from None
    labels = list(map(label, variants))
    baseline = _check(member, rulebooks[-1], show, known) if len(variants) == 1 else None
    first = results[0] if baseline is None else baseline
    others = [(name, result) for name, result in zip(labels, results, strict=True) if result is not first]
    found = [difference for name, result in others for difference in differences(first, result, name)]
    return Comparison(member.title, labels, results, found, baseline)


def _check(member: MemberFile, rulebook: Rulebook, show: Sequence[str], known: set[str]) -> Result:
    """A layer may bring inputs of its own. The variants without it leave those out, and say so."""
    foreign = known - rulebook._engine.program.homes.keys()
    inputs = {name: raw for name, raw in member.inputs.items() if name not in foreign}
    result = replace(member, inputs=inputs).check(show, rulebook)
    if left_out := [name for name in member.inputs if name in foreign]:
        result._asides += (f"these rules do not know {', '.join(left_out)}, so that was left out",)
    return result
