"""One message and an exit code for each kind of failure."""

import os
import sys
import tempfile
import time
import traceback
from contextlib import suppress
from pathlib import Path

from ..instances.errors import InputError, SolverError
from .console import ExitCode, remark


def report_failure(error: Exception) -> ExitCode:
    if isinstance(error, InputError):
        remark(f"Error: {error}")
        return ExitCode.BAD_INPUT
    if isinstance(error, SolverError):
        remark(f"Error: {error}{_saved_evidence(error)}")
    elif isinstance(error, MemoryError):
        remark("Error: out of memory; try fewer --workers, or --method memetic")
    else:
        # Python's own exit code for this is 1, which a script would read as "the answer is no".
        remark("".join(traceback.format_exception(error)) + "Error: this is a fault in Shopwright")
    return ExitCode.FAULT


def _saved_evidence(error: SolverError) -> str:
    from ..instances.files import write_text
    from ..instances.formats.documents import to_plain
    from ..instances.formats.json_text import format_json
    from ..runs.result import ContradictionError

    if not isinstance(error, ContradictionError):
        return ""
    arguments = [os.fsencode(word).decode(errors="replace") for word in sys.argv[1:]]
    text = format_json(to_plain({"error": str(error), "arguments": arguments, **error.evidence}))
    name = f"shopwright-evidence-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.json"
    for folder in (Path(), Path(tempfile.gettempdir())):
        with suppress(InputError):
            write_text(folder / name, text)
            return f"\nThe evidence is saved in {folder / name}"
    return "\nThe evidence could not be saved: no folder is writable"
