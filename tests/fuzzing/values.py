"""Values at the edges of what a field may hold, and just beyond."""

NUMBERS = [
    *(
        "0",
        "1",
        "2",
        "3",
        "7",
        "-1",
        "-0",
        "-0.0",
        "0.5",
        "0.001",
        "0.0005",
        "2.000",
        "1e3",
        "1E-3",
    ),
    *("1000000000000", "1000000000001", "999999999999.999", "2147483648", "2000000000", "500000"),
    *("9007199254740993", "9223372036854775808", "1e18", "1e30", "1e-30", "1e400", "0e999999999"),
    *("1e999999999", "1e-999999999", "1e9999999999999999999", "9" * 5000, "1." + "0" * 5000 + "1"),
    *("NaN", "Infinity", "-Infinity", "0.30000000000000004", "5000000", "70000000"),
]
DATES = [
    *("2027-03-01", "2027-03-03 12:30", "2027-03-06T05:59:59.999999", "2026-01-01", "2027-02-30"),
    *("0001-01-01", "0001-01-01 00:00", "9999-12-31", "9999-12-31 23:59:59.999999", "0000-00-00"),
    *("2027-03-01 24:00", "2027-03-01T08:00+01:00", "2027-03-01T08:00Z", "01/03/2027", "08:00"),
    *("00:00-24:00", "23:59-00:00", "08:00-08:00", "24:00-24:00", "22:00-23:00", "99:00-08:00"),
]
WORDS = [
    *("", " ", "x", "true", "null", "second", "minute", "sun", "makespan", "tardiness", "unknown"),
    *("²", "٣", "1,5", "1_0", "1/3", "0x10", "\x00", "\x1b[2J", "a\nb", "a\rb", "\u2028", "\ufeff"),
    *("=1+1", "'", '"', "a, b", "a;b", "#N/A", "_x0041_", "<&>", "{", "]", "😀", "\ufffe", " a "),
    *("x" * 1000, "x" * 1001, "Times", "Machines", "shopwright-problem/2"),
]


def any_text(random):
    return random.choice(random.choice([NUMBERS, NUMBERS, DATES, WORDS]))


def rearrange(random, items):
    """Drop, repeat or move one of a list's items, in place."""
    if not items:
        return
    place = random.randrange(len(items))
    item = items[place] if random.random() < 0.33 else items.pop(place)
    if random.random() < 0.67:
        items.insert(random.randint(0, len(items)), item)
