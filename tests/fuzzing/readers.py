"""Each reader with its valid samples, and what must hold for whatever it accepts."""

import json
from functools import cache, partial

from shopwright import InputError, read, read_schedule, write
from shopwright.instances.formats.documents import problem_from_document, problem_to_document
from shopwright.instances.formats.json_text import format_json, parse_json
from shopwright.instances.shop.indexing import index_problem
from shopwright.studies.comparison.known_values import read_known_values
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.checker import check
from tests.fuzzing.bytewise import damaged
from tests.fuzzing.running import Reader
from tests.fuzzing.structured import mutated_csv, mutated_json, mutated_lines
from tests.fuzzing.workbooks import mutated_archive, mutated_workbook
from tests.support import exports, layouts
from tests.support.fixtures import FORMAT_1

MORE_TEXTS = {
    "fjsplib": [
        layouts.BY_JOB,
        "2 2 1\n2 1 1 5 2 1 0 2 5\n1 1 2 5\n" + "0 2 9\n1 0 1\n9 3 0\n" * 2,
    ],
    "taillard": [layouts.TAILLARD * 2],
    "birgin": ["5 4 2\n0 2\n4 2\n3 1\n2 1\n" + "1 0 4\n2 0 3 1 2\n" * 2 + "1 1 0\n"],
}
PROCESS = FORMAT_1.with_name("process-rules")
TABLES = [
    b"job,operation,machine,time\nshaft,turn,lathe,4\nshaft,slot,mill,3\nshaft,slot,lathe,6.5\n",
    (FORMAT_1 / "problem.csv").read_bytes(),
    b"job,operation,machine,time,route,max_wait,blocking,earliest_start,latest_start\n"
    b"J,a,M,1,,,yes,2,\nJ,b,M,2,x,0,,,\nJ,c,N,3,y,,no,,9\nJ,d,N,4,,1.5,,,\n",
]
EXPORTS = [
    b"Work Order;Opr;Work Center;Run Time (min/pc);Setup Hours;Qty;Due Date;Customer\r\n"
    b"A;20;M1, M2;1,5;0,25;1.200;14.01.2027;Nov\xc3\xa1k\r\nA;10;M1;120/h;;1.250;14.01.2027;\r\n"
    b"B;10;M2;0;0;5 pcs;20270111;Wa\xc5\x82\r\nTotal;;;9;;;;\r\n",
    b"Order,Step,Resource,Duration,Time Unit,Fixed Time,Release Date\n,,,,,h,\n"
    b"7,cut,saw,2,MIN,,1/14/2027 00:00\n7,cut,saw,2,MIN,,\n7,bake,oven,,H,4,\n",
]
BOUNDS = [
    b"path,lower,upper\nfjsp/mk01.fjs,40,40\nmk10,189,\n",
    b"Our values\nproblem,objective,lower,upper,source\nwinch,tardiness,-,9.375,ours\n",
]


@cache
def winch():
    """It uses every field, and has a calendar."""
    return read(FORMAT_1 / "problem.json")


def saved(thing, path, **options):
    write(thing, path, **options)
    return path


def problem_files(suffix, folder):
    problems = [winch(), read(PROCESS / "problem.json")] * 3 + [
        tiny_problem(seed) for seed in range(3)
    ]
    return [saved(problem, folder / f"sample{suffix}").read_bytes() for problem in problems]


def schedule_files(suffix, folder):
    schedule = read_schedule(FORMAT_1 / "schedule.json")
    return [
        saved(schedule, folder / f"sample{suffix}", problem=problem).read_bytes()
        for problem in (winch(), None)
    ]


def export_files(folder):
    return [exports.save_export(folder / "export.xlsx", **exports.EXTRAS).read_bytes()]


def use_problem(problem, _folder):
    try:
        index_problem(problem)
    except InputError as error:
        if "too large to compute exactly" not in error.cause:
            raise
    text = format_json(problem_to_document(problem)).encode().decode()
    assert problem_from_document(parse_json(text)) == problem


def use_table(suffix, problem, folder):
    use_problem(problem, folder)
    try:
        path = saved(problem, folder / f"again{suffix}")
    except InputError:
        return  # a table may decline what it cannot hold, but must not change it
    again = read(path)
    # One CSV table names its machines in the order of its rows.
    assert again == problem if suffix == ".xlsx" else again.jobs == problem.jobs


def use_bounds(rows, _folder):
    assert all(row.lower <= row.upper for row in rows if None not in (row.lower, row.upper))


def use_schedule(schedule, folder):
    verification = check(winch(), schedule)
    json.dumps(verification.to_dict(), allow_nan=False, ensure_ascii=False).encode()
    # The dates that we write never run backwards, so they cannot stand for a row that does.
    problem = winch() if all(row.start <= row.end for row in schedule.operations) else None
    again = read_dated(saved(schedule, folder / "again.json", problem=problem))
    # Another program's times may have more digits than the doubles that we write.
    assert _as_doubles(again) == _as_doubles(schedule)


def _as_doubles(schedule):
    return [
        (r.job, r.operation, r.machine, float(r.start), float(r.end)) for r in schedule.operations
    ]


def read_dated(path):
    return read_schedule(path, problem=winch())


def read_layout(layout, path):
    """Both as a user who names no layout, and as one who does. Either may be refused."""
    try:
        return read(path)
    except InputError:
        return read(path, layout=layout, number=1)


def text_reader(layout):
    texts = [text.encode() for text in (layouts.SAMPLES[layout], *MORE_TEXTS.get(layout, ()))]
    return Reader(".txt", lambda _: texts, mutated_lines, partial(read_layout, layout), use_problem)


READERS = {
    "problem-json": Reader(
        ".json", partial(problem_files, ".json"), mutated_json, read, use_problem
    ),
    "schedule-json": Reader(
        ".json",
        lambda folder: [
            (FORMAT_1 / "schedule.json").read_bytes(),
            *schedule_files(".json", folder),
        ],
        mutated_json,
        read_dated,
        use_schedule,
    ),
    "problem-csv": Reader(".csv", lambda _: TABLES, mutated_csv, read, partial(use_table, ".csv")),
    "schedule-csv": Reader(
        ".csv", partial(schedule_files, ".csv"), mutated_csv, read_dated, use_schedule
    ),
    "problem-xlsx": Reader(
        ".xlsx",
        partial(problem_files, ".xlsx"),
        mutated_workbook,
        read,
        partial(use_table, ".xlsx"),
    ),
    "schedule-xlsx": Reader(
        ".xlsx", partial(schedule_files, ".xlsx"), mutated_workbook, read_dated, use_schedule
    ),
    "export-csv": Reader(".csv", lambda _: EXPORTS, mutated_csv, read, partial(use_table, ".xlsx")),
    "export-xlsx": Reader(".xlsx", export_files, mutated_workbook, read, use_problem),
    "xls": Reader(".xls", lambda _: [exports.XLS.read_bytes()], damaged, read, use_problem),
    "ods": Reader(".ods", lambda _: [exports.ODS.read_bytes()], mutated_archive, read, use_problem),
    "xlsb": Reader(
        ".xlsb", lambda _: [exports.xlsb(exports.FLAT)], mutated_archive, read, use_problem
    ),
    "bounds-csv": Reader(".csv", lambda _: BOUNDS, mutated_csv, read_known_values, use_bounds),
    "psplib": Reader(
        ".mm",
        lambda _: [(PROCESS / "project.mm").read_bytes()],
        mutated_lines,
        partial(read_layout, "psplib"),
        use_problem,
    ),
    **{layout: text_reader(layout) for layout in layouts.SAMPLES},
}
