"""What a study gives."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from eurorules import InputError, Result
from eurorules.studies import Style, pretty_unit, quantity, unstyled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STANDARD_KEYS = ("code", "annex", "rules", "verdict", "utilisation", "governing", "reasons", "checks")


class Value(NamedTuple):
    """A number, a list of numbers or a text, in `unit`, as JSON holds it."""

    value: Any
    unit: str = ""

    def as_quantity(self) -> Any:
        return self.value if isinstance(self.value, str) else quantity(self.value, self.unit)

    def __str__(self) -> str:
        items = self.value if isinstance(self.value, list) else [self.value]
        texts = (item if isinstance(item, str) else f"{item:.7g}" for item in items)
        return f"{', '.join(texts)} {pretty_unit(self.unit)}".rstrip()


class Table(NamedTuple):
    """Texts in columns, for the terminal and for reports."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    @property
    def align(self) -> str:
        """For each column, `r` if it holds numbers, else `l`."""
        columns = ([row[index] for row in self.rows] for index in range(len(self.header)))
        return "".join("r" if all(re.fullmatch(r"[-+–0-9.e %]*", cell) for cell in one) else "l" for one in columns)


@dataclass(kw_only=True, repr=False)
class Outcome:
    """The check of a whole member. `result` is the plain member check of its governing point.

    `facts` are labelled lines of text, `notes` are warnings, and `details` are further keys of the JSON.
    `draw` fills an empty matplotlib figure, and may set its size.
    """

    title: str
    result: Result
    facts: list[tuple[str, str]] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    draw: Callable[[Figure], None] | None = field(default=None, repr=False)

    @property
    def verdict(self) -> str:
        return self.result.verdict

    @property
    def utilisation(self) -> float | None:
        return self.result.utilisation

    @property
    def governing(self) -> str | None:
        return self.result.governing

    def to_dict(self, trace: bool = True) -> dict[str, Any]:
        """As JSON holds it."""
        record = self.result.to_dict(trace)
        steps = {"trace": record.pop("trace")} if trace else {}
        return record | {"verdict": self.verdict, "notes": [*record["notes"], *self.notes]} | self._keys() | steps

    def _keys(self) -> dict[str, Any]:
        return self.details

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Writes the diagram, as .png or .svg."""
        from .figures import write_figure

        if self.draw is None:
            raise InputError("this study has no diagram")
        write_figure(self.draw, path)

    def lines(self, style: Style = unstyled, width: int = 110) -> Iterator[str]:
        """What the terminal shows after the result's own summary."""
        from .text import outcome_lines

        return outcome_lines(self, style, width)

    def __str__(self) -> str:
        return "\n".join([str(self.result), *self.lines()])

    def __repr__(self) -> str:
        return f"Outcome(verdict={self.verdict!r}, utilisation={self.utilisation!r}, governing={self.governing!r})"

    def __bool__(self) -> bool:
        raise TypeError('this is neither true nor false; ask whether its verdict == "pass"')

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"draw": None}


@dataclass(kw_only=True)
class Design:
    """The varied names' `values`, the objective's name and value, and the plain member check."""

    values: Mapping[str, Value]
    objective_name: str
    objective_value: Value
    result: Result

    @property
    def design(self) -> dict[str, Any]:
        """Pint quantities, and the texts of choices."""
        return {name: value.as_quantity() for name, value in self.values.items()}

    @property
    def objective(self) -> Any:
        return None if self.objective_value.value is None else self.objective_value.as_quantity()

    def to_dict(self) -> dict[str, Any]:
        return {
            "design": {name: value._asdict() for name, value in self.values.items()},
            "objective": {"name": self.objective_name, **self.objective_value._asdict()},
            "utilisation": self.result.utilisation,
            "governing": self.result.governing,
        }


@dataclass(kw_only=True, repr=False)
class Optimum(Outcome):
    """The best design of a study.

    If nothing is `feasible`, `design` and `objective` are None, `found` and `result` are the nearest miss,
    and `binding` is what stops it. Otherwise `binding` names the checks and conditions that stop a better design.
    `proven` is true only if nothing in the search space can be better. For a method, `standard` is the design's
    result under the standard that the method extends.
    """

    found: Design
    feasible: bool
    proven: bool = False
    interrupted: bool = False
    maximised: bool = False
    binding: list[str] = field(default_factory=list)
    group_by: str | None = None
    groups: dict[str, Design] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    standard: Result | None = None

    def __post_init__(self) -> None:
        if self.feasible and self.result.verdict != "pass":
            raise AssertionError("a design that the member check does not pass is not feasible")

    @property
    def verdict(self) -> str:
        return "fail" if not self.feasible and self.result.verdict == "pass" else self.result.verdict

    @property
    def design(self) -> dict[str, Any] | None:
        return self.found.design if self.feasible else None

    @property
    def objective(self) -> Any:
        return self.found.objective if self.feasible else None

    def _keys(self) -> dict[str, Any]:
        found = self.found.to_dict()
        keys = {name: found[name] if self.feasible else None for name in ("design", "objective")}
        keys |= {"feasible": self.feasible, "proven": self.proven, "interrupted": self.interrupted}
        keys |= {"binding": self.binding} if self.feasible else {"nearest_miss": found | {"stopped_by": self.binding}}
        if self.group_by:
            keys["groups"] = {key: design.to_dict() for key, design in self.groups.items()}
        if self.standard is not None:
            beside = self.standard.to_dict(trace=False)
            keys["standard"] = {key: beside[key] for key in _STANDARD_KEYS}
        return keys | {"counts": self.counts} | self.details

    def lines(self, style: Style = unstyled, width: int = 110) -> Iterator[str]:
        from .text import optimum_lines

        return optimum_lines(self, style, width)

    def __repr__(self) -> str:
        if not self.feasible:
            return "Optimum(nothing feasible)"
        pairs = [*self.found.values.items(), (self.found.objective_name, self.found.objective_value)]
        return f"Optimum({', '.join(f'{name}={value}' for name, value in pairs)}, proven={self.proven})"
