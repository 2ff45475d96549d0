"""A document as a file, in the format that the file's name asks for."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from pathlib import Path

from ..files.output import FilePath, check_output, write_output
from .document import Document

_FORMATS = {".html": "html", ".htm": "html", ".pdf": "pdf", ".md": "markdown"}


def check_report(path: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Raises InputError if no report can be written there. Call it before any long work."""
    check_output(path, inputs, () if Path(path).suffix.lower() in _FORMATS else (".html", ".pdf", ".md"))


def write_report(path: FilePath, document: Document, inputs: Iterable[FilePath] = ()) -> None:
    """Writes the file whole or not at all, and never over one of `inputs`. Raises InputError."""
    inputs = list(inputs)
    check_report(path, inputs)
    module = importlib.import_module(f".{_FORMATS[Path(path).suffix.lower()]}", __package__)
    write_output(path, module.render(document), inputs)
