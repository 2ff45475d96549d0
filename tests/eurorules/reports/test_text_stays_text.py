import re

import pytest
from markdown_it import MarkdownIt

from eurorules.reports import document as d
from eurorules.reports.writing import write_report

# Markup of HTML, CSS, Markdown, TeX and typst. A rule file's text cannot hold a double quote.
MARKUP = "<script>a</script> </style> &lt; *b* _c_ `d` [e](f) ![g](h) | $i$ }\\j{ #panic() @k <l> // ~~m~~ www.n.org"
TITLE = f'# "); {MARKUP} \\'


@pytest.fixture
def files(tmp_path):
    rules, member = tmp_path / "r&_d_.rules", tmp_path / "member.toml"
    rules.write_text(
        f"""rules "book {MARKUP}"
clause "number {MARKUP}" "clause {MARKUP}"
  input x "input {MARKUP}"
  input kind in ("choice {MARKUP}", "<i>$") "kind" default "choice {MARKUP}"
  y = cases   "value {MARKUP}"   @ "ref {MARKUP}"
    kind == "<i>$": outside "reason {MARKUP}"
    kind != "<i>$": x unconfirmed "doubt {MARKUP}"
  check one: y <= 2 "check {MARKUP}"
  note "note {MARKUP}"
""",
        encoding="utf-8",
    )
    member.write_text(f"title = '{TITLE}'\nrules = '{rules.name}'\nx = 1", encoding="utf-8")
    return member, rules


@pytest.fixture(params=["check", "compare", "explain"])
def report(request, files, run, tmp_path):
    member, rules = files
    arguments = {"check": [member], "compare": [member, rules], "explain": ["--rules", rules]}[request.param]

    def report(suffix):
        path = tmp_path / f"report.{suffix}"
        assert run(request.param, *arguments, "--report", path).status == 0
        return path

    return report


def assert_all_there(text, places=("book", "clause", "nput", "alue", "heck", "ote", "oubt")):
    for place in places:
        assert f"{place} {MARKUP}" in text


def test_html(report, page):
    found = page(report("html"))
    assert_all_there(found.text)
    assert found.tags.isdisjoint({"script", "l"})
    assert found.source.count("</style>") == 1


def test_markdown_in_a_viewer_that_allows_html(report, page):
    source = report("md").read_text(encoding="utf-8")
    found = page(MarkdownIt("commonmark", {"html": True}).enable(["table", "strikethrough"]).render(source))
    assert_all_there(found.text)
    assert found.tags.isdisjoint({"script", "style", "l", "i", "a", "img", "s"})
    assert "<em>b</em>" not in found.source
    assert "www.n" not in source
    for formula in re.findall(r"^\$\$\n(.*?)\n\$\$$", source, re.DOTALL | re.MULTILINE):
        assert "$" not in formula
        assert "\\j" not in formula
        assert formula.count("{") == formula.count("}")


def test_pdf(report, pdf_pages):
    assert f"ote {MARKUP}".replace(" ", "")[:40] in "".join(pdf_pages(report("pdf"))).replace(" ", "")


def test_titles_and_cells(tmp_path, page, pdf_pages):
    texts = [TITLE, "1. first", "- second", "two\nlines\x1b[31m", "Стойка"]
    blocks = [*map(d.Paragraph, texts), d.Table(["id"], [[d.Link(TITLE, TITLE)]]), d.Heading("Here", key=TITLE)]
    for suffix in ("html", "md", "pdf"):
        write_report(tmp_path / f"out.{suffix}", d.Document(TITLE, blocks, signed=False))
    markdown = page(MarkdownIt("commonmark").enable("table").render((tmp_path / "out.md").read_text(encoding="utf-8")))
    assert markdown.tags == {"h1", "h2", "p", "table", "thead", "tbody", "tr", "th", "td"}
    html = page(tmp_path / "out.html")
    assert html.links == [f"#{html.ids[0]}"]
    for text in (markdown.text, html.text, pdf_pages(tmp_path / "out.pdf")[0]):
        assert text.count('# "); <script>a</script>') >= 3
        assert all(one in text for one in ("1. first", "- second", "two lines [31m", "Стойка"))
