"""CP-SAT's parameters for a number of cores."""

from ...instances.shop import Shop


def strategy(shop: Shop, cores: int) -> str:
    return f"num_workers: {cores}"
