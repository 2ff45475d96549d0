"""A member along the range of its [for_all]: its outline, and each check's utilisation."""

from __future__ import annotations

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from eurorules.studies import names_of, utilisation_text

from .along import Along
from .figures import COLOURS, INK, LIMIT, axis_label
from .problem import Checker
from .space import Floats

# The sizes that make an outline, if the rules have them and they change along the range.
_VIEWS = {"h": "Elevation", "b": "Plan of a flange"}
_STATIONS = 401
_MOST_CURVES = 8


def draw(figure: Figure, checker: Checker, point: Floats) -> None:
    along, study = checker.along, checker.study
    assert along
    about, worst = along.variable.about, along.worst(point)
    shares = np.unique(np.r_[np.linspace(0, 1, _STATIONS), worst]) if along.variable.continuous else along.stations
    x = along.places(point[None], shares[None])[0] / about.factor
    results = checker.members.rows(along.columns(point[None], shares))
    known = names_of(study.rulebook)
    views = [name for name in _VIEWS if name in known and name != along.name and along.variable.continuous]
    views = [name for name in views if study.name(name).sort == "number" and study.name(name).depends_on(along.name)]
    figure.set_size_inches(8, 3.6 + 1.35 * len(views))
    panels = figure.subplots(len(views) + 1, sharex=True, squeeze=False, height_ratios=[1] * len(views) + [2.2])[:, 0]
    for axes, name in zip(panels, views, strict=False):
        size = study.name(name)
        _outline(axes, x, checker.members.numbers(along.columns(point[None], shares), name) / size.factor, name == "h")
        axes.set(title=_VIEWS[name], ylabel=axis_label(name, size.unit))
    _utilisations(panels[-1], along, x, results.checks, x[np.abs(shares - worst).argmin()])
    panels[-1].set_xlabel(axis_label(about.name, about.unit, about.description))
    sizes = ", ".join(f"{name} = {value}" for name, value in checker.space.shown(point).items())
    title = textwrap.shorten(study.title, 95, placeholder=" …")
    figure.suptitle(title, x=0.01, ha="left", fontweight="bold")
    if sizes:
        figure.supxlabel(textwrap.fill(sizes, 120), fontsize=9)


def _outline(axes: Axes, x: Floats, size: Floats, level_top: bool) -> None:
    top = 0 * size if level_top else size / 2
    axes.fill_between(x, top - size, top, facecolor="#CFE3F1", edgecolor=COLOURS[0], lw=1.2)
    for end, side in ((0, "left"), (-1, "right")):
        axes.annotate(f"{size[end]:.4g}", (x[end], top[end]), (0, 3), textcoords="offset points", ha=side, fontsize=8)
    axes.margins(y=0.3)
    axes.set_yticks([])
    axes.grid(False)
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.tick_params(bottom=False)


def _utilisations(axes: Axes, along: Along, x: Floats, checks: dict[str, Floats], worst: float) -> None:
    curves = {name: np.where(np.isfinite(values), values, np.nan) for name, values in checks.items()}
    peaks = {name: float(np.nan_to_num(values).max()) for name, values in curves.items()}
    for colour, name in zip(COLOURS, sorted(peaks, key=lambda name: -peaks[name])[:_MOST_CURVES], strict=False):
        axes.plot(x, curves[name], "-" if along.variable.continuous else "o", color=colour, lw=1.6, label=name)
    highest = max(peaks.values(), default=0)
    axes.axhline(1, color=LIMIT, lw=0.9, ls="--", label="limit")
    at_worst = max((float(np.nan_to_num(values[x == worst][0])) for values in curves.values()), default=0)
    axes.plot(worst, at_worst, "o", color=INK, ms=5, label=f"worst point: {utilisation_text(at_worst)}")
    axes.set(ylim=(0, 1.1 * max(1, highest)), ylabel="Utilisation", title="Utilisation along the range")
    axes.legend(loc="best", ncols=1 + len(curves) // 4)
    if not along.variable.numeric:
        axes.set_xticks(x, along.variable.listed, rotation=90 if x.size > 6 else 0)
