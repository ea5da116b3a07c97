"""`shopwright export`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from . import options
from .console import remark, say

ModelFile = Annotated[
    Path,
    Argument(
        metavar="OUT", readable=False, help="The MIP as .lp or .mps; CP-SAT as .pbtxt or .pb."
    ),
]


def command(
    problem: options.ProblemArgument,
    out: ModelFile,
    objective: options.Objective = None,
    layout: options.Layout = None,
    number: options.ProblemNumber = None,
) -> None:
    """Write a problem's model for another solver.

    The file minimises the first objective only, in the problem's units.
    """
    from ..instances.formats.reading import read
    from ..solving.custom.export import MODEL_SUFFIXES, export
    from .outputs import require_outputs

    require_outputs([out], MODEL_SUFFIXES, problem)
    for note in export(read(problem, layout=layout, number=number), out, objective=objective):
        remark(f"Note: {note}")
    say(f"Wrote {out}")
