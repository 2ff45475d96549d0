"""A beam's diagram: its profiles, its moment envelope, and which limit binds where."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..figures import COLOURS, FAINT, INK, LIMIT, axis_label
from .outcome import Findings, sizes_of

_CELLS = 240
# From each utilisation up: the colour, and what the legend calls it.
_BANDS = (
    (-np.inf, "#F2F4F5", "below 0.5"),
    (0.5, "#D3E5F1", "0.5 to 0.9"),
    (0.9, "#7FB3D8", "0.9 to 0.99"),
    (0.99, "#08306B", "binds: 0.99 to 1"),
    (1 + 1e-9, LIMIT, "fails"),
    (1e30, COLOURS[2], "outside scope"),
)
_SUPPORT_MARKS = {"pinned": "^", "fixed": "s", "column": "D"}
_MOST_PROFILES = 4


def draw(figure: Figure, findings: Findings) -> None:
    sizes = sizes_of(findings.survey)
    varying = [name for name, value in sizes.items() if name != "x" and len(set(value.value)) > 1][:_MOST_PROFILES]
    heights = [*[1.25] * len(varying), 1.7, 1.15, 0.5 + 0.2 * len(findings.worst)]
    figure.set_size_inches(8, sum(heights) + 1.1)
    *profiles, moments, deflections, activity = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    figure.suptitle(findings.girder.study.title[:100], x=0.01, ha="left", fontsize=11, fontweight="bold")
    for axes, name in zip(profiles, varying, strict=True):
        _profile(axes, findings, name)
    _, moment, _, deflection = findings.survey.blocks[0].forces
    _envelope(moments, findings, moment[0] / 1e6, "Design moment: the envelope of all cases, sagging downwards")
    moments.set_ylabel(axis_label("M_y_Ed", "kN*m"))
    _envelope(deflections, findings, deflection[0], "Deflection in service")
    deflections.set_ylabel(axis_label("w_Ed", "mm"))
    _supports(deflections, findings)
    _activity(activity, findings)
    beam = findings.beam
    for axes in figure.axes:
        axes.grid(False, axis="x")
        for joint in beam.joints[1:-1]:
            axes.axvline(joint / 1e3, color=FAINT, linewidth=0.8, zorder=0.9)
    activity.set(xlabel="Distance along the beam, x [m]", xlim=(-beam.length / 1e5, 1.01 * beam.length / 1e3))
    if len(beam.spans) > 1:
        activity.set_xticks(beam.joints / 1e3, [f"{round(joint / 1e3, 2):g}" for joint in beam.joints])


def _profile(axes: Axes, findings: Findings, name: str) -> None:
    """The size about a centre line, as the plate would be cut."""
    sizes, about = sizes_of(findings.survey), findings.girder.study.name(name)
    x, half = np.array(sizes["x"].value), np.array(sizes[name].value) / 2
    axes.fill_between(x, -half, half, facecolor="#D3E5F1", edgecolor=COLOURS[0], linewidth=1.2)
    if len(x) <= 31:
        for place, size in zip(x, half, strict=True):
            text = f"{2 * size:.0f}" if half.max() > 25 else f"{2 * size:.3g}"
            axes.annotate(text, (place, size), (0, 3), textcoords="offset points", ha="center", fontsize=7, color=INK)
    axes.set(title=axis_label(name, about.unit, about.description.split(";")[0]), yticks=[])
    axes.set_ylim(-1.1 * half.max(), 1.45 * half.max())
    axes.spines["left"].set_visible(False)
    if len(x) > 31:
        axes.set_title(f"from {2 * half.min():.4g} to {2 * half.max():.4g}", loc="right", fontsize=8)


def _envelope(axes: Axes, findings: Findings, values: Any, title: str) -> None:
    x = findings.survey.mesh.stations.along(findings.beam) / 1e3
    low, high = values.min(axis=1), values.max(axis=1)
    axes.fill_between(x, low, high, color=COLOURS[1], alpha=0.2, linewidth=0)
    axes.plot(x, low, x, high, color=COLOURS[1], linewidth=1.2)
    axes.plot(x[[0, -1]], [0, 0], color=INK, linewidth=0.8)
    axes.set_title(title)
    axes.margins(y=0.12)
    axes.invert_yaxis()


def _supports(axes: Axes, findings: Findings) -> None:
    beam = findings.beam
    for kind, mark in _SUPPORT_MARKS.items():
        x = [joint / 1e3 for joint, support in zip(beam.joints, beam.supports, strict=True) if support.kind == kind]
        if x:
            axes.plot(x, [0] * len(x), mark, color=INK, markersize=5, label=kind, clip_on=False)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, fontsize=8, borderaxespad=0, handletextpad=0)


def _activity(axes: Axes, findings: Findings) -> None:
    """Each cell shows the highest utilisation within it, so that no narrow peak is lost."""
    edges = np.linspace(0, findings.beam.length, _CELLS + 1)
    cells = np.zeros((len(findings.worst), _CELLS))
    for row, name in zip(cells, findings.worst, strict=True):
        x, values = findings.survey.along(name)
        values = np.nan_to_num(values, nan=2 * _BANDS[-1][0], posinf=2, neginf=0)
        row[:] = np.interp((edges[:-1] + edges[1:]) / 2, x, values.clip(0, 2))
        for side in (-1e-6, 1e-6):
            np.maximum.at(row, (x / edges[1] + side).astype(int).clip(0, _CELLS - 1), values)
    bands = np.searchsorted([band[0] for band in _BANDS], cells, side="right") - 1
    colours = ListedColormap([band[1] for band in _BANDS])
    norm = BoundaryNorm(np.arange(len(_BANDS) + 1) - 0.5, len(_BANDS))
    for number, row in enumerate(bands):
        starts = np.flatnonzero(np.diff(row, prepend=-1))
        runs = edges[np.append(starts, _CELLS)] / 1e3
        axes.pcolormesh(runs, [number - 0.42, number + 0.42], row[None, starts], cmap=colours, norm=norm)
    axes.set_yticks(range(len(cells)), [name[:30] for name in findings.worst])
    axes.set(title="Which limit binds where", ylim=(len(cells) - 0.5, -0.5))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(False)
    shown = [Patch(color=colour, label=label) for n, (_, colour, label) in enumerate(_BANDS) if n < 4 or n in bands]
    place: Any = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
    axes.legend(handles=shown, ncols=min(len(shown), 5), fontsize=8, handlelength=1, columnspacing=1, **place)
