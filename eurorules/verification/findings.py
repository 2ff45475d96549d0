"""What a run of `verify` found, over all its rulebooks."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..results.result import FORMAT
from .coverage import BRANCH, RULE, Coverage
from .evidence import Evidence
from .examples import ORIGINS, Comparison, Example
from .plan import Plan, Variant

if TYPE_CHECKING:
    from .mutation import Mutation
    from .proofs import Flaw, Proofs
    from .properties import Tally

NO_ORIGIN = "origin not stated"


class Findings:
    def __init__(self, plan: Plan, parts: Collection[str]) -> None:
        self.plan, self.parts = plan, parts
        self.comparisons: dict[Path, list[Comparison]] = {}
        self.changed: list[Comparison] = []
        self.not_run: list[str] = []
        self.errors: dict[object, str] = dict(enumerate(plan.errors))
        self.proofs: Proofs | None = None
        self.tallies: dict[tuple[str, str], Tally] = {}
        self.set_aside: dict[tuple[str, str], list[str]] = {}
        self.coverage = Coverage()
        self.mutation: Mutation | None = None

    def add(self, variant: Variant, evidence: Evidence) -> None:
        for path, comparisons in evidence.comparisons.items() if "examples" in self.parts else ():
            self.comparisons.setdefault(path, []).extend(comparisons)
        self.changed += evidence.changed
        self.not_run += evidence.not_run
        self.errors.update(evidence.errors.items())
        if self.proofs and evidence.proofs:
            self.proofs.merge(evidence.proofs)
        if self.mutation and evidence.mutation:
            self.mutation.merge(evidence.mutation)
        self.proofs, self.mutation = self.proofs or evidence.proofs, self.mutation or evidence.mutation
        for tally in evidence.tallies:
            if (known := self.tallies.setdefault((tally.name, tally.place), tally)) is not tally:
                known.merge(tally)
        for key in evidence.set_aside:
            self.set_aside.setdefault(key, []).append(variant.name)
        self.coverage.merge(evidence.coverage)

    @property
    def examples(self) -> list[tuple[Example, list[Comparison]]]:
        return [
            (one, self.comparisons[one.file.path]) for one in self.plan.examples if one.file.path in self.comparisons
        ]

    def by_origin(self) -> dict[str, dict[str, int]]:
        """Examples are counted by where they come from, since a publication weighs more than our own arithmetic."""
        counts: dict[str, dict[str, int]] = {}
        for example, comparisons in self.examples:
            count = counts.setdefault(example.origin or NO_ORIGIN, {"examples": 0, "agree": 0, "values": 0})
            count["examples"] += 1
            count["agree"] += all(one.agrees for one in comparisons) and example.file.path not in self.errors
            count["values"] += len(comparisons)
        return dict(sorted(counts.items(), key=lambda item: [*ORIGINS, item[0]].index(item[0])))

    @property
    def wrong_values(self) -> list[Comparison]:
        return [one for _, comparisons in self.examples for one in comparisons if not one.agrees]

    def flaws(self, decided: bool) -> list[Flaw]:
        return [flaw for flaw in self.proofs.flaws.values() if flaw.is_decided == decided] if self.proofs else []

    @property
    def broken(self) -> list[Tally]:
        return [tally for tally in self.tallies.values() if tally.counterexample]

    @property
    def count(self) -> int:
        """The findings that fail a run."""
        return len(self.wrong_values) + len(self.flaws(decided=True)) + len(self.broken)

    def to_dict(self) -> dict[str, Any]:
        record: dict[str, Any] = {
            "format": FORMAT,
            "verdict": "bad input" if self.errors else "fail" if self.count else "pass",
            "rulebooks": [variant.name for variant in self.plan.entries],
            "errors": list(self.errors.values()),
        }
        if "examples" in self.parts:
            files = [
                {"file": str(example.file.path), "title": example.file.title}
                | {key: getattr(example, key) for key in ("source", "via", "origin", "note")}
                | {"agrees": all(one.agrees for one in values), "values": list(map(vars, values))}
                for example, values in self.examples
            ]
            record["examples"] = {
                "by_origin": self.by_origin(),
                "files": files,
                "changed": list(map(vars, self.changed)),
                "not_run": self.not_run,
            }
        if self.proofs:
            record["proofs"] = {
                "total": len(self.proofs.proved),
                "proved": sum(self.proofs.proved.values()),
                "findings": list(map(vars, self.flaws(decided=True))),
                "undecided": list(map(vars, self.flaws(decided=False))),
            }
        if "properties" in self.parts:
            record["properties"] = list(map(_property_record, self.tallies.values()))
            record["set_aside"] = [
                {"name": name, "place": place, "rulebooks": where} for (name, place), where in self.set_aside.items()
            ]
        if "coverage" in self.parts:
            kinds = {"rules": RULE, "branches": BRANCH}
            record["coverage"] = {
                key: dict(zip(("reached", "total"), self.coverage.count(kind), strict=True))
                for key, kind in kinds.items()
            } | {"not_reached": [item._asdict() for item in self.coverage.missed]}
        if self.mutation:
            survivors = self.mutation.survivors
            record["mutation"] = {
                "total": len(self.mutation.caught),
                "caught": len(self.mutation.caught) - len(survivors),
                "survivors": [
                    {key: getattr(one, key) for key in ("kind", "place", "column", "change")} for one in survivors
                ],
            }
        return record


def _property_record(tally: Tally) -> dict[str, Any]:
    return vars(tally) | {
        "status": tally.status,
        "jumps": [
            {"place": place, "reason": reason, "members": count} for (place, reason), count in tally.jumps.items()
        ],
        "counterexample": tally.counterexample and asdict(tally.counterexample),
    }
