"""Indices are unsigned in records, but Numba makes a float of one that meets a signed number."""

from typing import SupportsIndex

import numpy as np

from .compiling import inline_kernel


@inline_kernel
def signed(index: SupportsIndex) -> int:
    return int(np.int64(index))


@inline_kernel
def unsigned(number: int) -> int:
    return np.uint32(number)  # type: ignore[return-value]
