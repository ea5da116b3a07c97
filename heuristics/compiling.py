"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import is_jitted, register_jitable

from .helper_compiling import HelperCompiler
from .kernel_cache import keep_machine_code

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


def helper(function: Function, *, inline: bool = False) -> Function:
    """A part of the kernels that call it, with no entry point. Called from Python, it is Python."""
    register = register_jitable(forceinline=inline, pipeline_class=HelperCompiler, **_OPTIONS)
    return cast(Function, register(function))


def inline_kernel(function: Function) -> Function:
    """A small `helper`, which is merged into its callers."""
    return helper(function, inline=True)
