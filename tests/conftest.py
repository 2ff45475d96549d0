import itertools
import os
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

import eurorules
from eurorules.cli.main import main

ROOT = Path(__file__).parent.parent
# For the test support packages. Only now, or the folder tests/eurorules would be taken for the package.
sys.path.append(str(ROOT / "tests"))


def pytest_configure(config):
    # Workers and subprocesses share one cache, apart from the user's own.
    os.environ.setdefault("EURORULES_CACHE", str(ROOT / ".pytest_cache" / "compiled"))
    os.environ["COLUMNS"] = "120"


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def rules_from(tmp_path):
    """Loads rule files given as texts."""
    numbers = itertools.count()

    def rules_from(*texts, **options):
        paths = [tmp_path / f"file{next(numbers)}.rules" for _ in texts]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(textwrap.dedent(text), encoding="utf-8")
        return eurorules.load(rules=paths, **options)

    return rules_from
