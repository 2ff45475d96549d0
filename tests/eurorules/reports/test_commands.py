import json
import unicodedata

import pytest

import eurorules
from eurorules.language import statements as st
from eurorules.reports.rules import key_of


@pytest.fixture
def strut_file(examples):
    return [examples / "strut.toml", "--rules", examples / "strut.rules"]


def test_a_report_changes_neither_the_status_nor_the_json(run, strut_file, tmp_path):
    arguments = ["check", *strut_file, "--set", "N_Ed=700 kN", "--json"]
    plain, reported = run(*arguments), run(*arguments, "--report", tmp_path / "out.PDF")
    assert reported == plain
    assert (reported.status, json.loads(reported.out)["verdict"]) == (1, "fail")
    assert (tmp_path / "out.PDF").read_bytes().startswith(b"%PDF")


def test_an_unknown_format_is_refused_before_any_work(run, tmp_path):
    status, out, err = run("check", tmp_path / "absent.toml", "--report", tmp_path / "out.docx")
    assert (status, out) == (2, "")
    assert "must end in .html, .pdf or .md" in err


def test_bad_input_leaves_an_older_report_alone(run, strut_file, tmp_path):
    (tmp_path / "out.md").write_text("signed")
    assert run("check", *strut_file, "--set", "L=5", "--report", tmp_path / "out.md").status == 2
    assert (tmp_path / "out.md").read_text() == "signed"


def test_a_report_never_replaces_a_member_file_or_a_rule_file(run, examples, tmp_path):
    member, rules = tmp_path / "member.md", tmp_path / "rules.md"
    member.write_text('rules = "rules.md"\n' + (examples / "strut.toml").read_text())
    rules.write_text((examples / "strut.rules").read_text())
    for command in (["check", member], ["compare", member, "EN"]):
        for target in (member, rules):
            before = target.read_text()
            assert "it is also an input" in run(*command, "--report", target).err
            assert target.read_text() == before


def test_several_files_make_one_report_that_names_the_bad_one(run, strut_file, tmp_path, page):
    (tmp_path / "bad.toml").write_text("L = 5")
    assert run("check", *strut_file, tmp_path / "bad.toml", "--report", tmp_path / "out.html").status == 2
    text = page(tmp_path / "out.html").text
    assert "BAD INPUT2 members: 1 bad input, 1 pass" in text
    assert "bad.toml: " in text
    assert text.count("Record of the run") == 1


def test_a_comparison_gives_the_cause_and_both_calculations(run, examples, strut_file, tmp_path, page):
    run("compare", *strut_file, examples / "office.rules", "--report", tmp_path / "out.html")
    found = page(tmp_path / "out.html")
    summary = unicodedata.normalize("NFKC", found.text).partition("Governing check\n")[0]
    assert "FAIL2 variants: 1 fail, 1 pass" in summary
    assert "Cause: γM1 changes, 1 → 1.1; alone it gives a utilisation of 1.021" in summary
    assert found.text.count("Record of the run") == 2
    assert {"#gamma_M1", "#m2-gamma_M1"} <= set(found.links)
    assert {link[1:] for link in found.links} <= set(found.ids)


def test_a_comparison_reports_from_python(examples, tmp_path, page, pdf_pages):
    books = [
        eurorules.load(rules=[examples / name for name in names])
        for names in (["strut.rules"], ["strut.rules", "office.rules"])
    ]
    comparison = eurorules.compare(examples / "strut.toml", *books)
    assert "Cause: " in page(comparison._repr_html_()).text
    comparison.report(tmp_path / "out.pdf")
    heads = [text[:45] for text in pdf_pages(tmp_path / "out.pdf")[1:]]
    assert "PASS" in heads[0]
    assert "FAIL" in heads[-1]


def test_the_whole_rulebook_is_on_its_page(run, tmp_path, page):
    assert run("explain", "--report", tmp_path / "rules.html").status == 0
    found, rules = page(tmp_path / "rules.html"), eurorules.load()
    statements = rules._engine.program.model.statements.values()
    assert sum("step" in attributes.get("class", "").split() for _, attributes in found.elements) == len(statements)
    assert {key_of(one) for one in statements if isinstance(one, st.Definition | st.Check)} <= set(found.ids)
    assert {link[1:] for link in found.links} <= set(found.ids)
    assert rules.hash in found.text


def test_a_rulebook_page_shows_every_case_and_cell(run, tmp_path, page, pdf_pages):
    (tmp_path / "book.rules").write_text(
        """rules "Book"
clause 1 "Strength"
  input t [mm] > 0 "thickness"
  input grade in ("A", "B")
  f [MPa] = table   @ "Table 1"
    | grade || t <= 40 [mm] | otherwise |
    | "A"   || 235          | 215?      |
    | "B"   || 355          | -         |
  function half(x) = x / 2   @ "(7)"
  g [MPa] = cases
    grade == "A": half(f)
    grade == "B": if t > 5 [mm] then f else 0 [MPa]
  check strength: 100 [MPa] <= g
    when t > 1 [mm]
"""
    )
    for suffix in ("html", "pdf"):
        run("explain", "--rules", tmp_path / "book.rules", "--report", tmp_path / f"book.{suffix}")
    text = unicodedata.normalize("NFKC", page(tmp_path / "book.html").text).replace("\n", "").replace(" ", "")
    assert "t≤40mmotherwisegrade=A235215?grade=B355outside" in text
    assert "fbythetablebelow,inMPa" in text
    assert "ifgrade=A:f2—(7)ifgrade=B:ift>5mm:fotherwise:0MPa" in text
    assert "100MPa≤gwhent>1mm" in text
    assert "UNCONFIRMED" in pdf_pages(tmp_path / "book.pdf")[0]


def test_explain_reports_on_a_clause_alone(run, examples, tmp_path):
    run("explain", "6.3.1.1", "--rules", examples / "strut.rules", "--report", tmp_path / "out.md")
    text = (tmp_path / "out.md").read_text(encoding="utf-8")
    assert "(6.47)" in text
    assert "(6.49)" not in text


def test_explain_needs_a_subject_or_a_report(run):
    status, _, err = run("explain")
    assert status == 2
    assert "--report" in err
