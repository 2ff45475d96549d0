"""How reports print the names whose symbols hold more than a name can."""

from __future__ import annotations

import re

# The first pattern that matches a whole name respells it. `bar` puts a bar over the letter.
_SPELLINGS = (
    (r"lambda_1", r"\g<0>"),
    (r"lambda(_.+)", r"lambda_bar\1"),
    (r"phi(_.+)", r"Phi\1"),
    (r"c_t(_.+)", r"c/t\1"),
    (r"d_t", "d/t"),
    (r"h_b", "h/b"),
    (r"d([AS]_.+)", r"Delta_\1"),
)


def spelling(name: str, ref: str) -> str:
    """`ref` is the reference of the name's rule, in the edition in force."""
    if equation := re.fullmatch(r"eq_\d+_\d+(?:_(\w+))?", name):
        # The name keeps one edition's number in all the others, so it must not be printed as a reference.
        number = re.search(r"\(\d+\.\d+\w?\)$", ref)
        return ", ".join(filter(None, [f"eq. {number[0]}", equation[1]])) if number else f"[{name}]"
    for pattern, respelling in _SPELLINGS:
        if match := re.fullmatch(pattern, name):
            return match.expand(respelling)
    return name
