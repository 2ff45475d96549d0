"""Worked examples as pytest tests: `pytest --eurorules examples/`. A file named outright needs no option."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from ..errors import EurorulesError
from ..files.member import read_member_file
from .examples import is_example, read_example


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("eurorules")
    group.addoption("--eurorules", action="store_true", help="collect .toml files with an [expect] table")
    group.addoption(
        "--eurorules-rules",
        action="append",
        default=[],
        metavar="FILE",
        help="a rule file for every example; repeatable",
    )


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    wanted = parent.config.getoption("eurorules") or parent.session.isinitpath(file_path)
    if wanted and file_path.suffix.lower() == ".toml" and is_example(file_path):
        return ExampleFile.from_parent(parent, path=file_path)
    return None


class ExampleFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield ExampleItem.from_parent(self, name="example")


class ExampleItem(pytest.Item):
    def runtest(self) -> None:
        rules = [self.config.invocation_params.dir / name for name in self.config.getoption("eurorules_rules")]
        try:
            example = read_example(read_member_file(self.path).with_options(rules=rules))
            faults = [str(comparison) for comparison in example.compare() if not comparison.agrees]
        except EurorulesError as error:
            faults = [str(error)]
        if faults:
            pytest.fail("\n".join(faults), pytrace=False)

    def reportinfo(self) -> tuple[Any, int, str]:
        return self.path, 0, self.path.name
