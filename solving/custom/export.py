"""Write a problem's model for another solver."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...instances.errors import InputError, located, unknown
from ...instances.files import FilePath, replacing, require_writable
from ...instances.numbers import to_text
from ...instances.problem import Problem
from ...instances.shop import Shop
from ...instances.shop.indexing import index_problem
from ..running import problem_of, with_objective
from .whole_models import (
    require_usable_modes,
    whole_cp_model,
    with_roomy_horizon,
    with_skipping_named,
)

MODEL_SUFFIXES = (".lp", ".mps", ".pbtxt", ".pb")


def export(
    problem: Problem | FilePath, path: FilePath, *, objective: str | Sequence[str] | None = None
) -> tuple[str, ...]:
    """Write the MIP (.lp, .mps) or the CP-SAT model (.pbtxt, .pb), and return any notes on it.

    These formats hold one objective, so the file minimises the first, in the problem's units.
    """
    problem = with_objective(problem_of(problem), objective)
    suffix = Path(path).suffix.lower()
    with located(file=str(path)):
        if suffix not in MODEL_SUFFIXES:
            raise unknown("extension", suffix, MODEL_SUFFIXES)
    require_writable(path)
    first, *later = problem.objective
    shop = index_problem(replace(problem, objective=[first]))
    require_usable_modes(shop)
    tick = f"times in the model count in steps of {to_text(shop.time(1))}"
    notes = [tick] if shop.ticks_per_unit > 1 else []
    shortened = with_skipping_named(with_roomy_horizon(shop))
    if shortened.horizon < shop.horizon:
        last = to_text(shop.time(shortened.horizon))
        notes.append(f"the file holds only the schedules that complete by {last}")
    with located(file=str(path)), replacing(path) as draft:
        if suffix in (".lp", ".mps"):
            from ...models.mip.model import MipFormulation
            from ...models.mip.writing import write_model

            remark = f"Minimises {first}, in the problem's units; {tick}"
            write_model(MipFormulation(shortened), draft, suffix[1:], remark)
        else:
            _write_cp_model(shortened, draft, as_text=suffix == ".pbtxt")
    if later:
        left_out = ", ".join(later)
        notes.append(f"the file holds one objective, {first}; it leaves out {left_out}")
    return tuple(notes)


def _write_cp_model(shop: Shop, path: Path, as_text: bool) -> None:
    formulation = whole_cp_model(shop)
    variables = formulation.variables
    for operation, start in zip(shop.operations, variables.start, strict=True):
        name = f"{shop.jobs[operation.job].id},{operation.id}"
        start.name = f"start({name})"
        machines = [shop.modes[mode].machine for mode in operation.modes]
        for mode, machine in zip(operation.modes, machines, strict=True):
            if not isinstance(literal := variables.chosen[mode], bool):
                place = f",{shop.modes[mode].place}" if machines.count(machine) > 1 else ""
                literal.name = f"assign({name},{shop.machines[machine].id}{place})"
    model = formulation.minimising(0)
    # This scales only the value that is reported; the search keeps its whole numbers.
    model.proto.objective.scaling_factor = float(shop.unit(shop.objectives[0]))
    if as_text:
        path.write_text(str(model.proto), encoding="utf-8", newline="\n")
    elif not model.export_to_file(str(path)):
        raise InputError("cannot be written: CP-SAT gives no cause, but the disk may be full")
