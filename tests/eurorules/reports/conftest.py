import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest

import eurorules

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


class Page(HTMLParser):
    """What a reader sees of an HTML text, and the elements that it is made of."""

    def __init__(self, source):
        super().__init__()
        self.source, self.text, self.elements, self._in_style = source, "", [], False
        self.feed(source)
        self.tags = {tag for tag, _ in self.elements}
        self.ids = [attributes["id"] for _, attributes in self.elements if "id" in attributes]
        self.links = [attributes["href"] for _, attributes in self.elements if "href" in attributes]

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._in_style = tag == "style"

    def handle_data(self, data):
        self.text += "" if self._in_style else data


@pytest.fixture
def page():
    return lambda source: Page(source.read_text(encoding="utf-8") if isinstance(source, Path) else source)


@pytest.fixture
def html_of(tmp_path, page):
    def html_of(result):
        result.report(tmp_path / "report.html")
        return page(tmp_path / "report.html")

    return html_of


@pytest.fixture
def pdf_pages():
    """The text of each page of a PDF file."""

    def pdf_pages(path):
        if not shutil.which("pdftotext"):
            pytest.skip("pdftotext is not installed")
        text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True).stdout.decode()
        return [" ".join(one.replace("\u200b", "").split()) for one in text.split("\f")[:-1]]

    return pdf_pages


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def strut():
    """The tube of docs/examples/strut.toml, whose expected values stand in that file."""
    rules = eurorules.load(rules=EXAMPLES / "strut.rules")
    tube = {"D": "168.3 mm", "t": "6.3 mm", "L": "5 m", "f_y": "355 MPa", "N_Ed": "600 kN", "curve": "a"}
    return lambda **changes: rules.check(**tube | changes)


@pytest.fixture
def girder():
    """A member that needs the longest formulas."""
    sizes = {"h_w": 1500, "t_w": 10, "b_top": 300, "b_bottom": 450, "t_f_top": 20, "t_f_bottom": 30, "a_w": 5}
    forces = {"M_y_Ed": "2500 kNm", "V_z_Ed": "900 kN", "N_c_Ed": "300 kN"}
    sizes = {name: f"{size} mm" for name, size in sizes.items()}
    return eurorules.load().check(shape="I", grade="S355", L="12 m", L_LT="3 m", **sizes, **forces)
