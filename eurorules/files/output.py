"""Writing a file whole or not at all, and never over an input."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError

FilePath = str | os.PathLike[str]


def check_output(path: FilePath, inputs: Iterable[FilePath] = (), suffixes: Sequence[str] = ()) -> None:
    """Raises InputError if the file could not or must not be written. Call it before any long work."""
    path = Path(path)
    if suffixes and path.suffix.lower() not in suffixes:
        offered = " or ".join(filter(None, [", ".join(suffixes[:-1]), suffixes[-1]]))
        raise InputError(f"{path}: cannot be written: its name must end in {offered}")
    if any(_same_file(path, other) for other in inputs):
        raise InputError(f"{path}: cannot be written: it is also an input; choose another name")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: cannot be written: there is no folder {path.parent}")
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{path}: cannot be written: it is {'a folder' if path.is_dir() else 'not a plain file'}")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(f"{path}: cannot be written: it is read-only")


@contextmanager
def writing(path: FilePath, inputs: Iterable[FilePath] = ()) -> Iterator[Path]:
    """Yields an empty file with the same suffix, which takes the place of `path` if the block ends well."""
    check_output(path, inputs)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.urandom(6).hex()}.part{Path(path).suffix}")
    try:
        draft.touch(exist_ok=False)
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        os.replace(draft, target)
    except OSError as cause:
        hint = "; is it open in another program?" if isinstance(cause, PermissionError) and os.name == "nt" else ""
        raise InputError(f"{path}: cannot be written: {(cause.strerror or str(cause)).lower()}{hint}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_output(path: FilePath, content: str | bytes, inputs: Iterable[FilePath] = ()) -> None:
    """Text is written as UTF-8."""
    with writing(path, inputs) as draft:
        draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)


def _same_file(one: FilePath, other: FilePath) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
