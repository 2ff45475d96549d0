"""Opening a schedule's file, by what it holds and not by what it is called."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ..errors import InputError
from .csv_reading import read_csv
from .names import Names
from .table import MOST_BYTES, Table

_SAVE_AS = "save it as .xlsx or .csv"


@contextmanager
def opened(
    path: Path, names: Names, sheet: str | None = None, progress: Callable[[float], None] = lambda share: None
) -> Iterator[Table]:
    """Raises InputError, which does not name the file. `progress` is told the share of a workbook that is read."""
    with ExitStack() as resources:
        try:
            table = _read(path, names, sheet, resources, progress)
        except OSError as cause:
            raise InputError(f"cannot be read: {(cause.strerror or str(cause)).lower()}") from None
        yield table


def _read(
    path: Path, names: Names, sheet: str | None, resources: ExitStack, progress: Callable[[float], None]
) -> Table:
    if path.stat().st_size > MOST_BYTES:
        raise InputError(f"it is larger than the limit of {MOST_BYTES // 10**9} GB; split it into several files")
    if not path.is_file():
        raise InputError(f"cannot be read: it is {'a folder' if path.is_dir() else 'not a plain file'}")
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"it is an old .xls workbook, or has a password; {_SAVE_AS}")
    if start != b"PK\x03\x04":
        return read_csv(path, names)
    if path.suffix.lower() in (".ods", ".xlsb", ".numbers"):
        raise InputError(f"{path.suffix.lower()} files cannot be read; {_SAVE_AS}")
    from .xlsx_reading import read_xlsx

    return read_xlsx(path, names, sheet, resources, progress)
