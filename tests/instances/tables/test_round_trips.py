import shutil
import subprocess
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from functools import partial
from itertools import pairwise

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from shopwright import (
    Calendar,
    Fixed,
    InputError,
    Job,
    Machine,
    Material,
    Mode,
    Operation,
    Problem,
    Resource,
    Schedule,
    ScheduledOperation,
    Shift,
    read,
    read_schedule,
    write,
)
from shopwright.instances.bundled import bundled_problems
from shopwright.instances.formats.writing import write_problem
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.tables.template import write_template
from shopwright.instances.tables.xlsx_writing import Heading, SheetWriter, new_workbook
from tests.support.shared import BENCHMARKS, needs_benchmarks

pytestmark = pytest.mark.filterwarnings("ignore::shopwright.InputWarning")

AWKWARD = [
    *("a,b", "a; b", " a", "a ", " ", "a\nb", "a\r\nb", "\t", "\x00\x1f", "\x85", "\ufffe", "a  b"),
    *("007", "1e5", "1.50", "1,234", "1.23E+11", "1:30", "03/04/2027", "TRUE", "#N/A", "none"),
    *("=1+1", "+1", "-1", "@a", "'=1", "''", '="7"', '"a"', '"', '3/4" bolt', "\\", "a", "b"),
    *("_x000D_", "_x005F_", "x005F_", "_x000D__x000A_", "<script>", "&amp;", "$x^$", "job", "é🔩"),
    *("_xA_", "<r>a</r>", "{=1}", "http://example.org", "mailto:a"),
]
names = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8"), min_size=1, max_size=4)
amounts = st.sampled_from([0, 1, 480]) | st.integers(0, 10**15).map(lambda n: Fraction(n, 1000))
times = amounts | st.integers(0, 10**7).map(lambda n: Fraction(n, 1000))
periods = st.lists(st.tuples(times, times).map(sorted), max_size=2)
weeks = st.dictionaries(
    st.sampled_from(["mon", "tue", "sat", "sun"]),
    st.sampled_from([["8:00-12:00", "12:30-16:30"], ["22:00-06:00"], ["06:00-24:00"]]),
    min_size=1,
)
days_off = st.lists(st.dates(date(1800, 1, 1), date(2100, 1, 1)), max_size=2)
sums = st.sampled_from(["makespan + 2*cost", ".5 * late_jobs+cost*1.125", " cost +\ncost"])


@st.composite
def calendars(draw):
    """A shift keeps the plant's hours if there are any, so that it never reaches outside them."""
    start = st.datetimes(datetime(1800, 1, 1), datetime(2100, 1, 1)) | st.just(date(2027, 3, 1))
    own = draw(st.just({}) | st.fixed_dictionaries({"hours": weeks}))
    hours = st.just(own["hours"]) if own else weeks
    shift = st.builds(Shift, hours=hours, holidays=days_off, overtime=periods)
    shifts = draw(st.dictionaries(names, shift, max_size=2))
    unit = draw(st.sampled_from(["second", "minute", "hour"]))
    return Calendar(draw(start), unit=unit, holidays=draw(days_off), shifts=shifts, **own)


def some(choices, least=0):
    return (
        st.lists(st.sampled_from(choices), min_size=least, max_size=3, unique=True)
        if choices
        else st.just([])
    )


def distinct(least=1):
    return st.lists(names, min_size=least, max_size=3, unique=True)


def record(kind, *arguments, **fields):
    return st.fixed_dictionaries({}, optional=fields).map(lambda given: kind(*arguments, **given))


def time_tables(keys):
    return st.dictionaries(keys, st.dictionaries(keys, amounts, max_size=2), max_size=2)


@st.composite
def jobs(draw, name, earlier, machines, resources, materials):
    operations = []
    for step in draw(distinct()):
        places = draw(st.lists(st.sampled_from(machines), min_size=1, max_size=3))
        uses = some(resources).map(lambda used: dict.fromkeys(used, Fraction(1125, 1000)))
        fields = {"setup": amounts, "demand": amounts, "uses": uses, "setup_uses": uses}
        fields |= {"cost": amounts, "needs": st.lists(names, max_size=3)}
        stuff = st.fixed_dictionaries({}, optional=dict.fromkeys(materials, amounts))
        fields |= {"consumes": stuff, "produces": stuff}
        modes = [draw(record(Mode, place, draw(amounts), **fields)) for place in places]
        after = some([operation.id for operation in operations])
        pins = st.builds(Fixed, st.sampled_from(places), times)
        fields = {"after": after, "family": names, "transfer_time": amounts, "fixed": pins}
        fields |= {"earliest_start": times, "latest_start": times, "max_wait": amounts}
        fields |= {"blocking": st.booleans(), "route": names}
        operations.append(draw(record(Operation, step, modes, pausable=st.booleans(), **fields)))
    fields = {
        **dict.fromkeys(("quantity", "transfer_batch"), st.integers(1, 10**12)),
        **dict.fromkeys(("release", "due", "deadline"), times),
        **dict.fromkeys(("tardiness_weight", "earliness_weight"), amounts),
    }
    return draw(record(Job, name, operations, after=some(earlier), **fields))


@st.composite
def resource(draw, name, shifts):
    edges = sorted(draw(st.lists(times, max_size=3)))
    levels = [(start, end, draw(amounts)) for start, end in pairwise(edges)]
    fields = {"skills": distinct(), "tool": st.booleans(), "breaks": periods}
    fields["levels"] = st.permutations(levels)
    if crew := {shift: draw(amounts) for shift in draw(some(shifts))}:
        return draw(record(partial(Resource, crew=crew), name, **fields))
    shift = st.sampled_from([None, *shifts])
    return draw(record(Resource, name, draw(amounts), shift=shift, **fields))


@st.composite
def problems(draw):
    calendar = draw(calendars() | st.none())
    shifts = list(calendar.shifts) if calendar else []
    places, pools, orders = draw(distinct()), draw(distinct(0)), draw(distinct())
    fields = {
        "plant": names.filter(lambda name: name not in places),
        "ready": times,
        "max_load": amounts,
        "batching": st.booleans(),
        "capacity": amounts.filter(lambda capacity: capacity >= 1),
        "changeovers": time_tables(names),
        "initial_family": names,
        "downtime": periods,
        "breaks": periods,
        "shift": st.sampled_from([None, *shifts]),
    }
    machines = [draw(record(Machine, name, **fields)) for name in places]
    transport = draw(time_tables(st.sampled_from(places)))
    if plants := [machine.plant for machine in machines if machine.plant]:
        transport |= draw(time_tables(st.sampled_from(plants)))
    stuff, receipts = draw(distinct(0)), st.lists(st.tuples(times, amounts), max_size=3)
    materials = [draw(record(Material, name, stock=amounts, receipts=receipts)) for name in stuff]
    work = [draw(jobs(name, orders[:at], places, pools, stuff)) for at, name in enumerate(orders)]
    resources = [draw(resource(name, shifts)) for name in pools]
    return draw(
        st.builds(
            Problem,
            st.just(machines),
            st.permutations(work),
            name=names | st.just(""),
            objective=st.lists(
                st.sampled_from(list(OBJECTIVES)) | sums, min_size=1, max_size=3, unique=True
            ),
            resources=st.just(resources),
            materials=st.just(materials),
            transport=st.just(transport),
            changeovers=time_tables(names),
            changeovers_attached=st.booleans(),
            penalty_period=amounts.filter(bool),
            calendar=st.just(calendar),
        )
    )


def awkward_problem():
    """Every awkward name as a job, an operation, a machine and an entry of a list."""
    work = [
        Job(name, [Operation(name, [Mode(name, 1.125)], after=[])], after=AWKWARD[:at], due=at)
        for at, name in enumerate(AWKWARD)
    ]
    return Problem([Machine(name) for name in AWKWARD], work, name="copy")


def through(path, problem):
    write(problem, path)
    return read(path)


@settings(max_examples=30, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(problems())
def test_any_problem_comes_back_from_a_workbook_or_json_unchanged(tmp_path, problem):
    assert through(tmp_path / "copy.json", problem) == problem
    assert through(tmp_path / "copy.xlsx", problem) == problem


@pytest.mark.parametrize("name", bundled_problems())
def test_a_bundled_problem_gives_the_same_json_after_a_workbook(tmp_path, name):
    write(read(name), tmp_path / "before.json")
    write(through(tmp_path / "copy.xlsx", read(name)), tmp_path / "after.json")
    assert (tmp_path / "after.json").read_text() == (tmp_path / "before.json").read_text()


@needs_benchmarks
@pytest.mark.parametrize("path", sorted(BENCHMARKS.glob("made/*.json")), ids=lambda path: path.stem)
def test_a_made_problem_comes_back_from_a_workbook_unchanged(tmp_path, path):
    try:
        problem = read(path)
    except InputError as error:
        if not error.cause.startswith("unknown field"):
            raise
        pytest.skip(f"it has a rule that we lack: {error.cause}")
    assert through(tmp_path / "copy.xlsx", problem) == problem


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_awkward_names_read_back_unchanged(tmp_path, suffix):
    assert through(tmp_path / f"copy.{suffix}", awkward_problem()) == awkward_problem()
    schedule = Schedule([ScheduledOperation(name, name, name, -0.5, 10**18) for name in AWKWARD])
    write(schedule, tmp_path / f"plan.{suffix}")
    assert read_schedule(tmp_path / f"plan.{suffix}") == schedule


def test_no_name_becomes_a_formula_or_a_number(tmp_path):
    write(awkward_problem(), tmp_path / "copy.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "copy.xlsx")["operations"]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert {"=1+1", "<script>", "$x^$", "007", "#N/A"} <= {cell.value for cell in sheet["A"]}
    write(awkward_problem(), tmp_path / "copy.csv")
    assert "\n'=1+1,'=1+1,'=1+1,1.125," in (tmp_path / "copy.csv").read_text(encoding="utf-8")


def test_a_list_too_long_for_a_cell_goes_on_in_further_rows(tmp_path):
    steps = [Operation("make", [Mode("saw", 1)])]
    parts = [Job(f"{number:0>900}", steps) for number in range(40)]
    whole = Job("whole", steps, after=[part.id for part in parts])
    problem = Problem([Machine("saw")], [*parts, whole])
    assert through(tmp_path / "copy.xlsx", problem) == problem


def test_two_escapes_that_share_a_mark_stay_text(tmp_path):
    problem = replace(read("yun-kim-3x3"), name="_x000D_x000A_")
    assert through(tmp_path / "copy.xlsx", problem) == problem


def test_a_cell_that_would_be_cut_short_is_refused(tmp_path):
    path = tmp_path / "long.xlsx"
    with pytest.raises(InputError, match="characters for one cell"), new_workbook(path) as book:
        SheetWriter(book, "sheet", [Heading("text", 10)]).add(["x" * 32_768])
    assert not list(tmp_path.iterdir())


def test_one_table_refuses_by_name_what_it_cannot_hold(tmp_path):
    problem, path = read("zhang-gen-17"), tmp_path / "copy.csv"
    problem = replace(problem, machines=[*problem.machines, Machine("spare", ready=5)])
    with pytest.raises(InputError, match=r"CSV table cannot hold transport, changeovers.*--drop"):
        write(problem, path)
    assert not path.exists()
    lost = write_problem(problem, path, drop_rules=True)
    assert any(rule.startswith("ready (machine ") for rule in lost)
    assert lost[-1] == "a machine without work ('spare')"
    assert read(path).jobs == problem.jobs


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_workbook_saved_again_by_libreoffice_gives_the_same_result(tmp_path):
    calendar = Calendar("2027-03-01", hours={"mon": ["08:00-16:00"]}, holidays=["2027-03-08"])
    dated = replace(read("zhang-gen-17"), calendar=calendar)
    write(replace(awkward_problem(), calendar=calendar), tmp_path / "awkward.xlsx")
    write(dated, tmp_path / "dated.xlsx")
    write(read_schedule("zhang-gen-17"), tmp_path / "plan.xlsx", problem=dated)
    write_template(tmp_path / "template.xlsx", date(2027, 3, 1))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    saved = tmp_path / "saved"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", saved]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, timeout=600)
    for name in ("awkward.xlsx", "dated.xlsx", "template.xlsx"):
        assert read(saved / name) == read(tmp_path / name)
    plan = read_schedule(saved / "plan.xlsx", problem=dated)
    assert plan.operations == read_schedule("zhang-gen-17").operations
