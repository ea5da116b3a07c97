"""The objectives by number, as kernels know them."""

from ..instances.problem import OBJECTIVES

MAKESPAN = OBJECTIVES.index("makespan")
FLOW_TIME = OBJECTIVES.index("flow_time")
TARDINESS = OBJECTIVES.index("tardiness")
MAX_TARDINESS = OBJECTIVES.index("max_tardiness")
EARLINESS_TARDINESS = OBJECTIVES.index("earliness_tardiness")
MAX_WORKLOAD = OBJECTIVES.index("max_workload")
TOTAL_WORKLOAD = OBJECTIVES.index("total_workload")
