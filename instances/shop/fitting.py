"""Find the modes that can never run, whatever else is planned, and say why."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..errors import shown
from ..numbers import Number, to_text
from ..rota import Rota
from . import Shop, ShopMode

_BLOCKED = -1


class _Demands(NamedTuple):
    """All that decides who can run a mode, and for how long."""

    clock: int
    uses: tuple[tuple[int, int], ...]
    needs: tuple[int, ...]
    setup_uses: tuple[tuple[int, int], ...]  # none without a setup
    pausable: bool


class _Way(NamedTuple):
    staff: tuple[int, ...]
    longest_run: Number
    longest_setup: Number


class Fitting:
    """Tests modes against a shop's machines, resources and clocks. It needs no jobs."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self._longest_run = cache(self._find_longest_run)
        # Many modes make the same demands, and the first staff who are tried mostly serve them all.
        self._first_ways: dict[tuple[object, ...], _Way] = {}

    def staffed(self, mode: ShopMode, pausable: bool) -> ShopMode | str:
        """The mode with some staff who could run it, or the reason why it cannot run."""
        machine = self.shop.machines[mode.machine]
        if mode.demand > machine.capacity:
            return self._too_much(mode.demand, "the machine", machine.capacity)
        if not (mode.clock or mode.uses or mode.needs or mode.setup_uses):
            return mode
        key = (mode.clock, mode.uses, mode.needs, mode.setup_uses if mode.setup else (), pausable)
        way = self._first_ways.get(key)
        if way and 0 < mode.duration <= way.longest_run and mode.setup <= way.longest_setup:
            staff: tuple[int, ...] | str = way.staff
        else:
            staff = self._staff(mode, _Demands(*key))
        if isinstance(staff, str):
            return staff
        return mode._replace(some_staff=staff) if staff else mode

    def _staff(self, mode: ShopMode, demands: _Demands) -> tuple[int, ...] | str:
        shop = self.shop
        for resource, amount in (*demands.uses, *demands.setup_uses):
            if amount > (most := shop.resource_capacities[resource]):
                owner = shop.resources[resource]
                varies = len(owner.capacity.values) > 1
                return self._too_much(amount, f"resource {shown(owner.id)}", most, varies)
        for skill in mode.needs:
            if not shop.skills[skill].holders:
                return f"it needs {skill_of_nobody(shop, shop.skills[skill].name)}"
        if not mode.duration:
            return tuple(shop.skills[skill].holders[0] for skill in mode.needs)
        longest: Number | None = None
        for staff in self._staffings(mode, ()):
            held = (*mode.uses, *((person, shop.amounts_per_unit) for person in staff))
            clock = shop.clock_number(mode, staff)
            run, setup = (
                self._longest_run(clock, held, setters, demands.pausable)
                for setters in ((), demands.setup_uses)
            )
            self._first_ways.setdefault(demands, _Way(staff, run, setup))
            if run >= mode.duration and setup >= mode.setup:
                return staff
            longest = max(run, longest or 0)
        return self._why_not(mode, demands.pausable, longest)

    def _staffings(self, mode: ShopMode, staff: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        shop, place = self.shop, len(staff)
        if place == len(mode.needs):
            yield staff
            return
        skill, used = mode.needs[place], dict(mode.uses)
        # People for one skill are tried in one order only.
        least = max((p for p, s in zip(staff, mode.needs, strict=False) if s == skill), default=0)
        for person in shop.skills[skill].holders:
            held = used.get(person, 0) + (1 + staff.count(person)) * shop.amounts_per_unit
            if person >= least and held <= shop.resource_capacities[person]:
                yield from self._staffings(mode, (*staff, person))

    def _find_longest_run(
        self,
        clock: int,
        held: Sequence[tuple[int, int]],
        setters: Sequence[tuple[int, int]],
        pausable: bool,
    ) -> Number:
        """The most work that one operation can do, before something that it holds runs short."""
        shop, amounts = self.shop, Counter[int]()
        for resource, amount in (*held, *setters):
            amounts[resource] += amount
        state = shop.clocks[clock]
        if not pausable:
            state = state.combined(Rota.constant(_BLOCKED), lambda works, blocked: works or blocked)
        for resource, amount in amounts.items():
            room = shop.resources[resource].capacity
            if any(resource == setter for setter, _ in setters):
                room = shop.setup_room(resource)
            if min(room.values) < amount:
                enough = room.combined(Rota.constant(amount), lambda has, needs: has >= needs)
                state = state.combined(
                    enough, lambda now, fits: now if fits or not now else _BLOCKED
                )
        return state.longest_run()

    def _too_much(self, amount: int, what: str, capacity: int, varies: bool = False) -> str:
        needed, most = (
            to_text(Fraction(n, self.shop.amounts_per_unit)) for n in (amount, capacity)
        )
        return f"it needs {needed} of {what}, whose capacity is {'at most ' * varies}{most}"

    def _why_not(self, mode: ShopMode, pausable: bool, longest: Number | None) -> str:
        shop = self.shop
        skills = " and ".join(shown(shop.skills[skill].name) for skill in mode.needs)
        if longest is None:
            return f"it needs people for {skills} at once, and too few have those skills"
        parties = ["the machine", *(shown(shop.resources[r].id) for r, _ in mode.uses)]
        if mode.needs:
            parties.append(f"{'people' if mode.needs[1:] else 'someone'} for {skills}")
        who = " and ".join(parties)
        are, together = ("are", " together") if parties[1:] else ("is", "")
        if longest >= mode.duration:
            setters = " and ".join(shown(shop.resources[r].id) for r, _ in mode.setup_uses)
            return (
                f"its setup needs {setters} for {self._length(mode.setup)}, "
                f"who is never there for that long with {who}"
            )
        if not longest:
            return f"it finds no time, because {who} {are} never available{together}"
        most = self._length(int(longest))
        return (
            f"it takes {self._length(mode.duration)}{'' if pausable else ' and may not pause'}, "
            f"but {who} {are} available{together} for at most {most} at a time"
        )

    def _length(self, ticks: int) -> str:
        time, calendar = self.shop.time(ticks), self.shop.problem.calendar
        return to_text(time) + (f" {calendar.unit}{'s' * (time != 1)}" if calendar else "")


def skill_of_nobody(shop: Shop, name: str) -> str:
    """With the nearest skill that somebody has, since this is most often a typing mistake."""
    nearest = get_close_matches(name, [skill.name for skill in shop.skills if skill.holders], 1)
    hint = f" (did you mean {shown(nearest[0])}?)" if nearest else ""
    return f"the skill {shown(name)}, which nobody has{hint}"
