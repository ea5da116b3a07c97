"""The clock: the one place where work is added to a time, or taken from it."""

from ..compiling import inline_kernel
from ..records import NEVER
from .arrays import ShopArrays
from .board import Board
from .pauses import first_span, last_start, machine_party, party_of


@inline_kernel
def run_from(shop: ShopArrays, board: Board, operation: int, time: int) -> tuple[int, int]:
    """The operation's first start and end from `time` on, as far as its pauses decide."""
    party, pausable = party_of(shop.hours, board, operation), shop.operations[operation].pausable
    duration = board.choices[operation].duration
    return first_span(shop.hours, board, party, time, duration, pausable != 0, NEVER)


@inline_kernel
def run_until(shop: ShopArrays, board: Board, operation: int, time: int) -> int:
    """The operation's last start that ends by `time`, as far as its pauses decide."""
    party, pausable = party_of(shop.hours, board, operation), shop.operations[operation].pausable
    duration = board.choices[operation].duration
    return last_start(shop.hours, board, party, time, duration, pausable != 0)


@inline_kernel
def after_work(shop: ShopArrays, board: Board, operation: int, time: int, work: int) -> int:
    """The first moment at which the operation has done so much work since `time`."""
    party = party_of(shop.hours, board, operation)
    return first_span(shop.hours, board, party, time, work, True, NEVER)[1]


@inline_kernel
def before_work(shop: ShopArrays, board: Board, operation: int, time: int, work: int) -> int:
    """The last moment from which the operation can do so much work by `time`."""
    return last_start(shop.hours, board, party_of(shop.hours, board, operation), time, work, True)


@inline_kernel
def lasting_until(shop: ShopArrays, board: Board, operation: int, time: int) -> int:
    """The first moment from which the operation ends no sooner than `time`."""
    return before_work(shop, board, operation, time - 1, board.choices[operation].duration) + 1


@inline_kernel
def after_changeover(shop: ShopArrays, board: Board, operation: int, begin: int) -> int:
    """When the operation's changeover ends, if it begins at `begin`."""
    party = machine_party(shop.hours, board.choices[operation].machine)
    changeover = board.times[operation].changeover
    return first_span(shop.hours, board, party, begin, changeover, True, NEVER)[1]


@inline_kernel
def before_changeover(shop: ShopArrays, board: Board, operation: int, start: int) -> int:
    """When the operation's changeover begins, if the operation starts at `start`."""
    party = machine_party(shop.hours, board.choices[operation].machine)
    return last_start(shop.hours, board, party, start, board.times[operation].changeover, True)


@inline_kernel
def machine_resumes(shop: ShopArrays, board: Board, machine: int, time: int) -> int:
    party = machine_party(shop.hours, machine)
    return first_span(shop.hours, board, party, time, 1, True, NEVER)[0]
