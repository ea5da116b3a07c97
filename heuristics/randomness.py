"""Random numbers for kernels. Each search owns its state, so threads cannot disturb a seed."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .compiling import inline_kernel

RandomState: TypeAlias = NDArray[np.uint64]


def random_state(generator: np.random.Generator) -> RandomState:
    # A cache line to itself: two threads' states side by side would slow both.
    return generator.integers(1, 2**63, size=16, dtype=np.uint64)


@inline_kernel
def _random_bits(state: RandomState) -> np.uint64:
    """The upper 32 bits of a linear congruential generator with Knuth's MMIX constants."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.uint64(state[0] >> np.uint64(32))


@inline_kernel
def random_below(state: RandomState, limit: int) -> int:
    """A whole number from 0 to `limit - 1`, for a `limit` below 2**31."""
    return int(np.int64((_random_bits(state) * np.uint64(limit)) >> np.uint64(32)))


@inline_kernel
def random_fraction(state: RandomState) -> float:
    """A number strictly between 0 and 1."""
    return (float(_random_bits(state)) + 0.5) / 4294967296.0
