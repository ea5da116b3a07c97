"""What all charts share: their look, the handling of users' names, and saving."""

import colorsys
import unicodedata
import warnings
from collections.abc import Callable
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from threading import Lock
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..instances.files import FilePath, replacing
from .palette import PALETTE

INK = "#1f2933"
MUTED = "#616e7c"
FAINT = "#e4e7eb"
BLUE = "#1f6fb2"
ORANGE = "#d9730d"
RED = "#c92a2a"

_DOTS_PER_INCH = 150
_LONGEST_NAME = 32

_FALLBACK_FONTS = (
    "Noto Sans CJK JP", "Noto Sans CJK SC", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic",
    "Hiragino Sans", "PingFang SC", "WenQuanYi Zen Hei", "Arial Unicode MS",
)  # fmt: skip

_STYLE: dict[str, Any] = {
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.7,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "shopwright",
}

# Without a date, the same chart gives the same file.
_METADATA = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}

# Matplotlib's settings are global while a chart is drawn.
_drawing = Lock()


def save_chart(draw: Callable[[], Figure], path: FilePath) -> None:
    """Draw in our style, whatever the user's matplotlib settings, which are left as they were."""
    installed = {font.name for font in fontManager.ttflist}
    fonts = ["sans-serif", *(name for name in _FALLBACK_FONTS if name in installed)]
    suffix = Path(path).suffix.lower()
    with (
        _drawing,
        style.context(["default", {**_STYLE, "font.family": fonts}]),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        # In memory first: after a failed write, matplotlib's PDF writer raises an error of its own.
        picture = BytesIO()
        draw().savefig(
            picture,
            format=suffix[1:],
            dpi=_DOTS_PER_INCH,
            bbox_inches="tight",
            pad_inches=0.15,
            metadata=_METADATA.get(suffix),
        )
    with replacing(path) as draft:
        draft.write_bytes(picture.getvalue())


def label(name: str, longest: int = _LONGEST_NAME) -> str:
    """A user's name on one short line, without the characters that SVG cannot hold."""
    text = "".join(" " if unicodedata.category(sign) in ("Cc", "Cn") else sign for sign in name)
    # The middle goes, because names often differ only in their ends.
    kept = longest // 2
    return text if len(text) <= longest else f"{text[: kept - 1]}…{text[-kept:]}"


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """In multiples of the font's size."""
    font = FontProperties(size=10)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]) / 10


def colour(number: int) -> str:
    if number < len(PALETTE):
        return PALETTE[number]
    golden_angle = 0.381966
    lightness = (0.73, 0.79, 0.85)[number % 3]
    return to_hex(colorsys.hls_to_rgb(number * golden_angle % 1, lightness, 0.6))


def add_heading(axes: Axes, title: str, subtitle: str, clearance: float = 8) -> None:
    """Two lines above the top left corner, `clearance` points up."""
    place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
    for text, rise, look in (
        (label(title, 80), 15, {"size": 12, "weight": "bold"}),
        (subtitle, 0, {"color": MUTED}),
    ):
        heading = axes.annotate(text, (0, 1), (0, clearance + rise), va="bottom", **place, **look)
        heading.set_annotation_clip(False)


def plain_numbers(axis: Axis, ticks: int = 6, whole: bool = False) -> None:
    """Round ticks written in full, with no offset or exponent in a corner."""
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1))
    axis.set_major_formatter(FuncFormatter(_tick_text))


def _tick_text(value: float, _: object) -> str:
    # Adding 0 turns -0.0 into 0.0.
    return f"{round(value, 9) + 0:{',' if abs(value) >= 100_000 else ''}.15g}"
