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
    (r"eq_(\d+)_(\d+)", r"eq. (\1.\2)"),
    (r"eq_(\d+)_(\d+)_(\w+)", r"eq. (\1.\2), \3"),
)


def spelling(name: str) -> str:
    for pattern, respelling in _SPELLINGS:
        if match := re.fullmatch(pattern, name):
            return match.expand(respelling)
    return name
