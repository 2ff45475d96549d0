import itertools
import json
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


@pytest.fixture
def edited(tmp_path):
    """Writes a shipped example with some texts replaced, given as old, new, old, new."""
    numbers = itertools.count()

    def edited(name, *changes, more=""):
        text = (EXAMPLES / name).read_text(encoding="utf-8")
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        path = tmp_path / f"beam{next(numbers)}.toml"
        path.write_text(text + more, encoding="utf-8")
        return path

    return edited


@pytest.fixture
def record(run):
    """A command's JSON and its exit status, with each of `beam` set in [beam]."""

    def record(command, path, *options, **beam):
        settings = [part for key, value in beam.items() for part in ("--set", f"beam.{key}={value}")]
        status, out, err = run(command, path, "--json", *options, *settings)
        assert out, err
        found = json.loads(out)
        return found | {"status": status, "by_check": {check["name"]: check for check in found["checks"]}}

    return record
