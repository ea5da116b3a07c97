"""Readers' notes, as the command shows them."""

import warnings
from typing import Any

from ..instances.tables.notes import InputWarning
from .console import remark


def show_notes() -> None:
    """They go to standard error, so that `--json` output stays one document."""
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if issubclass(category, InputWarning):
            remark(f"Note: {message}")
        else:
            show_other(message, category, *where, **more)

    warnings.showwarning = show
    warnings.simplefilter("default", InputWarning)
