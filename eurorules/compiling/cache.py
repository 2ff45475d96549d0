"""Compiled rulebooks, kept by content in the user's own cache folder. Any trouble with it only costs time."""

from __future__ import annotations

import gc
import hashlib
import os
import pickle
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path

from ..linking.library import Stack
from .program import Program

_KEPT = 100
_STAGES = ("language", "linking", "units", "compiling")


@lru_cache(maxsize=64)
def compiled(stack: Stack) -> Program:
    sources = [source for layer in stack.layers for source in layer.sources]
    digest = _hash(*(source.text for source in sources))
    path = (
        cache_folder() / f"{_hash(digest, _engine(), stack.code, stack.annex, *(one.name for one in sources))}.compiled"
    )
    with _no_garbage_collection():
        program = _read(path)
        if program is None:
            from ..linking.linker import link
            from .compiler import compile_model

            program = compile_model(link(stack), digest)
            _write(path, program)
    return program


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Loading makes many small objects and little garbage, so looking for some would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _hash(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="replace")).hexdigest()


@cache
def _engine() -> str:
    """Changes whenever the code that compiles rules does."""
    package = Path(__file__).parent.parent
    files = sorted(path for stage in _STAGES for path in (package / stage).glob("*.*"))
    return sys.version + hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def cache_folder() -> Path:
    if chosen := os.environ.get("EURORULES_CACHE"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_cache_path("eurorules", appauthor=False)


def _seal(path: Path, data: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + data).digest()


def _read(path: Path) -> Program | None:
    try:
        stored = path.read_bytes()
        program = pickle.loads(stored[32:]) if stored[:32] == _seal(path, stored[32:]) else None
    except Exception:  # whatever is wrong with the file, compiling again mends it
        return None
    return program if isinstance(program, Program) else None


def _write(path: Path, program: Program) -> None:
    # Written beside its place and then moved, so that two processes never see half a file.
    draft = path.with_suffix(f".{os.getpid()}.{threading.get_ident()}.draft")
    with suppress(OSError, RecursionError):
        data = pickle.dumps(program, pickle.HIGHEST_PROTOCOL)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(_seal(path, data) + data)
        draft.replace(path)
        for old in sorted(path.parent.glob("*.compiled"), key=os.path.getmtime)[:-_KEPT]:
            old.unlink()
    with suppress(OSError):
        draft.unlink(missing_ok=True)
