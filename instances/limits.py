"""How large an input may be. Readers count before they build, so that a refusal is cheap."""

from typing import NamedTuple

from .errors import InputError


class Limit(NamedTuple):
    most: int
    what: str

    def require(self, count: int, place: str = "") -> None:
        """Refuse a count above the limit. It may be a count so far, so it is not quoted."""
        if count > self.most:
            raise InputError(f"too many {self.what}; the limit is {self.most:,}", place)


# Files
FILE_BYTES = Limit(128_000_000, "bytes in the file")
UNPACKED_BYTES = Limit(512_000_000, "bytes in the unpacked workbook")
ROWS = Limit(2_000_000, "rows")
SHEETS = Limit(1_000, "sheets")
LINES = Limit(ROWS.most, "lines")
VALUES = Limit(8_000_000, "values in the file")
JSON_CONTAINERS = Limit(3_000_000, "lists and objects")
NESTING = Limit(32, "levels of nested brackets")

# Problems, from a file or from Python
OPERATIONS = Limit(500_000, "operations")
MODES = Limit(2_000_000, "modes")
MACHINES = Limit(10_000, "machines")
RESOURCES = Limit(10_000, "resources")
MATERIALS = Limit(100_000, "materials")
ROUTES = Limit(100, "routes in a job")
ARCS = Limit(2_000_000, "precedence arcs")
ROUTE_ARCS = Limit(2_000_000, "operations and arcs over all routes")
TABLE_ENTRIES = Limit(2_000_000, "changeover, transport, downtime and receipt entries")
NAME_LENGTH = Limit(1_000, "characters in a name")
DIGITS = Limit(200, "digits in a number")
LARGEST_NUMBER = 10**12
