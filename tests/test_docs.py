"""The manual's commands and code run, its links lead somewhere, and its list of inputs is the rules' own."""

import os
import re
import shlex
import shutil

import pytest
from conftest import ROOT

import eurorules
from eurorules.cli.list import input_rows
from eurorules.linking.library import DEFAULT_CODE, codes
from eurorules.units.unit import pretty_unit

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.name)
def test_commands_and_code_run(page, tmp_path, monkeypatch, run):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "docs"}
    for language, block in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(block, namespace)
            continue
        for line in block.replace("\\\n", " ").splitlines():
            expected = re.search(r"# exits (\d)", line)
            for words in (shlex.split(command, comments=True) for command in line.split("&&")):
                if words[:1] == ["cd"]:
                    monkeypatch.chdir(words[1])
                elif words[:1] == ["eurorules"]:
                    done = run(*words[1:])
                    assert done.status == (int(expected[1]) if expected else 0), f"{line}\n{done.err}"
                else:
                    assert not words or words[0] in ("pip", "pytest"), f"cannot run: {line}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", text_of(page)):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text_of(PAGES[0])] == []


INTRODUCTION = """\
# Inputs

This page is generated from the rule files. `eurorules list inputs` gives the same for any code and layers, and
`eurorules explain NAME` shows a default that is given by rule. An input with no default is asked for when a check
needs it. The unit shows the dimension; any unit of that dimension will do.

Computed values may be given as well. Those most often given are `f_y`, `f_u`, `E`, `G`, `A_net`, `C1`, `C2`, `k_c`,
`M_cr`, `C_my`, `C_mz`, `C_mLT`, the partial factors and the section properties.
"""


def table(rows):
    yield "| Name | Meaning | Unit or choices | Default |\n|---|---|---|---|"
    for row in rows:
        offer = ", ".join(f"`{choice}`" for choice in row["choices"]) or pretty_unit(row["unit"])
        default = row["default"] if row["default"] in ("", "by rule") else f"`{row['default']}`"
        yield f"| `{row['name']}` | {row['description']} | {offer} | {default} |"


def inputs_page():
    lines, known = [INTRODUCTION], {}
    for code in sorted(codes(), key=lambda code: code != DEFAULT_CODE):
        rows = input_rows(eurorules.load(code)._engine.program.model)
        new = [row for row in rows if row not in known.setdefault(row["name"], [])]
        for row in new:
            known[row["name"]].append(row)
        if new:
            lines += [f"## {code}" + ("" if code == DEFAULT_CODE else ": new or different") + "\n", *table(new), ""]
    return "\n".join(lines)


def test_the_inputs_page_is_the_rules_own():
    page = ROOT / "docs" / "inputs.md"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        page.write_text(inputs_page(), encoding="utf-8")
    assert text_of(page) == inputs_page(), "rewrite it with UPDATE_SNAPSHOTS=1"
