"""Releases, deadlines and pins. The variables' time windows hold them but for one case."""

from ..variables import Variables


def add(variables: Variables) -> None:
    if variables.shop.changeovers_attached:
        for operation, begin in zip(variables.shop.operations, variables.begin, strict=True):
            if operation.release:
                variables.model.add(begin >= operation.release)
