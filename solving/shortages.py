"""Material that runs short in every schedule. Naming it takes no solver."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from ..instances.dates import time_text
from ..instances.errors import shown
from ..instances.numbers import to_text
from ..instances.shop import Shop
from ..instances.shop.horizon import horizon
from ..validation.bounds.windows import Windows, time_windows
from ..validation.timetable import named


@lru_cache(maxsize=1)  # asked for the proof, and again for the result
def shortages(shop: Shop) -> tuple[str, ...]:
    """A sentence for each material that is proved to run short. Every operation must have modes."""
    if not shop.materials:
        return ()
    limits = [job.deadline for job in shop.jobs]
    limits += [time for op in shop.operations for time in (op.latest_start, op.fixed_start)]
    last_limit = max((time for time in limits if time is not None), default=None)
    windows = None if last_limit is None else _windows(shop, last_limit)
    found = (
        ledger.in_total() or (windows and ledger.in_time(windows, last_limit or 0))
        for ledger in _ledgers(shop)
    )
    return tuple(sentence for sentence in found if sentence)


def _windows(shop: Shop, last_limit: int) -> Windows | None:
    """None if some limit is out of reach anyway, since more material would not help then."""
    # So far off that only the problem's own limits make anything start by the last of them.
    windows = time_windows(shop, last_limit + 2 * horizon(shop) + 1)
    pairs = zip(windows.earliest_start, windows.latest_start, strict=True)
    return windows if all(earliest <= latest for earliest, latest in pairs) else None


class _Ledger:
    """One material, with what each mode takes and makes of it."""

    def __init__(self, shop: Shop, number: int) -> None:
        self.shop, self.material = shop, shop.materials[number]
        self.takes: Counter[int] = Counter()
        self.makes: Counter[int] = Counter()

    def in_total(self) -> str | None:
        shop, material = self.shop, self.material
        by_route: dict[int, Counter[int | None]] = defaultdict(Counter)
        for index in self._operations(self.takes | self.makes):
            operation = shop.operations[index]
            modes = (mode for mode in operation.modes if mode != operation.skip)
            net = min(self.takes[mode] - self.makes[mode] for mode in modes)
            by_route[operation.job][operation.route] += net
        needed = sum(
            net[None] + min((net[route] for route in shop.jobs[job].routes), default=0)
            for job, net in by_route.items()
        )
        supply = material.stock + sum(amount for _, amount in material.receipts)
        if needed <= supply:
            return None
        last = material.receipts[-1][0] if material.receipts else 0
        return (
            f"material {shown(material.id)} is short by {self._amount(needed - supply)}: the work "
            f"takes at least {self._amount(needed)}{' more than it makes' * bool(self.makes)}, but "
            f"only {self._amount(supply)} is there by {self._at(last)}, and no receipt comes later"
        )

    def in_time(self, windows: Windows, last_limit: int) -> str | None:
        """At the first moment by which more must have been taken than can have come."""
        shop, material = self.shop, self.material
        coming = [(0, material.stock), *material.receipts]
        for index in self._operations(self.makes):
            operation = shop.operations[index]
            most = max(self.makes[mode] for mode in operation.modes)
            coming.append((windows.earliest_end[index] + operation.transfer_time, most))
        times, amounts = zip(*sorted(coming), strict=True)
        supplies = list(accumulate(amounts))
        taking: dict[int, dict[int, int]] = defaultdict(dict)
        for index in self._operations(self.takes):
            least = min(self.takes[mode] for mode in shop.operations[index].modes)
            if least and windows.latest_start[index] <= last_limit:
                taking[windows.latest_start[index]][index] = least
        needed, takers = 0, list[int]()
        for time, taken in sorted(taking.items()):
            needed, come = needed + sum(taken.values()), bisect_right(times, time)
            takers[:0] = taken
            if needed > (supply := supplies[come - 1]):
                more = f"; no more comes before {self._at(times[come])}" if times[come:] else ""
                return (
                    f"material {shown(material.id)} is short by {self._amount(needed - supply)} at "
                    f"{self._at(time)}: {named(map(self._urgent, takers), len(takers))} must have "
                    f"started by then, and take{'s' * (len(takers) == 1)} {self._amount(needed)}, "
                    f"but at most {self._amount(supply)} is there{more}"
                )
        return None

    def _urgent(self, index: int) -> str:
        """The operation, with the kinds of limit that its own job has."""
        shop, operation = self.shop, self.shop.operations[index]
        job = shop.jobs[operation.job]
        limits = {
            "fixed": operation.fixed_start,
            "latest_start": operation.latest_start,
            "deadline": job.deadline,
        }
        own = " and ".join(field for field, time in limits.items() if time is not None)
        return f"{job.id}/{operation.id} ({own or 'for a limit on later work'})"

    def _operations(self, by_mode: Mapping[int, int]) -> list[int]:
        return sorted({self.shop.modes[mode].operation for mode in by_mode})

    def _amount(self, amount: int) -> str:
        return to_text(Fraction(amount, self.material.amounts_per_unit))

    def _at(self, ticks: int) -> str:
        return time_text(self.shop.problem.calendar, self.shop.time(ticks))


def _ledgers(shop: Shop) -> list[_Ledger]:
    ledgers = [_Ledger(shop, number) for number in range(len(shop.materials))]
    for number, mode in enumerate(shop.modes):
        for material, amount in mode.consumes:
            ledgers[material].takes[number] = amount
        for material, amount in mode.produces:
            ledgers[material].makes[number] = amount
    return ledgers
