"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import is_jitted, register_jitable

from .kernel_cache import has_machine_code, keep_machine_code

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile a function that releases the GIL and makes no arrays.

    Without reference counts, handing a tuple of arrays to another kernel costs nothing. With them
    it costs an atomic update for each array, on memory that all threads share.
    """
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if is_jitted(dispatcher):
        keep_machine_code(dispatcher)
    return cast(Function, dispatcher)


def inline_kernel(function: Function) -> Function:
    """A helper that is merged into the kernels that call it. Called from Python, it is Python.

    It gets no entry point of its own, which would take longer to compile than its body.
    """
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def is_cached(function: Any) -> bool:
    """Whether calling this kernel will find machine code, rather than have to compile it."""
    return not is_jitted(function) or bool(function.signatures) or has_machine_code(function)
