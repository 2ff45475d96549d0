"""Names as symbols: `chi_LT_mod` is a Greek letter with the subscripts LT and mod."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from .maths import Atom, Barred, Node, Operator, Script, row

GREEK = {
    spelling(unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")): case(letter)
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
    for spelling, case in ((str.lower, str.lower), (str.title, str.upper))
}
# A subscript is tucked in under these letters.
_OVERHANGING = frozenset("fFPTVWY")
_TUCK = Operator("", -0.09)


@lru_cache(maxsize=4096)
def symbol(name: str) -> Node:
    """The first part is the letter, and the others its subscripts. `bar` draws a bar, and words stay words."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9/]*(_[A-Za-z0-9]+)*", name):
        return Atom("upright", name)
    head, *parts = name.split("_")
    if numbered := re.fullmatch(r"([A-Za-z])(\d+)", head):
        head, parts = numbered[1], [numbered[2], *parts]
    base: Node
    if head == "Delta" and parts and _is_letter(parts[0]):
        base = row(_letter(head), _letter(parts.pop(0)))
    elif _is_letter(head):
        base = _letter(head)
    elif re.fullmatch("./.", head):
        base = row(Atom("upright", "("), _letter(head[0]), Atom("upright", "/"), _letter(head[2]), Atom("upright", ")"))
    else:
        while parts and (parts[0].islower() and len(parts[0]) > 1):
            head += " " + parts.pop(0)
        base = Atom("upright", head)
    if "bar" in parts and isinstance(base, Atom) and base.kind == "letter":
        parts.remove("bar")
        base = Barred(base)
    if not parts:
        return base
    subscript = Atom("upright", ",".join(GREEK.get(part, part) for part in parts))
    return Script(base, row(_TUCK, subscript) if head in _OVERHANGING else subscript)


def _is_letter(part: str) -> bool:
    return part in GREEK or (len(part) == 1 and part.isalpha())


def _letter(part: str) -> Atom:
    return Atom("letter", GREEK.get(part, part))
