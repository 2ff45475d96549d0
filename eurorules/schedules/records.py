"""Each row's result as JSON text, just as `Result.to_dict` gives it without the trace.

It is put together a value at a time for many rows, which is far quicker than auditing each alone. A row is checked
alone only for reasons that quote its own figures, or if it lacks a value that is to be shown.
"""

from __future__ import annotations

import heapq
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..compiling.program import FAILED, NOT_APPLICABLE
from ..language import statements as st
from ..results import remarks
from ..results.assessment import described
from ..results.result import FORMAT
from ..running import arrays
from ..running.audit import Audit, Mask, both, either
from ..running.batch import RowFrame
from ..running.columns import Numbers
from ..running.scalar import MOST_THAT_PASSES
from ..running.verdicts import BAD_INPUT
from .checking import Part
from .judging import Texts, by_row, notes_of
from .outcome import VERDICTS, Outcome

_AT_ONCE = 2_000


def records(outcome: Outcome, more: Mapping[str, str]) -> Iterator[tuple[int, str]]:
    """Each row's number and its JSON object, which also holds `more`."""
    show = outcome.schedule.request.show
    ready = heapq.merge(*(_members(part, show) for part in outcome.parts), [(outcome.size, "")])
    at, text = next(ready)
    for place, row in enumerate(outcome.block.rows.tolist()):
        record: dict[str, Any] = {"id": outcome.ids[place] or None, "row": row, **more}
        if place == at:
            yield row, f"{json.dumps(record)[:-1]}, {text}}}"
            at, text = next(ready)
        else:
            rest = {"error": outcome.errors[place]} if outcome.errors[place] else outcome.result(place).to_dict(False)
            yield row, json.dumps(record | rest, allow_nan=False)


def _members(part: Part, show: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The place and the members of each object that can be written from arrays."""
    sound = np.flatnonzero(part.judged.status != BAD_INPUT)
    for start in range(0, sound.size, _AT_ONCE):
        rows = sound[start : start + _AT_ONCE]
        with arrays.floating_point_traps():
            complete, texts = _Rows(part, rows, show).written()
        yield from zip(part.places[rows[complete]].tolist(), texts[complete].tolist(), strict=True)


class _Rows:
    def __init__(self, part: Part, rows: Any, show: Sequence[str]) -> None:
        self._part, self._rows, self._size = part, rows, rows.size
        self._program = program = part.results._engine.program
        self._frame = RowFrame(part.results._batch, rows)
        self._shown = [program.slots[name] for name in show if name in program.slots]
        self._audit = Audit(self._frame, dict.fromkeys([*program.checks, *program.scopes, *self._shown], True))

    def _spread(self, value: Any) -> Any:
        return np.broadcast_to(value, self._size)

    def written(self) -> tuple[Any, Texts]:
        """Which rows have every value that is to be shown, and the texts of all."""
        program, frame, judged = self._program, self._frame, self._part.judged
        complete, figured = np.ones((2, self._size), bool)
        for slot in self._shown:
            complete &= frame.value(slot) < FAILED
        for slot in program.checks:
            figured &= frame.value(slot) < FAILED
        for slot in program.scopes:
            figured &= frame.value(slot) == 1
        checks = [f'"reasons": [], "checks": [{text}]' for text in self._joined(self._checks())]
        for at in np.flatnonzero(complete & ~figured).tolist():
            result = self._part.results[self._rows[at]]
            checks[at] = json.dumps({"reasons": result.reasons, "checks": list(map(vars, result.checks))})[1:-1]
        model = program.model
        shared = {"format": FORMAT, "title": "", "code": model.code, "annex": model.annex, "layers": model.layers}
        head = json.dumps(shared | {"rules": program.digest})[1:-1]
        overridden = {name: mask[self._rows] for name, mask in judged.remarks.overridden.items()}
        columns = zip(
            judged.status[self._rows].tolist(),
            [
                repr(figure) if figure == figure else "null"
                for figure in (judged.utilisation[self._rows] + 0.0).tolist()
            ],
            [f'"{name}"' if name else "null" for name in judged.governing[self._rows]],
            checks,
            self._joined(self._values()),
            *map(self._listed, (overridden, self._assumed())),
            self._unconfirmed(),
            self._listed(notes_of(self._audit, self._size)),
            strict=True,
        )
        texts = [
            f'{head}, "verdict": "{VERDICTS[status]}", "utilisation": {utilisation}, "governing": {governing}, '
            f'{checked}, "values": {{{values}}}, "overridden": [{own}], '
            f'"assumed": [{assumed}], "unconfirmed": [{unconfirmed}], "notes": [{notes}]'
            for status, utilisation, governing, checked, values, own, assumed, unconfirmed, notes in columns
        ]
        return complete, np.array(texts, dtype=object)

    def _joined(self, items: Iterable[tuple[Any, Any]]) -> list[str]:
        """Each item gives a mask, and the texts of the rows in it."""
        found: list[list[str]] = [[] for _ in range(self._size)]
        for mask, texts in items:
            for row, text in zip(np.flatnonzero(mask).tolist(), texts, strict=True):
                found[row].append(text)
        return [", ".join(texts) for texts in found]

    def _listed(self, masks: Mapping[str, Mask]) -> Texts:
        return by_row(masks, self._size, lambda keys, _: json.dumps(keys)[1:-1])

    def _checks(self) -> Iterator[tuple[Any, list[str]]]:
        for slot in self._program.checks:
            values = self._spread(self._frame.value(slot))
            if (applies := values > NOT_APPLICABLE).any():
                fields = vars(described(self._program, slot, None, "pass"))
                before, after = json.dumps(fields).split('"utilisation": null, "verdict": "pass"')
                figures = (values[applies] + 0.0).tolist()
                verdicts = ["pass" if figure <= MOST_THAT_PASSES else "fail" for figure in figures]
                pairs = zip(figures, verdicts, strict=True)
                yield applies, [f'{before}"utilisation": {x!r}, "verdict": "{verdict}"{after}' for x, verdict in pairs]

    def _values(self) -> Iterator[tuple[Any, list[str]]]:
        program = self._program
        listed: dict[str, Mask] = {name: self._is_typed(name) for name in self._part.results._batch.order}
        for slot in sorted(self._audit.used):
            if isinstance(statement := program.nodes[slot].statement, st.Definition):
                listed[statement.name] = either(listed.get(statement.name, False), self._audit.used[slot])
        for name, mask in listed.items():
            if (mask := self._spread(mask)).any():
                before, after = (
                    f'"{name}": {{"value": ',
                    f', "unit": {json.dumps(program.model.values[name].unit.text)}}}',
                )
                yield mask, self._texts(name, mask, before, after)

    def _is_typed(self, name: str) -> Mask:
        batch = self._part.results._batch
        column = batch.columns.get(name)
        if column is None:
            return batch.shared[name] is not None
        if isinstance(column, Numbers):
            return ~np.isnan(column.values[self._rows])
        return np.array([raw is not None for raw in column.distinct])[column.codes[self._rows]]

    def _texts(self, name: str, mask: Any, before: str, after: str) -> list[str]:
        program, value = self._program, self._program.model.values[name]
        if value.kind.sort == "entry":
            field, batch = self._part.results._engine.door.field(name), self._part.results._batch
            column = batch.columns.get(name)
            typed = [column.raw(row) if column else batch.shared.get(name) for row in self._rows[mask]]
            return [f"{before}{json.dumps(raw and field.entry(raw).name)}{after}" for raw in typed]
        home = program.homes[name]
        numbers = self._spread(self._frame.stated(home))[mask]
        if (computed := np.isnan(numbers)).any():
            numbers = np.where(computed, self._spread(self._frame.value(home))[mask], numbers)
        distinct, codes = np.unique(numbers, return_inverse=True)
        if value.kind.sort == "number":
            shown = [f"{number:.15g}" for number in (distinct / value.unit.factor).tolist()]
        else:
            choices = program.choices if value.kind.sort == "choice" else ["no", "yes"]
            shown = [json.dumps(choices[int(number)]) if number == number else "nan" for number in distinct.tolist()]
        texts = np.array([f"{before}{'null' if text == 'nan' else text}{after}" for text in shown], dtype=object)
        return list(texts[codes])

    def _assumed(self) -> dict[str, Mask]:
        program, found = self._program, {}
        for name, value in program.model.values.items():
            home = program.homes[name]
            if value.definition.kind == "input" and home in self._audit.used:
                stated, used = self._frame.stated(home), self._frame.value(home)
                found[name] = both(self._audit.used[home], both(stated != stated, used == used))
        return found

    def _unconfirmed(self) -> Texts:
        nodes = self._program.nodes
        doubts = {
            (slot, reason): mask
            for slot in sorted(self._audit.used)
            for reason, mask in remarks.doubts(self._audit, slot).items()
        }

        def text(keys: list[tuple[int, str]], _: int) -> str:
            found = {nodes[slot].statement.name or "scope": [why for at, why in keys if at == slot] for slot, _ in keys}
            return json.dumps([{"name": name, "reason": "; ".join(why)} for name, why in found.items()])[1:-1]

        return by_row(doubts, self._size, text)
