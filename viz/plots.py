"""Line plots of results compared with their references."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure
from numpy.typing import ArrayLike


@dataclass
class Curve:
    label: str
    x: ArrayLike
    y: ArrayLike
    reference: bool = False  # drawn as open markers


def plot_curves(path: Path, title: str, x_label: str, panels: dict[str, list[Curve]]) -> None:
    """One panel for each quantity, side by side."""
    figure = Figure(figsize=(4.2 * len(panels), 4), layout="constrained")
    figure.suptitle(title)
    for axes, (y_label, curves) in zip(
        figure.subplots(1, len(panels), squeeze=False)[0], panels.items()
    ):
        for curve in curves:
            if curve.reference:
                axes.plot(curve.x, curve.y, "ko", mfc="none", ms=4, label=curve.label)
            else:
                axes.plot(curve.x, curve.y, label=curve.label)
        axes.set(xlabel=x_label, ylabel=y_label)
        axes.grid(alpha=0.3)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncol=2, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=90)
