"""What each column of a schedule is for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, shorten
from ..units.unit import Unit, dimension_name, parse_unit, pretty_unit
from .layout import unit_in_cell
from .names import SETTINGS, Names, split_heading, unit_or_none, visible
from .table import Heading, column_letters

VERDICT_COLUMNS = ("verdict", "utilisation", "governing")
REMARK_COLUMNS = ("reason", "cautions")
_MEMBER_LABELS = ("id", "title", "member", "member id", "mark", "name", "label")
_CASE_LABELS = ("load case", "loadcase", "case", "lc", "combination", "load combination", "combo")


class Column(NamedTuple):
    """A column that gives a value. `label` is its heading, for messages."""

    place: int
    label: str
    unit: Unit | None


@dataclass
class Header:
    """Columns by their index. `stale` are the results of an earlier run, which are neither read nor written back."""

    given: dict[str, Column] = field(default_factory=dict)
    member: int | None = None
    case: int | None = None
    unnamed: list[int] = field(default_factory=list)
    stale: set[int] = field(default_factory=set)
    notices: list[str] = field(default_factory=list)


def plain_name(heading: Heading) -> str:
    return split_heading(heading.text)[0].casefold()


def setting_column(headings: Sequence[Heading], name: str) -> int | None:
    found = [index for index, heading in enumerate(headings) if plain_name(heading) == name]
    if len(found) > 1:
        raise InputError(_twice(name, found[0], found[1]))
    return found[0] if found else None


def read_header(headings: Sequence[Heading], names: Names) -> Header:
    """Raises InputError, with every heading that is at fault."""
    header = Header(stale=_stale(headings, names))
    plain = [plain_name(heading).replace("_", " ") for heading in headings]
    header.member, header.case = (
        next((plain.index(label) for label in labels if label in plain), None)
        for labels in (_MEMBER_LABELS, _CASE_LABELS)
    )
    settings = {name: index for name in SETTINGS if (index := setting_column(headings, name)) is not None}
    faults: dict[int, str] = {}
    unknown: dict[int, tuple[str, str | None]] = {}
    for index, heading in enumerate(headings):
        if index in header.stale or index in settings.values():
            continue
        try:
            name, unit = _name_and_unit(heading, names)
            if not (known := _known(name, unit, names)):
                unknown[index] = name, unit
            elif known in header.given:
                raise InputError(_twice(known, header.given[known].place, index))
            else:
                header.given[known] = Column(index, _label(heading), _unit(known, unit, names))
        except InputError as error:
            faults[index] = str(error)
    carried = []
    for index, (name, unit) in unknown.items():
        if not name:
            header.unnamed.append(index)
        elif meant := names.resembled(name, unit, header.given | settings):
            faults[index] = (
                f"unknown name; did you mean {' or '.join(meant[:3])}? It is too like it to be passed over, "
                "so correct it, or give it quite another name"
            )
        elif index not in (header.member, header.case):
            carried.append(_label(headings[index]))
    if faults:
        lines = [f'column "{_label(headings[index])}": {faults[index]}' for index in sorted(faults)]
        raise InputError("\n  ".join(lines[:20]))
    if carried:
        header.notices.append(f"not known names, so carried through and not used: {shorten(', '.join(carried), 600)}")
    if header.stale:
        stale = ", ".join(_label(headings[index]) for index in sorted(header.stale))
        header.notices.append(f"results of an earlier run, so not read: {stale}")
    return header


def _label(heading: Heading) -> str:
    return shorten(visible(heading.text)) or shorten(visible(heading.unit))


def _twice(name: str, first: int, second: int) -> str:
    return f"{name} is given twice, in columns {column_letters(first)} and {column_letters(second)}"


def _stale(headings: Sequence[Heading], names: Names) -> set[int]:
    """What an earlier `--out` added. Read as inputs, its shown values would override the rules with old figures."""
    plain = [plain_name(heading) for heading in headings]
    marks = [plain.index(name) for name in VERDICT_COLUMNS if name in plain]
    if "governing" not in plain or len(marks) < 2:
        return set()
    end = max((index for index, name in enumerate(plain) if name in REMARK_COLUMNS), default=-1)
    stale = set()
    for index in range(min(marks), max(*marks, end) + 1 if end > min(marks) else len(plain)):
        text = names.split(headings[index].text)[0]
        # An input that the user has put among them is still read, and a misspelt one caught.
        shown = text.startswith("used ") or (text in names.values and text not in names.inputs)
        if shown or plain[index] in VERDICT_COLUMNS + REMARK_COLUMNS:
            stale.add(index)
    return stale


def _name_and_unit(heading: Heading, names: Names) -> tuple[str, str | None]:
    name, unit = names.split(heading.text)
    below = unit_in_cell(heading.unit) if visible(heading.unit) else None
    if unit is not None and below is not None and names.matching(name, unit):
        units = unit_or_none(unit), unit_or_none(below)
        if units[0] and units[1] and units[1].text and units[0][1:] != units[1][1:]:
            raise InputError(f"the row below gives it another unit, {shorten(below)}")
    return name, below if unit is None else unit


def _known(name: str, unit: str | None, names: Names) -> str | None:
    matching = names.matching(name, unit)
    if len(matching) > 1:
        raise InputError(f"this may be {' or '.join(matching)}; write it in the letter case of the one that you mean")
    if not matching or matching[0] in names.inputs:
        return matching[0] if matching else None
    known, value = matching[0], names.values[matching[0]]
    found = unit_or_none(unit)
    if names.is_load_symbol(name) and (found.dimension != value.unit.dimension if found else name != known):
        return None
    # A unit, or a symbol such as C1 or chi_LT, shows that a rule is to be overridden. A mere word or letter does not.
    if value.unit.dimension or (found and name == known) or not (known.isalpha() or names.is_load_symbol(name)):
        return known
    if value.kind.sort != "number":
        return None
    about = f" ({value.definition.description})" if value.definition.description else ""
    raise InputError(
        f'the rules compute {known}{about}; to override it, head the column "{known} [-]", or else give it another name'
    )


def _unit(name: str, text: str | None, names: Names) -> Unit | None:
    value = names.values[name]
    if value.kind.sort != "number" or text is None:
        return None
    try:
        unit = unit_or_none(text) or parse_unit(text)
    except ValueError as cause:
        raise InputError(str(cause)) from None
    if unit.dimension == value.unit.dimension:
        return unit
    if not unit.text:
        return None
    example = f", as in {name} [{pretty_unit(value.unit.text)}]" if value.unit.text else ""
    raise InputError(
        f"{pretty_unit(unit.text)} is {dimension_name(unit.dimension)}, but {name} is {value.kind.called}{example}; "
        "correct the unit, or give the column another name"
    )
