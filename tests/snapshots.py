"""Messages compared with the text kept beside a test. Run with UPDATE_SNAPSHOTS=1 to rewrite it, and read the diff."""

import os
import re
from pathlib import Path

_CASE = re.compile(r"^=== (.+?)\n(.*?)^--- says\n(.*?)(?=^=== |\Z)", re.MULTILINE | re.DOTALL)


def cases(path: Path):
    """Each case's title and text. In the file: `=== title`, the text, `--- says`, the message."""
    return {title: text for title, text, _ in _CASE.findall(path.read_text(encoding="utf-8"))}


def assert_says(path: Path, title: str, message: str):
    whole = path.read_text(encoding="utf-8")
    found = next(match for match in _CASE.finditer(whole) if match[1] == title)
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(whole[: found.start(3)] + message.rstrip() + "\n\n" + whole[found.end(3) :], encoding="utf-8")
    else:
        assert message.rstrip() == found[3].rstrip()
