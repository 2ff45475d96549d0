"""The objective against one variable, with the best designs marked and their sections sketched to scale."""

from __future__ import annotations

import textwrap
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from eurorules import InputError, Result

from .figures import COLOURS, FAINT, INK, LIMIT, axis_label
from .optimum import Design, Optimum, Value
from .survey import CLASS, Series, Survey
from .text import headline

_MOST_SKETCHES = 6
_MOST_LABELS = 90
_PLATES = ("h_w", "t_w", "b_top", "t_f_top", "b_bottom", "t_f_bottom")


class _Marked(NamedTuple):
    label: str
    design: Design
    colour: str


def draw(figure: Figure, survey: Survey, optimum: Optimum) -> None:
    colours = {label: _colour(survey, label, index) for index, label in enumerate(survey.series)}
    marked = _marked(survey, optimum, colours)
    plates = [_plates(one.design.result) for one in marked]
    sketched = optimum.feasible and all(plates)
    figure.set_size_inches(8, 7 if sketched else 4.8)
    rows = figure.add_gridspec(1 + sketched, 1, height_ratios=[3, 1.7][: 1 + sketched])
    axes = figure.add_subplot(rows[0])
    _draw_series(axes, survey, colours)
    for one in marked:
        _mark(axes, survey, one, one.design.values == optimum.found.values, optimum.feasible)
    if len(marked) > 1:
        label = "sketched" if optimum.group_by == survey.variable.name else "best of its kind"
        axes.plot([], [], "D", ms=6.5, color="white", mec=INK, mew=0.8, label=label)
    _label_axes(axes, survey)
    legend_rows = -(-len(axes.get_legend_handles_labels()[1]) // 6)
    word, text = headline(optimum)
    figure.suptitle(textwrap.shorten(optimum.title, 95, placeholder=" …"), x=0.01, ha="left", fontweight="bold")
    axes.set_title(
        textwrap.fill(f"{word.capitalize()} under {optimum.result.code}: {text}", 100, max_lines=2),
        fontsize=9,
        pad=12 + 14 * legend_rows,
    )
    axes.legend(loc="lower left", bbox_to_anchor=(0, 0.99), ncols=6, borderaxespad=0, handletextpad=0.3, fontsize=8.5)
    if sketched:
        _sketch(figure.add_subplot(rows[1]), marked, plates)


def _colour(survey: Survey, label: str, index: int) -> str:
    # A class keeps its colour when another is absent.
    return COLOURS[(int(label) - 1 if survey.coloured_by == CLASS and label.isdigit() else index) % len(COLOURS)]


def _series_name(survey: Survey, label: str) -> str:
    if survey.coloured_by is None:
        return "feasible"
    about = survey.problem.study.name(survey.coloured_by)
    return f"class {label}" if about.name == CLASS else f"{about.name} = {Value(label, about.unit)}"


def _marked(survey: Survey, optimum: Optimum, colours: dict[str, str]) -> list[_Marked]:
    if optimum.group_by == survey.coloured_by and 0 < len(optimum.groups) <= _MOST_SKETCHES:
        return [_Marked(_series_name(survey, key), one, colours.get(key, INK)) for key, one in optimum.groups.items()]
    designs = [optimum.found]
    if optimum.groups and optimum.group_by == survey.variable.name:
        every = list(optimum.groups.values())
        picked = set(np.rint(np.linspace(0, len(every) - 1, 4)).tolist())
        designs = [one for index, one in enumerate(every) if index in picked or one.values == optimum.found.values]
    return [_in_its_series(survey, design, colours) for design in designs]


def _in_its_series(survey: Survey, design: Design, colours: dict[str, str]) -> _Marked:
    place = _place(survey, design) * survey.variable.about.factor
    objective = (design.objective_value.value or 0) * survey.problem.objective.factor
    for label, series in survey.series.items():
        if (np.isclose(series.objectives, objective, rtol=1e-9, atol=0) & np.isclose(series.places, place)).any():
            return _Marked(_series_name(survey, label) if label else "", design, colours[label])
    return _Marked("", design, LIMIT)


def _place(survey: Survey, design: Design) -> float:
    value = design.values[survey.variable.name].value
    return float(value if survey.variable.numeric else survey.variable.listed.index(value))


def _draw_series(axes: Axes, survey: Survey, colours: dict[str, str]) -> None:
    def shown(series: Series) -> tuple[Any, Any]:
        return series.places / survey.variable.about.factor, series.objectives / survey.problem.objective.factor

    size = 2.5 if sum(series.places.size for series in survey.series.values()) > 100 else 5
    if survey.rejected.places.size:
        axes.plot(
            *shown(survey.rejected), "o", ms=min(size, 4), mfc="none", mec="#9AA0A6", mew=0.8, label="not feasible"
        )
    for label, series in survey.series.items():
        x, y = shown(series)
        axes.plot(x, y, "o", ms=size, mew=0, color=colours[label])
        axes.plot([], [], "o", ms=6, mew=0, color=colours[label], label=_series_name(survey, label))
        if survey.variable.numeric:
            # The line breaks where this series has no design.
            gaps = np.flatnonzero(np.diff(series.places) > 1.5 * survey.step) + 1
            axes.plot(
                np.insert(x.astype(float), gaps, np.nan), np.insert(y, gaps, np.nan), lw=0.7, color=colours[label]
            )


def _mark(axes: Axes, survey: Survey, marked: _Marked, best: bool, feasible: bool) -> None:
    value = marked.design.objective_value.value
    symbol, size, label = ("*", 15, "best") if best else ("D", 6.5, None)
    if not feasible:
        symbol, size, label = "X", 9, "nearest miss"
    place = _place(survey, marked.design)
    height = np.nan if value is None else value
    axes.plot(place, height, symbol, ms=size, color=marked.colour, mec=INK, mew=0.8, zorder=4 + best, label=label)


def _label_axes(axes: Axes, survey: Survey) -> None:
    about, objective = survey.variable.about, survey.problem.objective
    axes.set_ylabel(axis_label(objective.name, objective.unit, objective.description))
    if survey.variable.numeric:
        axes.set_xlabel(axis_label(about.name, about.unit, about.description))
        return
    names = survey.variable.listed
    every = -(-len(names) // _MOST_LABELS)
    style: dict[str, Any] = {"rotation": 90, "fontsize": 6.5 if len(names) > 40 else 8} if len(names) > 6 else {}
    axes.set_xticks(range(0, len(names), every), names[::every], **style)
    axes.set_xlim(-1, len(names))


def _plates(result: Result) -> tuple[float, ...]:
    """The sizes of an I section in mm, or nothing for any other."""
    try:
        return tuple(result[name].m_as("mm") for name in _PLATES) if result["shape"] == "I" else ()
    except (InputError, AttributeError, TypeError):
        return ()


def _sketch(axes: Axes, marked: list[_Marked], plates: list[tuple[float, ...]]) -> None:
    tallest = max(h_w + t_top + t_bottom for h_w, _, _, t_top, _, t_bottom in plates)
    widest = max(max(sizes[2], sizes[4]) for sizes in plates)
    pitch = max(1.3 * widest, 5.4 * tallest / max(len(plates), 4))
    for index, (one, (h_w, t_w, b_top, t_top, b_bottom, t_bottom)) in enumerate(zip(marked, plates, strict=True)):
        centre = index * pitch
        for width, foot, height in ((b_bottom, 0, t_bottom), (t_w, t_bottom, h_w), (b_top, t_bottom + h_w, t_top)):
            axes.add_patch(Rectangle((centre - width / 2, foot), width, height, color=one.colour, lw=0.3))
        flanges = dict.fromkeys([f"{b_top:g} × {t_top:g}", f"{b_bottom:g} × {t_bottom:g}"])
        design = one.design
        lines = [
            one.label,
            f"{design.objective_name} = {design.objective_value}",
            f"web {h_w:g} × {t_w:g}",
            f"flanges {', '.join(flanges)}",
        ]
        text = "\n".join(filter(None, lines))
        axes.annotate(text, (centre, 0), (0, -6), textcoords="offset points", ha="center", va="top", fontsize=8)
    margin = max(0, 4 - len(plates)) / 2 + 0.5
    axes.set(xlim=(-margin * pitch, (len(plates) - 1 + margin) * pitch), ylim=(0, 1.02 * tallest), aspect="equal")
    axes.axhline(0, color=FAINT, lw=0.6, zorder=0)
    axes.set_title("To scale; sizes in mm", fontsize=8, color="#666666")
    axes.set_axis_off()
