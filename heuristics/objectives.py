"""The objectives by number, as kernels know them."""

from ..instances.objectives import OBJECTIVES

MAKESPAN = list(OBJECTIVES).index("makespan")
FLOW_TIME = list(OBJECTIVES).index("flow_time")
TARDINESS = list(OBJECTIVES).index("tardiness")
MAX_TARDINESS = list(OBJECTIVES).index("max_tardiness")
EARLINESS_TARDINESS = list(OBJECTIVES).index("earliness_tardiness")
MAX_WORKLOAD = list(OBJECTIVES).index("max_workload")
TOTAL_WORKLOAD = list(OBJECTIVES).index("total_workload")
