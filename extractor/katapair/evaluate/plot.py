"""Drawing precision/recall curves."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from katapair.corpus.files import StrPath
from katapair.errors import KatapairError
from katapair.evaluate.curve import Curve
from katapair.output import replacing_bytes

_STYLES = ("-", "--", "-.", ":")


def image_format(path: StrPath) -> str:
    """Give png or svg, by a path's ending."""
    ending = Path(path).suffix.lower()[1:]
    if ending not in ("png", "svg"):
        raise KatapairError(f"{path}: a plot's name must end in .png or .svg")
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
    # With no date and fixed ids, the same curves give the same bytes.
    with (
        matplotlib.rc_context({"svg.hashsalt": "katapair", "svg.fonttype": "none"}),
        replacing_bytes(path) as file,
    ):
        axes.figure.savefig(
            file, format=kind, dpi=120, metadata={"Date": None} if kind == "svg" else {}
        )


def plot_curves(curves: Mapping[str, Curve], path: StrPath) -> None:
    """Draw each named curve, with a dot at its best F1, as PNG or SVG by the path's ending."""
    axes = new_axes("Recall (words with any counterpart)", "Precision")
    lines, labels = [], []
    for index, (name, curve) in enumerate(curves.items()):
        recall, precision = zip(*((p.recall_all, p.precision) for p in curve.points), strict=True)
        lines += axes.plot(recall, precision, _STYLES[index % len(_STYLES)])
        axes.plot(curve.best.recall_all, curve.best.precision, "o", color=lines[-1].get_color())
        labels.append(f"{name} (best F1 {curve.best.f1_all:.2f})".replace("$", r"\$"))
    axes.set(xlim=(0, 1), ylim=(0, 1.02))
    axes.legend(lines, labels, loc="lower left")
    save_axes(axes, path)
