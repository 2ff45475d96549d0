import json
import textwrap
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs" / "examples"


@pytest.fixture
def strut():
    return (DOCS / "strut.rules").read_text(encoding="utf-8")


@pytest.fixture
def tube():
    return (DOCS / "strut.toml").read_text(encoding="utf-8")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file into the folder that the test runs in, and gives its name."""
    monkeypatch.chdir(tmp_path)
    # So many small rulebooks would push the shipped ones out of the cache that the tests share.
    monkeypatch.setenv("EURORULES_CACHE", str(tmp_path / ".cache"))

    def write(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return name

    return write


@pytest.fixture
def verify(run, write):
    """Verifies a rule text, and gives the exit status and the JSON."""

    def verify(text, *arguments):
        status, out, err = run("verify", "--rules", write("own.rules", text), "--json", "--members", 60, *arguments)
        assert out, err
        return status, json.loads(out)

    return verify
