"""Releases, deadlines and pins, as far as the bounds of the starts do not hold them."""

from ..variables import Variables, range_of


def add(variables: Variables) -> None:
    shop = variables.shop
    for index, operation in enumerate(shop.operations):
        key, start, end = variables.keys[index], variables.start[index], variables.end[index]
        if range_of(end)[1] > variables.windows.latest_end[index]:
            variables.require("ends_in_window", key, end <= variables.windows.latest_end[index])
        if operation.fixed_start is not None:
            variables.require("pinned_start", key, start == operation.fixed_start)
        slacks = {}
        if shop.changeovers_attached and index in variables.changeover:
            slacks["changeover_after_release"] = variables.begin(index) - operation.release
        if operation.skip is not None:
            slacks["not_too_soon"] = start - max(operation.release, operation.earliest_start)
        if operation.latest_start is not None:
            slacks["not_too_late"] = operation.latest_start - start
        for name, slack in slacks.items():
            variables.require_unless(name, key, slack, 1 - variables.runs(index))
