"""Users' names in cells: they stay text, and read back unchanged."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_text(name: str) -> str:
    """The name, behind an apostrophe if a spreadsheet would otherwise run it as a formula."""
    return f"'{name}" if name.lstrip("'").startswith(_FORMULA_STARTS) else name
