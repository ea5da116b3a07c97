"""Releases, deadlines and pins. The variables' time windows hold them but for two cases."""

from ..variables import Variables, negated


def add(variables: Variables) -> None:
    shop, latest = variables.shop, variables.scope.windows.latest_completion
    for index, operation in enumerate(shop.operations):
        limits, start = [], variables.start[index]
        if shop.changeovers_attached and operation.release:
            limits.append(variables.begin[index] >= operation.release)
        if operation.skip is not None:
            limits.append(start >= max(operation.release, operation.earliest_start))
            limits.append(variables.end[index] + operation.transfer_time <= latest[operation.job])
            limits += [] if operation.latest_start is None else [start <= operation.latest_start]
        for limit in limits:
            variables.model.add(limit).only_enforce_if(negated(variables.skipped(index)))
