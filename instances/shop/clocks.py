"""A number for each distinct set of pauses."""

from collections.abc import Iterable, Iterator
from functools import reduce
from threading import Lock

from ..rota import ALWAYS, Rota

NO_PAUSES = 0


class Clocks:
    """Two clocks have the same number exactly if they pause at the same moments."""

    def __init__(self, settled: int) -> None:
        self.settled = settled  # from then on, every clock and capacity only repeats
        self._rotas: list[Rota] = []
        self._alike: dict[object, list[int]] = {}
        self._shared: dict[frozenset[int], int] = {frozenset(): NO_PAUSES}
        self._lock = Lock()
        self.number(ALWAYS)

    def __getitem__(self, number: int) -> Rota:
        return self._rotas[number]

    def __iter__(self) -> Iterator[Rota]:
        return iter(self._rotas)

    def __len__(self) -> int:
        return len(self._rotas)

    def number(self, clock: Rota) -> int:
        with self._lock:
            alike = self._alike.setdefault((clock.in_the_end, clock.worked(self.settled)), [])
            known = next((number for number in alike if clock.same_as(self[number])), None)
            if known is None:
                alike.append(known := len(self._rotas))
                self._rotas.append(clock)
            return known

    def shared(self, numbers: Iterable[int]) -> int:
        """The clock that pauses whenever one of these does."""
        key = frozenset(numbers) - {NO_PAUSES}
        if key not in self._shared:
            self._shared[key] = self.number(reduce(Rota.__and__, map(self.__getitem__, key)))
        return self._shared[key]
