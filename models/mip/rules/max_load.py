"""A cap on the work that a machine is given."""

from ..variables import Variables


def add(variables: Variables) -> None:
    for number, machine in enumerate(variables.shop.machines):
        if machine.max_load is not None:
            variables.require("max_load", (machine.id,), variables.load(number) <= machine.max_load)
