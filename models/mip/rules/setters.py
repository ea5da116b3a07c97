"""`setup_uses` is held while the changeover or the setup is worked on, and never in its breaks."""

from collections import defaultdict
from itertools import chain

from ..variables import Term, Variables


def add(variables: Variables) -> None:
    if not (grid := variables.grid):
        return
    shop = variables.shop
    for way in grid.all_ways:
        mode = shop.modes[way.mode]
        if not mode.setup_uses:
            continue
        machine_clock = shop.clocks[shop.machines[mode.machine].clock]
        set_up = [int(way.clock.after(start, mode.setup)) for start in way.starts]
        cells: dict[int, Term] = defaultdict(int)
        for cell, switch in chain(
            way.between(way.begins, way.starts, grid.step, machine_clock),
            way.between(way.starts, set_up, grid.step, way.clock),
        ):
            cells[cell] += switch
        for cell, switch in cells.items():
            clocks = (shop.clocks[shop.resources[setter].clock] for setter, _ in mode.setup_uses)
            if not all(clock.piece_at(cell).value for clock in clocks):
                variables.require("setter_is_in", (*way.key, cell), switch <= 0)
                continue
            for setter, amount in mode.setup_uses:
                grid.hold(setter, cell, (mode.operation, "setup"), amount, switch)
