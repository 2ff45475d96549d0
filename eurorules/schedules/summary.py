"""What a whole schedule comes to, gathered a block at a time."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..results.result import Result
from ..running.verdicts import BAD_INPUT, FAIL, OUTSIDE_SCOPE, PASS
from .outcome import VERDICTS, Outcome

# Statuses, from the one that least needs attention. A member that fails in one row fails, whatever its others say.
BY_CONCERN = (PASS, OUTSIDE_SCOPE, BAD_INPUT, FAIL)
_CONCERN = np.argsort(BY_CONCERN)
_MOST_ERRORS = 30
_ROWS_NAMED = 5


class Governing(NamedTuple):
    """A member's worst row. `concern` ranks it."""

    id: str
    row: int
    case: str
    status: int
    utilisation: float | None
    check: str
    reason: str
    concern: tuple[int, float]
    result: Result | None = None

    @property
    def verdict(self) -> str:
        return VERDICTS[self.status]

    @property
    def name(self) -> str:
        return self.id or f"row {self.row}"


@dataclass
class BadRows:
    """The rows that have one same error, and the first of them."""

    count: int = 0
    rows: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        more = f" and {self.count - len(self.rows):,} more" * (self.count > len(self.rows))
        return f"row{'s' * (self.count > 1)} {', '.join(map(str, self.rows))}{more}"


class Summary:
    """Keeps the `most` members that most need attention, or all. The first `calculations` have their result.

    Of the others it keeps a hash of the id, to count them by.
    """

    def __init__(self, most: int | None, calculations: int = 0) -> None:
        self._most, self._calculations = most, calculations
        self.rows = np.zeros(len(VERDICTS), np.int64)
        self.remarks: Counter[tuple[str, str]] = Counter()
        self.errors: dict[str, BadRows] = {}
        self.governing: dict[str | int, Governing] = {}
        self._needed: dict[str, bool] = {}
        self._hashes: list[NDArray[np.int64]] = []

    def add(self, outcome: Outcome) -> None:
        self.rows += np.bincount(outcome.status, minlength=len(VERDICTS))
        self.remarks += outcome.remark_counts()
        self._needed |= {name: needed or self._needed.get(name, False) for name, needed in outcome.needed().items()}
        rows = outcome.block.rows.tolist()
        for place in np.flatnonzero(outcome.status == BAD_INPUT).tolist():
            if outcome.errors[place] in self.errors or len(self.errors) < _MOST_ERRORS:
                same = self.errors.setdefault(outcome.errors[place], BadRows())
                same.count += 1
                same.rows += [rows[place]] * (len(same.rows) < _ROWS_NAMED)
        # A row with no id is a member of its own.
        keys = [text.strip() or row for text, row in zip(outcome.ids, rows, strict=True)]
        concern = _CONCERN[outcome.status]
        figure = np.nan_to_num(outcome.utilisation, nan=np.inf)
        # The two lowest bits of the hash give way to the concern, so that sorting brings a member's worst last.
        self._hashes.append(_worst_of_each(np.fromiter(map(hash, keys), np.int64, len(keys)) << 2 | concern))
        worst: dict[str | int, int] = {}
        for place in np.lexsort((-figure, -concern)).tolist():
            worst.setdefault(keys[place], place)
            if len(worst) == self._most:
                break
        self._keep(outcome, {key: (place, (int(concern[place]), float(figure[place]))) for key, place in worst.items()})

    def _keep(self, outcome: Outcome, worst: dict[str | int, tuple[int, tuple[int, float]]]) -> None:
        places = {}
        for key, (place, concern) in worst.items():
            if key not in self.governing or concern > self.governing[key].concern:
                utilisation = concern[1] if np.isfinite(concern[1]) else None
                row, status = int(outcome.block.rows[place]), int(outcome.status[place])
                texts = outcome.governing[place], outcome.reasons[place]
                name, case = outcome.ids[place], outcome.cases[place]
                self.governing[key] = Governing(name, row, case, status, utilisation, *texts, concern)
                places[key] = place
        if self._most is not None:
            self.governing = dict(sorted(self.governing.items(), key=lambda item: _order(item[1]))[: self._most])
        if self._calculations:
            sound = [key for key, member in self.governing.items() if member.status != BAD_INPUT]
            for rank, key in enumerate(sound):
                if rank >= self._calculations:
                    self.governing[key] = self.governing[key]._replace(result=None)
                elif key in places:
                    self.governing[key] = self.governing[key]._replace(result=outcome.result(places[key]))

    @property
    def worst_first(self) -> list[Governing]:
        return sorted(self.governing.values(), key=_order)

    @property
    def members(self) -> dict[str, int]:
        """How many members have each verdict, the gravest first."""
        self._hashes = [_worst_of_each(np.concatenate(self._hashes))]
        counts = np.bincount(self._hashes[0] & 3, minlength=len(BY_CONCERN))
        return {VERDICTS[status]: int(n) for status, n in reversed(list(zip(BY_CONCERN, counts, strict=True))) if n}

    @property
    def status(self) -> int:
        """The exit status."""
        return int(np.flatnonzero(self.rows)[-1])

    @property
    def not_needed(self) -> list[str]:
        """The names that were given, and that no check of any row needed."""
        return [name for name, needed in self._needed.items() if not needed and not self.rows[BAD_INPUT]]

    @property
    def unlisted_errors(self) -> int:
        return int(self.rows[BAD_INPUT]) - sum(same.count for same in self.errors.values())

    def remarked(self, kind: str) -> list[str]:
        """The remarks of one kind, the commonest first, each with its number of rows."""
        found = [(text, count) for (label, text), count in self.remarks.most_common() if label == kind]
        return [f"{text} [{counted(count, 'row')}]" for text, count in found]


def _order(member: Governing) -> tuple[float, ...]:
    return -member.concern[0], -member.concern[1], member.row


def _worst_of_each(hashes: NDArray[Any]) -> NDArray[np.int64]:
    hashes.sort()
    last: NDArray[np.int64] = hashes[np.append((hashes[1:] ^ hashes[:-1]).view(np.uint64) > 3, True)]
    return last


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"
