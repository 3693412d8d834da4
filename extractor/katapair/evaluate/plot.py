"""Drawing precision/recall curves."""

import math
import textwrap
from collections.abc import Collection, Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from katapair.corpus.files import StrPath
from katapair.errors import KatapairError
from katapair.evaluate import bootstrap
from katapair.evaluate.curve import Curve
from katapair.output import replacing_bytes

_NO_DATES: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
"""With no date and with fixed ids, the same curves give the same bytes."""
_SAVING: Any = {"svg.hashsalt": "katapair", "svg.fonttype": "none", "pdf.fonttype": 42}
"""Text stays text. Publishers refuse the Type 3 fonts that a PDF would otherwise get."""
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
"""Those of Okabe and Ito, which the colour-blind can tell apart."""
_STYLES = ("-", "--", "-.", ":")
"""They keep the curves apart in print."""
_JAPANESE_FONTS = ("Noto Sans CJK JP", "IPAGothic", "Hiragino Sans", "Yu Gothic")
"""For runs with Japanese names, where one is installed."""
_DPI = 300
"""What journals ask of a PNG."""
_LEGEND_LETTERS = 76
"""So many fit across the figure."""
_LEGEND_LINE = 0.22
"""In inches. The figure grows by its legend, so that the axes keep their size."""
_BAND_STEPS = 400
"""Enough for a smooth edge where the axes show only a part of the curve."""
_FLAT = 0.01
"""A curve within this much of its peak shows nothing yet."""


def image_format(path: StrPath) -> str:
    """Give png, svg or pdf, by a path's ending."""
    ending = Path(path).suffix.lower()[1:]
    if ending not in _NO_DATES:
        raise KatapairError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    return ending


def new_axes(x_label: str, y_label: str) -> Any:
    """Make the axes of a new figure."""
    from matplotlib.figure import Figure

    axes = Figure(figsize=(6.4, 4.8), layout="constrained").subplots()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.3)
    return axes


def save_axes(axes: Any, path: StrPath) -> None:
    """Write the figure to a file."""
    import matplotlib

    kind = image_format(path)
    with matplotlib.rc_context(_SAVING), replacing_bytes(path) as file:
        axes.figure.savefig(file, format=kind, dpi=_DPI, metadata=_NO_DATES[kind])


def _limits(curves: Collection[Curve]) -> dict[str, tuple[float, float]]:
    """Frame the stretch from where the first curve bends to past each one's marks."""
    marks = [p for c in curves for p in (c.best, c.at(c.threshold)) if p.recall_all]
    if not marks:
        return {"xlim": (0, 1), "ylim": (0, 1.01)}
    lowest = min(point.precision for point in marks)
    bottom = max(0.0, lowest - max(0.05, (1 - lowest) / 4))
    bends = []
    for curve in curves:
        peak = max(point.precision for point in curve.points)
        flat = (point.recall_all for point in curve.points if point.precision >= peak - _FLAT)
        bends.append(max(flat) if peak > 1 - _FLAT else curve.points[0].recall_all)
    left = min(*bends, *(point.recall_all for point in marks))
    right = max(p.recall_all for curve in curves for p in curve.points if p.precision >= bottom)
    margin = max(0.05, (right - left) / 8)
    return {
        "xlim": (max(0.0, left - margin), min(1.005, right + margin)),
        "ylim": (bottom, 1 + (1 - bottom) / 40),
    }


def _draw(axes: Any, curve: Curve, colour: str, style: str) -> Any:
    points = [point for point in curve.points if point.recall_all] or curve.points
    recall, precision = np.array([(point.recall_all, point.precision) for point in points]).T
    (line,) = axes.plot(recall, precision, style, color=colour, linewidth=1.4)
    if curve.tally:
        steps = np.linspace(recall[0], recall[-1], _BAND_STEPS)
        ends = bootstrap.band(curve.tally, steps, curve.seed)
        axes.fill_between(steps, *ends, color=colour, alpha=0.15, linewidth=0)
        if recall[0] == recall[-1]:  # a band of no width would not show
            axes.vlines(recall[0], *ends[:, 0], color=colour, alpha=0.3, linewidth=4)
    axes.plot(curve.best.recall_all, curve.best.precision, "o", color=colour, ms=5, zorder=4)
    if (usual := curve.at(curve.threshold)).recall_all:
        axes.plot(usual.recall_all, usual.precision, "s", mec=colour, mfc="white", ms=7, zorder=3)
    return line


def _add_legend(figure: Any, lines: Mapping[str, Any], threshold: float) -> None:
    """Put the legend under the axes, where it covers nothing."""
    from matplotlib.font_manager import get_font_names
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    keys = {
        f"threshold {threshold:g}": Line2D([], [], ls="", marker="s", mec="k", mfc="white", ms=7),
        "best F1": Line2D([], [], ls="", marker="o", color="k", ms=5),
        "95% interval": Patch(color="k", alpha=0.15, linewidth=0),
    }
    labels = [textwrap.fill(label, _LEGEND_LETTERS).replace("$", r"\$") for label in lines]
    columns = 2 if 2 * max(map(len, labels)) < _LEGEND_LETTERS else 1
    rows = math.ceil(sum(label.count("\n") + 1 for label in labels) / columns)
    figure.set_figheight(figure.get_figheight() + _LEGEND_LINE * rows)
    fonts = ["sans-serif", *(name for name in _JAPANESE_FONTS if name in get_font_names())]
    look = {"frameon": False, "prop": {"size": 9, "family": fonts}, "handlelength": 2.6}
    figure.legend(lines.values(), labels, loc="outside lower center", ncols=columns, **look)
    figure.legend(keys.values(), keys, loc="outside upper center", ncols=len(keys), **look)


def plot_curves(curves: Mapping[str, Curve], path: StrPath) -> None:
    """Draw each named curve in its 95% band, as PNG, SVG or PDF by the path's ending."""
    if not curves:
        raise KatapairError("there are no curves to draw")
    first = next(iter(curves.values()))
    recall = "Recall (words with any counterpart)" if first.subject == "words" else "Recall"
    axes = new_axes(recall, "Precision")
    looks = zip(curves.items(), cycle(_COLOURS), cycle(_STYLES))
    lines = {
        f"{name} (best F1 {curve.best.f1_all:.3f})": _draw(axes, curve, colour, style)
        for (name, curve), colour, style in looks
    }
    axes.set(**_limits(curves.values()))
    _add_legend(axes.figure, lines, first.threshold)
    save_axes(axes, path)
