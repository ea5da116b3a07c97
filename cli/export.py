"""`shopwright export`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from . import options
from .console import remark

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
    columns: options.Columns = None,
    table_settings: options.TableSettings = None,
    encoding: options.Encoding = None,
) -> None:
    """Write a problem's model for another solver.

    The file minimises the first objective only, in the problem's units.
    """
    from ..instances.formats.reading import read
    from ..solving.custom.export import MODEL_SUFFIXES, export
    from .outputs import require_outputs, save

    tables = options.for_tables(columns, table_settings, encoding)
    require_outputs([out], MODEL_SUFFIXES, problem)
    given = read(problem, layout=layout, number=number, **tables)

    def write(path: Path) -> None:
        for note in export(given, path, objective=objective):
            remark(f"Note: {note}")

    save(out, write)
