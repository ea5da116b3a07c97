"""Work that can never fit, whatever else is planned. Naming it takes no solver."""

from collections.abc import Iterator, Sequence

from ..instances.errors import shown
from ..instances.shop import Shop
from ..instances.shop.fitting import skill_of_nobody
from .shortages import shortages

_MOST_SENTENCES = 20


def unfit_work(shop: Shop) -> tuple[str, ...]:
    """A sentence for each operation that has no mode to run in, or else for each shortage."""
    if all(operation.modes for operation in shop.operations):
        return shortened(shortages(shop))
    return shortened(
        [
            f"{step_name(shop.jobs[operation.job].id, operation.id)} cannot run "
            f"{'on any machine' if operation.fixed_start is None else 'where it is pinned'}: "
            f"{'; '.join(operation.unfit)}"
            for operation in shop.operations
            if not operation.modes
        ]
    )


def missing_skills(shop: Shop) -> Iterator[str]:
    """A note on each skill that nobody has. The plan does without the modes that need it."""
    for skill in (skill.name for skill in shop.skills if not skill.holders):
        first, *others = (
            f"{step_name(job.id, operation.id)} on {shown(mode.machine)}"
            for job in shop.problem.jobs
            for operation in job.operations
            for mode in operation.modes
            if skill in mode.needs
        )
        more = f", and {len(others):,} more" if others else ""
        yield f"no mode is used that needs {skill_of_nobody(shop, skill)}: {first}{more}"


def step_name(job: str, operation: str) -> str:
    return f"operation {shown(operation)} of job {shown(job)}"


def shortened(sentences: Sequence[str]) -> tuple[str, ...]:
    if len(sentences) <= _MOST_SENTENCES:
        return tuple(sentences)
    return (*sentences[:_MOST_SENTENCES], f"and {len(sentences) - _MOST_SENTENCES} more")
