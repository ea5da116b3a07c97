"""Readers' notes, as the command shows them."""

import logging
import warnings
from typing import Any

from ..instances.errors import InputWarning
from ..instances.tables.notes import HEADINGS_LOG
from .console import remark


class _Remarks(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        remark(record.getMessage())


def show_notes() -> None:
    """They go to standard error, so that `--json` output stays one document."""
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if issubclass(category, InputWarning):
            remark(f"Note: {message}")
        else:
            show_other(message, category, *where, **more)

    HEADINGS_LOG.handlers, HEADINGS_LOG.propagate = [_Remarks()], False
    HEADINGS_LOG.setLevel(logging.INFO)
    warnings.showwarning = show
    warnings.simplefilter("default", InputWarning)
