"""The look that all diagrams share, and their files."""

from __future__ import annotations

import io
import os
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from eurorules.studies import check_output, pretty_unit, writing

SUFFIXES = (".png", ".svg")
# Okabe and Ito's palette, which stays distinct under colour blindness.
COLOURS = ("#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#D55E00", "#8C6D31", "#555555")
INK, FAINT, LIMIT = "#222222", "#C8CCD0", "#C0392B"

_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E8EAEC",
    "legend.frameon": False,
    # A user's title stays text, whatever dollar signs it has.
    "text.parse_math": False,
    "text.usetex": False,
    "svg.hashsalt": "eurorules",
}
# matplotlib's settings are shared by all threads.
_drawing = threading.Lock()


def axis_label(name: str, unit: str, description: str = "") -> str:
    label = f"{name} [{pretty_unit(unit)}]" if unit else name
    return f"{description[0].upper()}{description[1:]}, {label}" if description else label


def render(draw: Callable[[Figure], None], kind: str) -> bytes:
    """The diagram as `png` or `svg`, the same on every run."""
    stream = io.BytesIO()
    with _drawing, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(8, 5), layout="constrained")
        draw(figure)
        figure.savefig(stream, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None)
    return stream.getvalue()


def write_figure(draw: Callable[[Figure], None], path: str | os.PathLike[str]) -> None:
    check_output(path, (), SUFFIXES)
    content = render(draw, Path(path).suffix.lower()[1:])
    with writing(path) as draft:
        draft.write_bytes(content)
