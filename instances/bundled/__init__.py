"""The problems and schedules that the four papers print."""

from pathlib import Path


def bundled_problems() -> dict[str, Path]:
    return _files_in("problems")


def bundled_schedules() -> dict[str, Path]:
    return _files_in("schedules")


def _files_in(folder: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted((Path(__file__).parent / folder).glob("*.json"))}
