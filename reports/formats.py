"""The file extensions that results can be written with."""

from collections.abc import Collection
from pathlib import Path

from ..instances.errors import InputError
from ..instances.files import FilePath

CHART_SUFFIXES = (".png", ".svg", ".pdf")
FRONT_SUFFIXES = (".json", *CHART_SUFFIXES)
RESULT_SUFFIXES = (".json", ".csv", ".xlsx", ".html", *CHART_SUFFIXES)


def suffix_among(path: FilePath, suffixes: Collection[str]) -> str:
    """The file's extension in lower case, which must be one of `suffixes`."""
    suffix = Path(path).suffix.lower()
    if suffix not in suffixes:
        cause = f"cannot be written as {suffix}" if suffix else "has no extension to name a format"
        raise InputError(f"{cause}; choose from {', '.join(suffixes)}", file=str(path))
    return suffix
