"""Arrays of records, declared as classes so that mypy knows their fields.

Indices are unsigned, because Numba tests every signed one for being negative. A pair of fields
`first_x` and `stop_x` is a range in the array of x.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Annotated, Any, Protocol, SupportsIndex, TypeAlias, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

Index: TypeAlias = Annotated[int, "unsigned"]
Indices: TypeAlias = NDArray[np.uint32]
Integers: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.float64]

Record = TypeVar("Record", covariant=True)
Kind = TypeVar("Kind")

NEVER = 2**58  # later than any time, with room left to scale it and add to it

_NUMPY_TYPES: dict[object, type] = {int: np.int64, float: np.float64, Index: np.uint32}


class Table(Protocol[Record]):
    """A number picks a record, and a field's name picks a column."""

    @overload
    def __getitem__(self, field: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, index: SupportsIndex) -> Record: ...
    @overload
    def __getitem__(self, part: slice) -> "Table[Record]": ...
    def __setitem__(self, place: str | SupportsIndex, column_or_record: Any) -> None: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Record]: ...


def table(kind: type[Kind], size: int, **columns: Iterable[Any]) -> Table[Kind]:
    """Records that are 0 but for the given columns."""
    records = np.zeros(size, _layout(kind))
    for name, column in columns.items():
        records[name] = column if isinstance(column, np.ndarray) else list(column)
    return cast(Table[Kind], records)


def table_of_rows(kind: type[Kind], rows: Iterable[tuple[Any, ...]]) -> Table[Kind]:
    """Each row gives the fields in the order of the class."""
    return cast(Table[Kind], np.array([*map(tuple, rows)], _layout(kind)))


def record(kind: type[Kind]) -> Kind:
    """One record that both Python and kernels can change."""
    return readable(table(kind, 1))[0]


def readable(records: Table[Kind]) -> Table[Kind]:
    """A view whose records have their fields as attributes in Python, as they do in kernels."""
    return cast(Table[Kind], np.asarray(records).view(np.recarray))


def ranges(name: str, sizes: Iterable[int]) -> dict[str, list[int]]:
    """The columns `first_name` and `stop_name`, for lists of these sizes laid end to end."""
    bounds = list(accumulate(sizes, initial=0))
    return {f"first_{name}": bounds[:-1], f"stop_{name}": bounds[1:]}


def _layout(kind: type) -> np.dtype[Any]:
    fields = [(name, _NUMPY_TYPES[hint]) for name, hint in kind.__annotations__.items()]
    return np.dtype(fields, align=True)
