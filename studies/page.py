"""A study's page: one HTML file of text, tables and charts, which needs no network."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.figure import Figure

from ..instances.files import FilePath, write_text
from ..reports.drawing import save_chart
from .running.tasks import own_version
from .tables import Table


@dataclass(frozen=True)
class Chart:
    """`draw` is called in Shopwright's style. `description` is for those who cannot see it."""

    draw: Callable[[], Figure]
    description: str


@dataclass(frozen=True)
class Code:
    """Text to copy, such as a command."""

    text: str


Block: TypeAlias = str | Table | Chart | Code


@dataclass(frozen=True)
class Section:
    """A heading over paragraphs, tables, charts and code."""

    heading: str
    blocks: Sequence[Block]


def write_page(
    path: FilePath,
    title: str,
    summary: str,
    sections: Sequence[Section],
    figures: Mapping[str, str] | None = None,
) -> None:
    """All text is escaped. `figures` are the headline values at the top, by their captions."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"svg": _inline_svg, "kind": lambda block: type(block).__name__}
    page = environment.get_template("page.html").render(
        title=title, summary=summary, sections=sections, figures=figures, version=own_version()
    )
    write_text(path, page)


def _inline_svg(chart: Chart) -> Markup:
    with TemporaryDirectory() as folder:
        path = Path(folder, "chart.svg")
        save_chart(chart.draw, path)
        svg = path.read_text(encoding="utf-8")
    # Matplotlib has escaped the text. Its metadata holds addresses, and its groups' ids repeat.
    svg = re.sub(r"<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    return Markup(re.sub(r'<g id="[^"]*"', "<g", svg))
