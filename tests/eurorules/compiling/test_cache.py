import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ROOT

import eurorules
from eurorules.compiling.cache import compiled

RULES = 'rules "T"\ninput x\ncheck k: x <= {}'


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setenv("EURORULES_CACHE", str(tmp_path / "cache"))

    def load(limit=4):
        (tmp_path / "t.rules").write_text(RULES.format(limit))
        return compiled.__wrapped__(
            eurorules.rulebook.resolve(None, None, eurorules.rulebook.read_sources([tmp_path / "t.rules"]))
        )

    return load


def limit_in(program):
    return program.model.checks[0].sides[1].value


def test_the_cache_follows_the_content(load):
    assert [limit_in(load(limit)) for limit in (4, 5, 4)] == [4, 5, 4]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:99], lambda data: data.replace(b"input", b"imput")]
)
def test_a_corrupt_cache_is_made_anew(damage, load, tmp_path):
    load()
    (path,) = (tmp_path / "cache").iterdir()
    sound = path.read_bytes()
    path.write_bytes(damage(sound))
    assert load().model.values["x"].definition.kind == "input"
    assert len(path.read_bytes()) == pytest.approx(len(sound), rel=0.2)


def test_a_cache_that_cannot_be_written(load, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert limit_in(load()) == 4


def test_two_processes_at_once_and_then_a_start_without_the_slow_imports(tmp_path):
    script = (
        "import sys; from eurorules.cli.main import main;"
        "status = main(['check', 'strut.toml', '--rules', 'strut.rules']);"
        "print(status, sorted({'lark', 'sympy', 'pint', 'numpy'} & set(sys.modules)))"
    )

    def last_line(_):
        environment = os.environ | {"EURORULES_CACHE": str(tmp_path)}
        command = [sys.executable, "-c", script]
        done = subprocess.run(command, cwd=ROOT / "docs/examples", env=environment, capture_output=True, check=True)
        return done.stdout.decode().splitlines()[-1]

    with ThreadPoolExecutor(2) as pool:
        assert all(line.startswith("0 ") for line in pool.map(last_line, range(2)))
    assert last_line(0) == "0 []"
    assert len(list(tmp_path.iterdir())) == 1
