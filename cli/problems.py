"""`shopwright problems`."""

from . import options
from .console import print_json, say, table


def command(as_json: options.Json = False) -> None:
    """List the bundled problems, which open by name."""
    from ..instances.bundled import bundled_problems
    from ..instances.formats.reading import read

    problems = {name: read(path) for name, path in bundled_problems().items()}
    rows = [
        {
            "name": name,
            "jobs": len(problem.jobs),
            "operations": sum(len(job.operations) for job in problem.jobs),
            "machines": len(problem.machines),
            "objective": ",".join(problem.objective),
        }
        for name, problem in problems.items()
    ]
    if as_json:
        print_json({"problems": rows})
    else:
        say("\n".join(table([rows[0], *(map(str, row.values()) for row in rows)])))
