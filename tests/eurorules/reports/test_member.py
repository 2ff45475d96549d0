import re
import shutil
import unicodedata
from xml.etree import ElementTree

import pytest

import eurorules
from eurorules.reports.presentation import section_drawing, spelling
from eurorules.version import VERSION

DOUBTFUL = """
    rules "Bracket"
    clause 1 "Bracket"
      input F [kN] "load"
      input k "share" default 0.5
      R [kN] = k * 10 [kN] "resistance" unconfirmed "the 10 kN is recalled"
      check strength: F <= R "strength"
        provided F < 100 [kN] "the bolt shears first"
      note "painted steel only"
"""


def plain(text):
    """Italic letters as plain ones."""
    return unicodedata.normalize("NFKC", text)


def test_a_step_gives_formula_numbers_result_and_reference(strut, html_of):
    text = plain(html_of(strut()).text)
    assert "Nb,Rd=χAfyγM1=0.5679×3206mm2×355MPa1=646.4kN(6.47)line 21" in text
    assert "forλ=1.142>0.2" in text


def test_the_parts_come_in_order_and_every_link_leads_to_a_step(html_of):
    result = eurorules.load().check(section="HEB 300", grade="S355", L="6 m", N_c_Ed="2000 kN")
    page = html_of(result)
    parts = ["PASS", "Checks", "Governing check", "To scale", "Given", "Assumed", "Calculation", "Record of the run"]
    places = [page.text.index(part) for part in parts]
    assert places == sorted(places)
    assert all(fact in page.text[places[-1] :] for fact in (result.to_dict()["rules"], VERSION, "EN 1993-1-5:2006"))
    assert len(page.ids) == len(set(page.ids))
    assert {link.removeprefix("#") for link in page.links} <= set(page.ids)
    assert {step.name for step in result.trace if step.kind not in ("check", "require")} <= set(page.ids)
    assert {"#chi_z", "#f_y", "#N_c_Ed"} <= set(page.links)


def test_html_needs_no_other_file(girder, html_of):
    page = html_of(girder)
    assert page.tags.isdisjoint({"script", "link", "iframe", "object"})
    sources = [attributes["src"] for _, attributes in page.elements if "src" in attributes]
    sources += re.findall(r"url\((.{5})", page.source)
    assert len(sources) == 4
    assert all(source.startswith("data:") for source in sources)


@pytest.mark.parametrize(
    ("changes", "verdict", "detail"),
    [
        ({}, "PASS", "0.928"),
        ({"N_Ed": "700 kN"}, "FAIL", "1.083"),
        ({"t": "1 mm"}, "OUTSIDE SCOPE", "a class 4 tube buckles as a shell"),
    ],
)
def test_every_format_leads_with_the_verdict(strut, tmp_path, page, pdf_pages, changes, verdict, detail):
    for suffix in ("html", "md", "pdf"):
        strut(**changes).report(tmp_path / f"report.{suffix}")
    pages = pdf_pages(tmp_path / "report.pdf")
    for text in (page(tmp_path / "report.html").text, (tmp_path / "report.md").read_text("utf-8"), " ".join(pages)):
        head = text.partition("Checks")[0]
        assert all(word in head for word in verdict.split())
        assert detail in head
        assert ("PASS" in text) == (verdict == "PASS")


def test_each_pdf_page_carries_the_verdict_and_its_number(tmp_path, pdf_pages):
    eurorules.load().check(section="IPE 200", grade="S355", L="6 m", N_c_Ed="500 kN").report(tmp_path / "report.pdf")
    pages = pdf_pages(tmp_path / "report.pdf")
    assert len(pages) > 1
    for number, text in enumerate(pages[1:], 2):
        assert text.startswith("Member FAIL")
        assert text.endswith(f"Page {number} of {len(pages)}")


def test_a_failure_by_a_hair_shows_the_digits_that_fail(rules_from, html_of):
    text = html_of(rules_from(DOUBTFUL).check(F="5.0001 kN")).text
    assert "5.0001kN>5kN" in text
    assert "1.00002" in text


def test_a_broken_premise_is_given_as_the_reason(rules_from, html_of):
    head = html_of(rules_from(DOUBTFUL).check(F="200 kN", k=50)).text.partition("Checks")[0]
    assert "FAIL" in head
    assert "the bolt shears first" in head
    assert "Utilisation" not in head


def test_a_pass_says_what_is_unconfirmed_assumed_and_noted(rules_from, html_of):
    head, _, rest = plain(html_of(rules_from(DOUBTFUL).check(F="1 kN")).text).partition("Checks")
    summary, _, calculation = rest.partition("Calculation")
    assert "UNCONFIRMED This result rests on 1 unconfirmed rule" in head
    assert all(words in summary for words in ("R: the 10 kN is recalled", "Assumed\nk0.5Share", "Painted steel only"))
    assert "UNCONFIRMED The 10 kN is recalled" in calculation


def test_an_overridden_value_is_flagged_and_its_rule_is_not_shown(rules_from, html_of):
    text = plain(html_of(rules_from(DOUBTFUL).check(F="1 kN", R="1391.6 kN", k=2)).text)
    assert "OVERRIDDEN Given in place of the rules: R" in text.partition("Checks")[0]
    assert "R=1391.6kNOVERRIDDEN" in text
    assert "Share (not needed)" in text
    assert "UNCONFIRMED" not in text


@pytest.mark.parametrize("own_rules", [False, True])
def test_the_member_file_in_a_report_repeats_the_run(tmp_path, run, page, examples, own_rules):
    if own_rules:
        rules = eurorules.load(
            rules=[shutil.copy(examples / name, tmp_path) for name in ("strut.rules", "office.rules")]
        )
        result = rules.check(D="7 in", t="6.3 mm", L="13.7 ft", f_y="50 ksi", N_Ed="61.23456789 kip", curve="B")
    else:
        result = eurorules.load(annex="UK").check(section="he 200 b", grade="S355", N_t_Ed="0.5 MN", hollow=False)
    result.report(tmp_path / "first.html")
    first = page(tmp_path / "first.html").text
    (tmp_path / "again.toml").write_text(first.partition("repeats the run:")[2], encoding="utf-8")
    run("check", tmp_path / "again.toml", "--set", "title=Member", "--report", tmp_path / "second.html")
    assert page(tmp_path / "second.html").text == first
    assert str(tmp_path) not in first


@pytest.mark.parametrize(
    ("member", "labels", "sides"),
    [
        ({"section": "IPE 400"}, ["h = 400", "b = 180", "tf = 13.5", "tw = 8.6", "r = 21"], 400 / 180),
        ({"section": "UPE 200"}, ["h = 200", "b = 80", "tf = 11", "tw = 6"], 200 / 80),
        ({"section": "RHS 250x150x8", "fabrication": "cold-formed"}, ["h = 250", "t = 8", "ro = 20"], 250 / 150),
        ({"section": "CHS 168.3x8", "fabrication": "hot-finished"}, ["D = 168.3", "t = 8"], 1),
    ],
)
def test_the_section_is_drawn_to_scale_with_its_sizes(member, labels, sides):
    svg = ElementTree.fromstring(section_drawing(eurorules.load().check(grade="S235", N_t_Ed="1 kN", **member)))
    texts = {"".join(one.itertext()).replace("\xa0", " ") for one in svg.iterfind("{*}text")}
    assert set(labels) <= texts
    points = re.findall(r"([\d.]+) ([\d.]+)(?=[A-Z])", svg.find("{*}path").get("d"))
    width, height = (max(map(float, along)) - min(map(float, along)) for along in zip(*points, strict=True))
    assert height / width == pytest.approx(sides, rel=1e-3)


def test_a_rulebook_without_a_section_has_no_drawing_and_no_steel_notation(strut, html_of):
    page = html_of(strut())
    assert "img" not in page.tags
    assert 'class="barred"' not in page.source


def test_two_results_in_one_notebook_keep_their_links_apart(strut, page):
    first, second = page(strut()._repr_html_()), page(strut()._repr_html_())
    assert first.tags.isdisjoint({"html", "body"})
    assert "PASS" in first.source.partition("<details>")[0]
    assert first.links
    assert {link[1:] for link in first.links}.isdisjoint(second.ids)


def test_a_formula_at_the_limit_of_nesting_is_set(rules_from, tmp_path, pdf_pages):
    formula = "x"
    for _ in range(30):
        formula = f"sqrt(1 / (1 + {formula}))"
    rules = rules_from(f'rules "Deep"\nclause 1 "Deep"\n  input x\n  y = {formula}\n  check deep: y <= 1')
    rules.check(x=1).report(tmp_path / "deep.pdf")
    # The root of y^3 + y^2 = 1.
    assert "0.7549" in " ".join(pdf_pages(tmp_path / "deep.pdf"))


def test_an_equation_is_called_by_its_number_in_the_edition_in_force():
    assert spelling("eq_6_61", "(6.61)") == "eq. (6.61)"
    assert spelling("eq_6_61", "(8.88)") == "eq. (8.88)"
    assert spelling("eq_6_61", "") == "[eq_6_61]"
