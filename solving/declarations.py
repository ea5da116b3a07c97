"""What each of our own methods takes. It refuses any rule or objective that is not named here."""

from collections.abc import Mapping

from ..instances.rules import Takes

_RULES = (
    *("precedence", "time_limits", "sequence", "changeovers", "downtime", "max_load", "pools"),
    *("pauses", "staff", "setters", "routes", "max_wait", "blocking", "batching", "materials"),
)
_OBJECTIVES = (
    *("makespan", "flow_time", "tardiness", "max_tardiness", "earliness_tardiness"),
    *("max_workload", "total_workload", "late_jobs", "changeover_time", "cost"),
)

TAKES: Mapping[str, Takes] = {
    "cp": Takes(_RULES, _OBJECTIVES),
    "mip": Takes(_RULES, _OBJECTIVES),
    "memetic": Takes(_RULES, _OBJECTIVES),
    "hybrid": Takes(_RULES, _OBJECTIVES),
}
