"""What is shipped, and who may use whom."""

import ast
import tomllib
from fnmatch import fnmatch

from conftest import ROOT

SETUP = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
FOLDERS = {ROOT / folder: package for package, folder in SETUP["package-dir"].items()}
PACKAGES = {
    init.parent: ".".join([package, *init.parent.relative_to(folder).parts])
    for folder, package in FOLDERS.items()
    for init in folder.rglob("__init__.py")
}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield "." * node.level + (node.module or "")
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


def test_every_package_is_listed():
    assert sorted(SETUP["packages"]) == sorted(PACKAGES.values())


def test_every_data_file_is_shipped():
    files = [path for folder in FOLDERS for path in folder.rglob("*") if path.is_file()]
    for path in (path for path in files if path.suffix not in (".py", ".pyc")):
        home = next(parent for parent in path.parents if parent in PACKAGES)
        patterns = [pattern.removeprefix("**/") for pattern in SETUP["package-data"].get(PACKAGES[home], [])]
        assert any(fnmatch(path.relative_to(home).as_posix(), pattern) for pattern in patterns), path


def test_the_engine_imports_neither_the_solver_nor_the_clauses():
    assert [name for name in imports("eurorules") if {"solver", "clauses"} & set(name.split("."))] == []


def test_the_solver_uses_only_the_engines_front_door():
    used = {name for name in imports("solver") if name.startswith("eurorules")}
    assert used <= {"eurorules", "eurorules.studies"}
