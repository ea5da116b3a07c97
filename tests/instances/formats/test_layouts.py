from fractions import Fraction

import pytest

from shopwright.instances.graphs import routing_graph
from shopwright.instances.shop.indexing import index_problem
from tests.support.layouts import BY_JOB, FJSPLIB, FLEXIBLE, OR_LIBRARY, SAMPLES, TAILLARD

FLEXIBLE_ROUTES = {
    "J1": {"O1": {"M1": 5, "M3": 7}, "O2": {"M2": 4}},
    "J2": {"O1": {"M1": 6, "M2": 8}},
}
CLASSIC_ROUTES = {
    "J1": {"O1": {"M1": 5}, "O2": {"M2": 7}},
    "J2": {"O1": {"M2": 4}, "O2": {"M1": 6}},
}


def routes(problem):
    return {
        job.id: {op.id: {mode.machine: mode.time for mode in op.modes} for op in job.operations}
        for job in problem.jobs
    }


@pytest.mark.parametrize("layout", SAMPLES)
def test_each_layout_is_told_by_its_content_and_numbered_from_one(read_from, layout):
    problem = read_from(SAMPLES[layout])
    assert routes(problem) == (FLEXIBLE_ROUTES if layout in FLEXIBLE else CLASSIC_ROUTES)
    assert list(routing_graph(problem.jobs[0]).edges) == [("O1", "O2")]
    assert problem.name == "shop"
    assert problem == read_from(SAMPLES[layout], layout=layout)


@pytest.mark.parametrize("layout", SAMPLES)
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\t").replace("\n", " \n\n"),
        lambda text: text.replace(" ", "\N{NO-BREAK SPACE}").rstrip(),
        lambda text: f"A shop of ours\n+++++\n{text}# the end\n\x1a",
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
    ],
)
def test_the_way_a_file_is_saved_changes_nothing(read_from, layout, saved):
    assert read_from(saved(SAMPLES[layout])) == read_from(SAMPLES[layout])


def test_unused_machines_zero_times_and_decimals_are_kept(read_from):
    problem = read_from("1 4 1,0\n2 1 1 0 1 2 0.1\n")
    assert [machine.id for machine in problem.machines] == ["M1", "M2", "M3", "M4"]
    assert routes(problem) == {"J1": {"O1": {"M1": 0}, "O2": {"M2": Fraction(1, 10)}}}


def test_a_file_with_two_readings_names_the_flags_that_settle_it(read_from, refusal):
    text = "1 3\n1 2 1 2 2 9\n"
    assert "--layout fjsplib or --layout or-library" in refusal(text)
    assert routes(read_from(text, layout="fjsplib")) == {"J1": {"O1": {"M1": 2, "M2": 9}}}
    assert len(read_from(text, layout="or-library").jobs[0].operations) == 3


def test_the_first_machine_must_be_named_where_it_decides_the_changeovers(read_from, refusal):
    text = "2 2 1\n1 1 1 5\n1 1 1 5\n0 3\n3 0\n0 9\n9 0\n"
    assert "--layout fjsplib or --layout fjsplib-zero" in refusal(text)
    assert read_from(text, layout="fjsplib").machines[0].changeovers["J1"] == {"J2": 3}
    assert read_from(text, layout="fjsplib-zero").machines[1].changeovers["J1"] == {"J2": 9}


def test_a_short_or_library_job_is_read_only_on_request(read_from, refusal):
    text = "2 2\n0 5 1 7\n1 4\n"
    assert refusal(text).startswith("line 3: the job has 1 operations for 2 machines; if that")
    assert routes(read_from(text, layout="or-library"))["J2"] == {"O1": {"M2": 4}}


def test_number_picks_one_of_several_problems(read_from, refusal):
    text = TAILLARD + TAILLARD.replace("5 7", "50 7")
    assert refusal(text) == "holds 2 problems; pick one with --number 1 to 2"
    second = read_from(text, number=2)
    assert (second.name, routes(second)["J1"]["O1"]) == ("shop-2", {"M1": 50})
    assert routes(read_from(text, number=1)) == CLASSIC_ROUTES
    assert "the file holds 2" in refusal(text, number=3)
    assert "from 1 up" in refusal(text, number=0)
    assert "the file holds one" in refusal(FJSPLIB, number=2)


def test_a_misspelt_layout_gets_the_nearest(refusal):
    assert "did you mean 'or-library'?" in refusal(OR_LIBRARY, layout="orlibrary")


def test_birgins_jobs_are_the_connected_parts_of_the_graph(read_from):
    problem = read_from("5 3 1\n0 2\n4 2\n3 1\n" + "".join(f"1 0 {t}\n" for t in range(10, 15)))
    times = [[op.modes[0].time for op in job.operations] for job in problem.jobs]
    assert times == [[10, 12, 14], [11, 13]]
    arcs = [set(routing_graph(job).edges) for job in problem.jobs]
    assert arcs == [{("O1", "O2"), ("O3", "O2")}, {("O2", "O1")}]


def test_changeovers_by_job_have_the_earlier_job_as_the_row(read_from):
    problem = read_from(BY_JOB)
    assert [op.family for job in problem.jobs for op in job.operations] == ["J1", "J1", "J2"]
    assert [machine.changeovers for machine in problem.machines] == [
        {"J1": {"J2": 2}, "J2": {"J1": 3}},
        {"J1": {"J2": 6}, "J2": {"J1": 7}},
        {},
    ]
    assert not problem.changeovers_attached


def test_a_job_that_returns_to_a_machine_keeps_its_own_changeover(read_from):
    assert read_from("1 1 1\n2 1 1 5 1 1 5\n7\n").machines[0].changeovers == {"J1": {"J1": 7}}


def test_marks_for_pairs_that_cannot_meet_do_not_reach_the_horizon(read_from):
    matrices = "x 2 x\nx x x\nx x x\n" + "x x x\nx x 3\nx 4 x\n"
    text = "2 2 1\n2 1 1 5 2 1 5 2 5\n1 1 2 5\n" + matrices.replace("x", "1000000")
    problem = read_from(text)
    assert [machine.changeovers for machine in problem.machines] == [
        {"J1/O1": {"J1/O2": 2}},
        {"J1/O2": {"J2/O1": 3}, "J2/O1": {"J1/O2": 4}},
    ]
    assert index_problem(problem).horizon == 15 + 4 + 3


def test_operations_of_duration_zero_can_meet_in_either_order(read_from):
    table = read_from("1 1 1\n2 1 1 0 1 1 0\n9 1\n2 9\n").machines[0].changeovers
    assert table == {"J1/O1": {"J1/O2": 1}, "J1/O2": {"J1/O1": 2}}


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("", "the file is empty"),
        ("job,operation\nshaft,turn\n", "not a problem"),
        ("2000000000 5\n1 1 1 5\n", "line 1, number 1: the number of jobs must be from 1 to"),
        ("1 2000000000\n1 1 1 5\n", "line 1, number 2: the number of machines must be from 1"),
        ("500000 5\n1 1 1 5\n", "line 2: the file ends here, but job 2 of 500000"),
        ("1 5\n2000000000 1 1 5\n", "line 2, number 1: the number of operations must be"),
        ("2000000000\n3\n1\n", "line 1, number 1: the number of jobs must be"),
        ("3 2000000000 3\n0 1\n", "line 1, number 2: the number of arcs must be"),
        (TAILLARD.replace("2 2 99", "2 2000000000 99"), "line 2, number 2: the number of mach"),
        ("9" * 5000 + " 2\n", "line 1, number 1: the number of jobs must be"),
        (FJSPLIB.replace("2 8", "2 8 1"), "line 3: one number too many for job 2 of 2: '1'"),
        (FJSPLIB.replace("2 8", "2"), "line 3: the line ends too early: a time is missing"),
        (FJSPLIB.replace("2 8", "2 -8"), "line 3, number 6: a time: must not be negative"),
        (FJSPLIB.replace("2 8", "2 nan"), "line 3, number 6: expected a time, found 'nan'"),
        (FJSPLIB.replace("2 8", "2 1e30"), "line 3, number 6: a time: 1E+30 is too large"),
        (FJSPLIB.replace("2 8", "2 8,5"), "line 3, number 6: expected a time, found '8,5'"),
        (FJSPLIB.replace("2 8", "4 8"), "line 3, number 5: a machine must be from 1 to 3"),
        (FJSPLIB.replace("2 8", "0 8"), "line 3, number 5: a machine must be from 1 to 3"),
        (FJSPLIB.replace("2 8", "1.5 8"), "line 3, number 5: a machine must be a whole number"),
        (FJSPLIB.replace("2 8", "1 8"), "line 3: an operation lists machine 1 twice"),
        (FJSPLIB.replace("1 2 1 6 2 8", "1 0"), "line 3, number 2: an operation's number of modes"),
        (FJSPLIB.replace("1.67", "x"), "line 1: expected the mean number of modes"),
        (FJSPLIB + "1 1 1 5\n", "line 4: the header declares 2 jobs, so the file should end"),
        (BY_JOB.removesuffix("9 9\n"), "line 8: the file ends here, but M3's changeover row 2"),
        (BY_JOB + "1 1\n", "line 10: the file should end after"),
        (FLEXIBLE["fjsplib-zero"].replace("1 8", "3 8"), "line 3, number 5: a machine must be fr"),
        (OR_LIBRARY.replace("0 5", "2 5"), "line 3, number 1: a machine must be from 0 to 1"),
        (OR_LIBRARY + "0 1 1 1\n", "line 5: the file should end after the 2 jobs"),
        (TAILLARD.replace("\nMachines", ""), "line 6: expected the line 'Machines', found '1 2'"),
        (TAILLARD.replace("4 6", "4"), "line 5: the line ends too early"),
        (FLEXIBLE["matrix"].replace("0 4 0", "0 0 0"), "line 5: no machine can run this"),
        (FLEXIBLE["birgin"].replace("\n0 1", "\n0 3"), "line 2, number 2: an operation must be"),
        ("2 2 1\n0 1\n1 0\n1 0 5\n1 0 5\n", "line 3: this arc closes a cycle of operations: '0 ->"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_is_named_with_its_line(refusal, text, start):
    assert refusal(text).startswith(start)


@pytest.mark.parametrize("text", [*SAMPLES.values(), BY_JOB])
def test_a_file_cut_off_at_any_number_is_refused(refusal, text):
    for end in (index for index, sign in enumerate(text.rstrip()) if sign in " \n"):
        # Without any of its matrices, a file with changeovers is a whole problem too.
        if (text, text[: end + 1]) != (BY_JOB, FJSPLIB):
            assert refusal(text[:end])
