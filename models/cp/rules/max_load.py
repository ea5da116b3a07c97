"""A cap on the work that a machine is given."""

from ..variables import Variables


def add(variables: Variables) -> None:
    for machine, station in enumerate(variables.shop.machines):
        if station.max_load is not None:
            variables.model.add(variables.load(machine) <= station.max_load)
