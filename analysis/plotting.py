"""The one look of every plot, with a font that has Japanese."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib_fontja  # noqa: F401  (registers the font)
from matplotlib.figure import Figure

from jinrolog.core.errors import UsageError
from jinrolog.core.support.files import StrPath, write_file

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
"""Okabe and Ito's palette, which colour-blind readers can tell apart."""

_FORMATS = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}  # no dates: same plot, same bytes
_STYLE: dict[Any, Any] = {
    "font.family": ["DejaVu Sans", "IPAexGothic"],
    "font.size": 10,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "text.parse_math": False,
}


@contextmanager
def new_figure(width: float = 7, height: float = 4) -> Iterator[Figure]:
    """A figure of this size in inches. Draw on it inside the block."""
    with matplotlib.rc_context(_STYLE):
        yield Figure(figsize=(width, height), layout="constrained")


def render(figure: Figure, file_format: str) -> bytes:
    """The figure as png, svg or pdf."""
    image = io.BytesIO()
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": "jinrolog"}):
        figure.savefig(image, format=file_format, dpi=150, metadata=_FORMATS[file_format])
    return image.getvalue()


def plot_format(path: StrPath) -> str:
    """The format that a file name asks for. Call it before long work, to fail early."""
    file_format = Path(path).suffix.lower().removeprefix(".")
    if file_format not in _FORMATS:
        raise UsageError(f"{path}: a plot's name must end in .png, .svg or .pdf.")
    return file_format


def save_figure(figure: Figure, path: StrPath) -> None:
    """Write the figure in the format its file name asks for."""
    write_file(path, render(figure, plot_format(path)))
