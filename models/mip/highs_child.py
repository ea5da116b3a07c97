"""The child process that runs HiGHS. It must not import OR-Tools, which brings another HiGHS.

For each task it sends `("solution", values)` and `("bound", value)` as they are found, and then
`("end", status)`. `None` in place of a task asks whether it has started.
"""

import math
from typing import Any

import highspy
import numpy as np

from ...runs.children import Send, serve

_OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "threads": 1}
_STATUSES = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnboundedOrInfeasible": "infeasible",  # the objective has a lower bound
    "kSolutionLimit": "limit",
}
_NODES_FOR_START = 200


def solve(task: dict[str, Any] | None, send: Send) -> None:
    if task is None:
        send(("started", None))
        return
    highs = _load(task, task["options"])
    if task["start"] and (start := _completed_start(task)):
        highs.setSolution(start)
    best_bound = -math.inf

    def send_bound(bound: float) -> None:
        nonlocal best_bound
        if best_bound < bound < math.inf:
            best_bound = bound
            send(("bound", bound))

    highs.cbMipImprovingSolution += lambda event: send(
        ("solution", event.data_out.mip_solution.tolist())
    )
    highs.cbMipInterrupt += lambda event: send_bound(event.data_out.mip_dual_bound)
    highs.run()
    status = _STATUSES.get(highs.getModelStatus().name)
    if status in ("optimal", "limit"):
        if highs.getSolution().value_valid:
            send(("solution", highs.getSolution().col_value))
        send_bound(highs.getInfo().mip_dual_bound)
    send(("end", status or highs.modelStatusToString(highs.getModelStatus())))


def _load(task: dict[str, Any], options: dict[str, Any]) -> Any:
    highs = highspy.Highs()
    for name, value in (_OPTIONS | options).items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS does not take the option {name}={value!r}")
    costs = np.zeros(len(task["lower"]))
    costs[task["objective"]] = 1
    sizes = (len(costs), len(task["starts"]), len(task["index"]))
    layout = (int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0)
    numbers = (np.array(task[name], float) for name in ("lower", "upper", "row_lower", "row_upper"))
    starts, index, whole = (np.array(task[name], np.int32) for name in ("starts", "index", "whole"))
    values = np.array(task["value"], float)
    status = highs.passModel(*sizes, *layout, costs, *numbers, starts, index, values, whole)
    if status == highspy.HighsStatus.kError:
        raise ValueError("HiGHS does not take the model")
    return highs


def _completed_start(task: dict[str, Any]) -> Any:
    """All variables' values, from the starts and machines alone; None if they do not fit.

    HiGHS could complete a start itself, but would report that smaller problem's bounds.
    """
    lower, upper = list(task["lower"]), list(task["upper"])
    for column, value in task["start"].items():
        if not lower[column] <= value <= upper[column]:
            return None
        lower[column] = upper[column] = value
    highs = _load(task | {"lower": lower, "upper": upper}, {"mip_max_nodes": _NODES_FOR_START})
    highs.run()
    solution = highs.getSolution()
    return solution if solution.value_valid else None


def _handle(task: dict[str, Any], send: Send) -> None:
    try:
        solve(task, send)
    except (ValueError, TypeError, MemoryError) as error:
        send(("end", str(error) or type(error).__name__))


if __name__ == "__main__":
    serve(_handle)
