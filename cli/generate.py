"""`shopwright generate`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options
from .console import print_json

_SHAPE_HELP = (
    "plants, orders, orders-pool, assembly, flexible or shifts; or a preset with a paper's size: "
    "like-zhang-gen-21, -33, -64 or -124; like-pongcharoen-34, -67 or -135."
)


def command(
    shape: Annotated[str, Argument(metavar="SHAPE", help=_SHAPE_HELP)],
    operations: Annotated[
        int | None, Option("--operations", metavar="N", help="The size; 100 unless given.")
    ] = None,
    machines: Annotated[
        int | None, Option("--machines", metavar="N", help="As many as suit the size unless given.")
    ] = None,
    seed: options.Seed = 0,
    out: Annotated[
        Path | None,
        Option(
            "--out",
            metavar="FILE",
            readable=False,
            help="The .json file to write. Without it the problem is printed.",
        ),
    ] = None,
) -> None:
    """Make a seeded problem in the shape of one of the papers, or of a shop with shifts."""
    from ..instances.formats.documents import problem_to_document
    from ..instances.formats.writing import write_problem
    from ..instances.generators import generate
    from .outputs import save

    problem = generate(shape, operations=operations, machines=machines, seed=seed)
    if out is None:
        print_json(problem_to_document(problem))
    else:
        save(out, partial(write_problem, problem))
