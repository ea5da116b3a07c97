"""A reproduction's files: each table, all tables in one Markdown file, and the page."""

from collections.abc import Mapping
from typing import TypeAlias

from ...instances.files import write_text
from ...instances.formats.writing import write_problem
from ...reports.wording import counted
from ..page import Block, Chart, Section, write_page
from ..running.runner import PAGE, make_folder
from ..tables import Table, to_markdown, write_table
from ..tuning.plots import CAPTION
from .bench import Bench
from .budget import Budget
from .outcome import MARKDOWN, Reproduction
from .verdicts import MEANINGS

# Each paper's tables and charts by name, under its title.
_Papers: TypeAlias = Mapping[str, Mapping[str, Table | Chart | None]]


def write_reproduction(reproduction: Reproduction, papers: _Papers, bench: Bench) -> None:
    folder, verdicts = reproduction.folder, reproduction.verdicts
    for exhibits in papers.values():
        for name, exhibit in exhibits.items():
            if isinstance(exhibit, Table):
                write_table(exhibit, make_folder(folder / "tables") / name)
    for name, problem in bench.stand_ins.items():
        write_problem(problem, make_folder(folder / "stand-ins") / f"{name}.json")
    meanings = Table(
        ["Verdict", "Rows", "Meaning"],
        [[word, verdicts[word], meaning] for word, meaning in MEANINGS.items()],
    )
    sections = [
        Section("How to read the tables", [*reproduction.notes, _legend(bench.budget), meanings]),
        *(Section(title, _blocks(exhibits)) for title, exhibits in papers.items()),
    ]
    write_text(folder / MARKDOWN, "\n".join(map(_markdown, sections)))
    write_page(
        folder / PAGE,
        "A quick trial of the reproduction" if bench.budget.is_quick else "The papers, reproduced",
        f"The results of {counted(len(papers), 'paper')}, computed anew in "
        f"{counted(reproduction.runs, 'run')}. Each verdict follows from those runs.",
        sections,
        {word.capitalize(): str(number) for word, number in verdicts.items()},
    )


def _legend(budget: Budget) -> str:
    limit = f"{budget.seconds:g} s" if budget.seconds else f"{budget.iterations} iterations"
    return (
        "Lower values are better. Our best and Median are of our runs of the paper's method, the "
        "median of the first objective only, and Reached counts the runs that match or beat the "
        f"paper. Default is one run of the default method, for at most {limit} on one core, in "
        "bold if it is proven optimal. Optimum is the value or lower bound that it proved."
    )


def _blocks(exhibits: Mapping[str, Table | Chart | None]) -> list[Block]:
    blocks: list[Block] = []
    for exhibit in filter(None, exhibits.values()):
        if isinstance(exhibit, Chart):
            blocks.append(f"{exhibit.description}. {CAPTION}")
        blocks.append(exhibit)
    return blocks


def _markdown(section: Section) -> str:
    """Without the charts, nor the words that lead to them."""
    parts = [f"### {section.heading}\n"]
    for block, following in zip(section.blocks, [*section.blocks[1:], None], strict=True):
        if isinstance(block, Table):
            parts.append(to_markdown(block))
        elif isinstance(block, str) and not isinstance(following, Chart):
            parts.append(f"{block}\n")
    return "\n".join(parts)
