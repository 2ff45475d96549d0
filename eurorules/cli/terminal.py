"""Writing to the terminal, and the exit statuses."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

BAD_INPUT = 2
STATUS = {"pass": 0, "fail": 1, "bad input": BAD_INPUT, "outside scope": 3}

_COLOURS = {
    "heading": "1;36",
    "name": "1",
    "value": "1",
    "quiet": "2",
    "warning": "33",
    "pass": "1;32",
    "fail": "1;31",
    "outside scope": "1;33",
}
# Styles are carried as private-use characters until a line is written, so that no user's text can pose as one.
_MARKS = {role: chr(0xF8E0 + index) for index, role in enumerate(_COLOURS)}
_END = "\uf8df"
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")
_PLAIN = str.maketrans("█·◄─│→–…×⁰¹²³⁴⁵⁶⁷⁸⁹", "#.<-|>-~x0123456789")


def style(text: str, role: str) -> str:
    return _MARKS[role] + text + _END if text else ""


def width() -> int:
    return max(60, min(shutil.get_terminal_size((120, 24)).columns, 140))


def write(lines: Iterable[str]) -> None:
    coloured = sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    if os.name == "nt" and "WT_SESSION" not in os.environ:
        coloured = False
    codes = {_MARKS[role]: f"\x1b[{code}m" * coloured for role, code in _COLOURS.items()} | {_END: "\x1b[0m" * coloured}
    text = _CONTROL.sub(" ", "\n".join(lines)).translate(str.maketrans(codes))
    print(_encodable(text, sys.stdout.encoding))


def write_json(record: object) -> None:
    print(json.dumps(record, indent=1, allow_nan=False))


def complain(error: object) -> None:
    print(_encodable(_CONTROL.sub(" ", str(error)), sys.stderr.encoding), file=sys.stderr)


def _encodable(text: str, encoding: str | None) -> str:
    return text if "utf" in (encoding or "utf").lower() else text.translate(_PLAIN)


@contextmanager
def progress(description: str) -> Iterator[Callable[[float, float], None]]:
    """A bar on standard error, if that is a terminal. Call what this yields with the work done and its total."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
