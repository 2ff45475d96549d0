"""A table and the rules for it: which rulebook each row takes, and the results a block at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import EurorulesError, InputError, RuleError, shorten, suggestion
from ..language.source import Source
from ..rulebook import Rulebook, load_sources
from .checking import MOST_UNKNOWN, Cells, Checker, add_error, coded
from .header import read_header, setting_column
from .judging import Texts
from .names import SETTINGS, Names, visible
from .numbers import DASHES, DecimalMark, marks_shown, unreadable
from .outcome import Outcome
from .table import Block, Table, cell_list, cell_text, column_letters

Pair = tuple[str | None, str | None]

# Every value of the rules is held for these rows, until they have been audited.
_MOST_AT_ONCE = 25_000


@dataclass(frozen=True)
class Request:
    """`code`, `annex` and `settings` win over the table's. The `usual` rulebook is for rows that name none."""

    code: str | None = None
    annex: str | None = None
    sources: Sequence[Source] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    show: Sequence[str] = ()
    decimal: str | None = None
    usual: Rulebook | None = None

    def load(self, code: str | None, annex: str | None) -> Rulebook:
        if self.usual:
            code, annex = code or self.usual.code, annex or self.usual.annex
            if (code, annex) == (self.usual.code, self.usual.annex):
                return self.usual
        return load_sources(code, annex, list(self.sources))

    def names(self) -> Names:
        """Enough to find a header by, before it is known which rulebooks the rows ask for."""
        try:
            return Names([self.load(self.code, self.annex)])
        except EurorulesError:
            # The layer or the annex may be for another code, which the rows will name.
            return Names([load_sources(self.code, None, [])])


class Schedule:
    """Raises InputError for a fault of the whole table, and RuleError."""

    def __init__(self, table: Table, request: Request) -> None:
        self.table, self.request = table, request
        self._setting_columns = [
            None if forced else setting_column(table.headings, name)
            for name, forced in (("code", request.code), ("annex", request.annex))
        ]
        loaded = self._load()
        self.rulebooks = list({one.hash: one for one in loaded.values() if isinstance(one, Rulebook)}.values())
        self.names = Names(self.rulebooks) if self.rulebooks else request.names()
        for option, names in (("--set", request.settings), ("--show", request.show)):
            for name in (name for name in names if name not in self.names.values):
                raise InputError(f"{option}: unknown name {shorten(name)}{suggestion(name, self.names.values)}")
        self.header = read_header(table.headings, self.names)
        self.columns = {name: one for name, one in self.header.given.items() if name not in request.settings}
        self.decimal = DecimalMark(request.decimal or table.decimal, table.usual_decimal, self._marks_shown)
        checkers = {rulebook.hash: Checker(rulebook, self.columns, request.settings) for rulebook in self.rulebooks}
        self._checkers = {pair: one if isinstance(one, str) else checkers[one.hash] for pair, one in loaded.items()}
        forced = {"code": request.code, "annex": request.annex}
        self.replaced = [f"{name} = {request.settings[name]}" for name in self.header.given.keys() - self.columns]
        self.replaced += [
            f"{n} = {v}" for n, v in forced.items() if v and setting_column(table.headings, n) is not None
        ]
        self.replaced.sort()
        self.notices = [*table.notices, *self.header.notices]
        if self.replaced:
            self.notices.append(f"set for every row, in place of the file's column: {', '.join(self.replaced)}")

    def _pairs(self, block: Block) -> tuple[Any, list[Pair]]:
        """The codes and annexes of a block, and each row's index among them."""
        keys, lists = np.zeros(block.rows.size, np.int64), []
        forced = self.request.code, self.request.annex
        for index, first in zip(self._setting_columns, forced, strict=True):
            codes, distinct = (0, [""]) if index is None else coded(block.columns[index])
            texts = (visible(cell_text(cell)) for cell in distinct)
            lists.append([first if text in DASHES else text for text in texts])
            keys = keys * len(distinct) + codes
        used, keys = np.unique(keys, return_inverse=True)
        return keys, [(lists[0][key // len(lists[1])], lists[1][key % len(lists[1])]) for key in used.tolist()]

    def _load(self) -> dict[Pair, Rulebook | str]:
        """Each rulebook that the rows ask for, or why there is none."""
        request = self.request
        if self._setting_columns == [None, None]:
            return {(request.code, request.annex): request.load(request.code, request.annex)}
        pairs: dict[Pair, None] = {}
        indices = [index for index in self._setting_columns if index is not None]
        for block in self.table.skim(indices) if self.table.skim else self.table.blocks():
            pairs |= dict.fromkeys(self._pairs(block)[1])
            if len(pairs) > MOST_UNKNOWN:
                raise InputError(f"it names more than the limit of {MOST_UNKNOWN:,} different codes and annexes")
        loaded: dict[Pair, Rulebook | str] = {}
        faults: list[EurorulesError] = []
        for pair in pairs:
            try:
                loaded[pair] = request.load(*pair)
            except InputError as error:
                of_option = any(getattr(request, name) for name in error.names if name in ("code", "annex"))
                faults += [error] * of_option
                loaded[pair] = str(error) if of_option or not error.names else f'column "{error.names[0]}": {error}'
            except RuleError as error:
                faults.append(error)
                loaded[pair] = str(error).partition("\n")[0]
        if faults and all(isinstance(one, str) for one in loaded.values()):
            raise faults[0]
        return loaded

    def _marks_shown(self) -> set[str]:
        numeric = [
            one.place for name, one in self.header.given.items() if self.names.values[name].kind.sort == "number"
        ]
        found: set[str] = set()
        for block in self.table.blocks():
            columns = [block.columns[index] for index in numeric]
            if block.faults:  # the cells of a ragged row may be anything
                columns = [[cell for at, cell in enumerate(cells) if at not in block.faults] for cells in columns]
            found |= marks_shown(columns, self.table.all_text)
        return found

    def outcomes(self) -> Iterator[Outcome]:
        empty = True
        for block in self.table.blocks():
            empty = False
            yield self._check(block)
        if empty:
            raise InputError("it has a header, but no rows below it")

    def _check(self, block: Block) -> Outcome:
        cells = Cells(block, self.decimal, self.table.all_text)
        outcome = Outcome(self, block, cells.typed)
        for place, fault in block.faults.items():
            outcome.errors[place] = fault
        self._refuse_strays(block, outcome.errors)
        keys, pairs = self._pairs(block)
        checkers = [self._checkers.get(pair, "it has too few cells") for pair in pairs]
        for checker in dict.fromkeys(checkers):
            places = np.flatnonzero(np.array([one == checker for one in checkers])[keys])
            if isinstance(checker, str):
                outcome.errors[places[outcome.errors[places] == ""]] = checker
                continue
            for some in np.array_split(places, -(-places.size // _MOST_AT_ONCE)):
                outcome.add(checker.check(cells, some, outcome.errors[some]))
        self._refuse_second_header(block, outcome.errors)
        return outcome

    def _refuse_strays(self, block: Block, errors: Texts) -> None:
        """A number under no heading may be a force. One in the first column is taken for a row's number."""
        for index in self.header.unnamed:
            for place, cell in enumerate(cell_list(block.columns[index]) if index else ()):
                text = cell_text(cell).strip()
                if text.lstrip("-+−.,=")[:1].isdigit() and not unreadable(cell) and place not in block.faults:
                    add_error(
                        errors, place, f"column {column_letters(index)} has no heading, but holds {shorten(text)}"
                    )

    def _refuse_second_header(self, block: Block, errors: Texts) -> None:
        """The rows below another header would be read under the wrong names and units."""
        starts = {name.casefold() for name in (*self.names.inputs, *SETTINGS)}
        for place in np.flatnonzero(errors != "").tolist():
            if errors[place].count('column "') == 1:  # a header would be at fault in several
                continue
            texts = [cell for cells in block.columns if isinstance(cell := cells[place], str)]
            if sum(text.strip().partition(" ")[0].casefold() in starts and len(text) > 1 for text in texts) > 2:
                raise InputError(f"row {block.rows[place]} is a second header, unlike the first; keep to one table")
