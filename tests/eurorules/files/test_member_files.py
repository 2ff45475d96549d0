import json
from pathlib import Path

import pytest
from conftest import ROOT
from snapshots import assert_says, cases

SNAPSHOTS = Path(__file__).with_name("member_errors.txt")
CASES = cases(SNAPSHOTS)
EXAMPLES = ROOT / "docs" / "examples"


@pytest.mark.parametrize("title", CASES)
def test_message(title, tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    Path("member.toml").write_text(CASES[title], encoding="utf-8")
    status, out, err = run("check", "member.toml")
    assert (status, out) == (2, "")
    assert_says(SNAPSHOTS, title, err)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_read_the_same_however_they_were_saved(encoding, newline, tmp_path, run):
    def record(encoding, newline):
        for name in ("strut.toml", "strut.rules"):
            text = (EXAMPLES / name).read_text().replace("Tube", "Stütze").replace("355 MPa", "355 N/mm²")
            (tmp_path / name).write_bytes(text.replace("tube", "Röhre").replace("\n", newline).encode(encoding))
        return json.loads(run("check", tmp_path / "strut.toml", "--rules", tmp_path / "strut.rules", "--json").out)

    assert record(encoding, newline) == record("utf-8", "\n")
    assert record(encoding, newline)["title"] == "Stütze 168.3 x 6.3"


@pytest.mark.parametrize(("title", "encoding"), [("Słup główny", "cp1250"), ("Колонна средняя", "cp1251")])
def test_other_windows_code_pages(title, encoding, tmp_path, run):
    (tmp_path / "c.toml").write_bytes(
        (EXAMPLES / "column.toml").read_text().replace("Column C4", title).encode(encoding)
    )
    assert json.loads(run("check", tmp_path / "c.toml", "--json").out)["title"] == title


def test_rule_files_are_found_beside_the_member_file(tmp_path, run):
    (tmp_path / "office").mkdir()
    for name in ("strut.rules", "office.rules"):
        (tmp_path / "office" / name).write_bytes((EXAMPLES / name).read_bytes())
    member = tmp_path / "tube.toml"
    member.write_text(
        "rules = ['office/strut.rules', 'office\\office.rules']\n" + (EXAMPLES / "strut.toml").read_text()
    )
    assert json.loads(run("check", member, "--json").out)["utilisation"] == pytest.approx(1.021, abs=5e-4)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), (b"\x00\x01\x02PK\x00" * 9 + b"abc" * 99, "not a text file"), (b"#" * 2_000_000, "1 MB")],
    ids=["absent", "binary", "huge"],
)
def test_an_unreadable_file_says_why(content, cause, tmp_path, run):
    if content:
        (tmp_path / "member.toml").write_bytes(content)
    status, _, err = run("check", tmp_path / "member.toml")
    assert status == 2
    assert cause in err
