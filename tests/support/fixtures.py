"""The frozen files of format 1."""

from pathlib import Path

FORMAT_1 = Path(__file__).resolve().parents[1] / "fixtures" / "format-1"
HOURS = FORMAT_1.with_name("hours-and-people")
