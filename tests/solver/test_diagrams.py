"""What the diagrams show, read back from the figure."""

import pytest
from matplotlib.figure import Figure

import eurorules

GRID = """
title = 'Costs $5 <b>\\frac{$'
F = "100 kN"
[vary]
t = { from = "8 mm", to = "12 mm", step = "2 mm" }
b = { from = "10 mm", to = "300 mm", step = "10 mm" }
[goal]
minimise = "A"
"""


def drawn(optimum):
    figure = Figure()
    optimum.draw(figure)
    return figure.axes


def test_the_objective_is_drawn_against_the_first_variable(study):
    (axes,) = drawn(eurorules.optimise(study(GRID)))
    assert axes.lines[0].get_xydata().tolist() == [[8, 1040], [10, 1000], [12, 1080]]
    assert [line.get_xydata().tolist() for line in axes.lines if line.get_label() == "best"] == [[[10, 1000]]]


def test_a_sizing_diagram_has_each_class_and_its_section_to_scale(example):
    ranges = {"h_w": (650, 950, 25), "t_f": (14, 20, 2), "b": (320, 440, 5)}
    lines = {name: '{{ from = "{} mm", to = "{} mm", step = "{} mm" }}'.format(*one) for name, one in ranges.items()}
    diagram, sketch = drawn(eurorules.optimise(example("rsd-a", **lines)))
    assert [text.get_text() for text in diagram.get_legend().get_texts()][:4] == [f"class {n}" for n in (1, 2, 3, 4)]
    plates = [(plate.get_width(), plate.get_height()) for plate in sketch.patches]
    assert (len(plates), plates[3:6], sketch.get_aspect()) == (12, [(335, 16), (15.5, 925), (335, 16)], 1)


def test_a_taper_shows_its_outline_and_its_stress_ratio(example):
    elevation, _, ratios = drawn(eurorules.optimise(example("taper")))
    assert [text.get_text() for text in elevation.texts] == ["958.7", "239.7"]
    assert ratios.lines[0].get_ydata()[[0, -1]] == pytest.approx([1, 0])


def test_files_are_written_and_a_title_stays_text(study, run, tmp_path):
    plot, report = tmp_path / "plot.svg", tmp_path / "report.html"
    assert run("optimise", study(GRID), "--plot", plot, "--report", report).status == 0
    assert "<svg" in plot.read_text(encoding="utf-8")
    page = report.read_text(encoding="utf-8")
    assert "svg" in page
    assert "&lt;b&gt;" in page
    assert "5 <b>" not in page


def test_a_miss_and_a_checked_member_are_drawn_too(study, example, run, tmp_path):
    plot = tmp_path / "plot.png"
    for command in (["optimise", study(GRID), "--set", "F=9 MN"], ["check", example("taper-check")]):
        assert run(*command, "--plot", plot).status == 1
        assert plot.read_bytes().startswith(b"\x89PNG")
        plot.unlink()


def test_a_plot_that_cannot_be_written_is_refused_before_the_search(study, run, tmp_path):
    status, out, err = run("optimise", study(GRID), "--plot", tmp_path / "plot.jpg")
    assert (status, out) == (2, "")
    assert ".png or .svg" in err
