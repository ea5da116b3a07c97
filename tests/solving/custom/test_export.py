from dataclasses import replace
from fractions import Fraction

import highspy
import pytest
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model

from shopwright import InputError, Machine, read
from shopwright.solving.custom.export import MODEL_SUFFIXES, export
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.commands import refusal, shopwright
from tests.support.parts import job, shop_with, step
from tests.support.process_cases import CASES


def optimum_of(path):
    """As the solver itself reads the file. None if it has no solution."""
    if path.suffix in (".lp", ".mps"):
        highs = highspy.Highs()
        highs.silent()
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.setOptionValue("mip_rel_gap", 0)
        highs.run()
        status = highs.getModelStatus().name
        assert status in ("kOptimal", "kInfeasible")
        return highs.getObjectiveValue() if status == "kOptimal" else None
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    if path.suffix == ".pb":
        text = str(cp_model_pb2.CpModelProto.FromString(path.read_bytes()))
    else:
        text = path.read_text(encoding="utf-8")
    assert model.proto.parse_text_format(text)
    solver.parameters.num_workers = 1
    solver.parameters.absolute_gap_limit = 0
    return solver.objective_value if solver.solve(model) == cp_model.OPTIMAL else None


@pytest.mark.parametrize("suffix", MODEL_SUFFIXES)
@pytest.mark.parametrize("seed", [*range(200, 207), *range(208, 212)])
def test_a_solver_finds_the_same_optimum_in_the_file(seed, suffix, tmp_path):
    problem = tiny_problem(seed)
    truth = brute_force(problem)
    export(problem, path := tmp_path / f"model{suffix}")
    assert optimum_of(path) == (truth and pytest.approx(float(truth[0]), abs=1e-5))


@pytest.mark.parametrize("suffix", MODEL_SUFFIXES)
def test_a_papers_problem_keeps_its_optimum(suffix, tmp_path):
    assert export(read("zhang-gen-10"), path := tmp_path / f"model{suffix}") == ()
    assert optimum_of(path) == pytest.approx(974)


@pytest.mark.parametrize("suffix", MODEL_SUFFIXES)
@pytest.mark.parametrize("name", CASES)
def test_the_process_rules_are_in_the_file(name, suffix, tmp_path):
    problem, optimum = CASES[name]
    export(problem, path := tmp_path / f"model{suffix}")
    assert optimum_of(path) == pytest.approx(optimum)


@pytest.mark.parametrize("suffix", [".lp", ".pbtxt"])
@pytest.mark.parametrize(("machine", "name"), [("M", "skipped"), ("skipped", "skipped_")])
def test_not_running_an_operation_has_a_name(machine, name, suffix, tmp_path):
    routed = job("J", step("a", machine, route="x"), step("b", machine, route="y"))
    export(shop_with(routed, machines=[Machine(machine)]), path := tmp_path / f"model{suffix}")
    assert f"assign(J,a,{name})" in path.read_text()


@pytest.mark.parametrize("suffix", MODEL_SUFFIXES)
def test_any_names_can_be_exported_and_stay_apart(suffix, tmp_path):
    names = [
        "a b",
        "a_b",
        "a-b",
        "a_b.2",
        "Größe",
        "齿轮",
        "1e5 <= *\\ :",
        "x" * 300,
        "x" * 301,
        '"',
    ]
    jobs = [job(name, step(name, "lathe #1", Fraction(1, 2))) for name in names]
    problem = shop_with(*jobs, machines=[Machine("lathe #1")], name="end\\")
    export(problem, path := tmp_path / f"model{suffix}")
    assert optimum_of(path) == pytest.approx(5)
    if suffix in (".lp", ".mps"):
        text = path.read_text(encoding="ascii")
        assert "start(a_b,a_b)" in text
        assert max(map(len, text.split())) <= 255


def test_only_the_first_objective_is_exported_and_a_note_says_so(tmp_path):
    problem = replace(read("yun-kim-3x3"), objective=["flow_time", "makespan"])
    (note,) = export(problem, tmp_path / "model.lp")
    assert "flow_time; it leaves out makespan" in note
    assert export(problem, tmp_path / "model.lp", objective="makespan") == ()
    assert optimum_of(tmp_path / "model.lp") == pytest.approx(89)


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"model\.doc: unknown extension"):
        export(shop_with(), tmp_path / "model.doc")
    assert list(tmp_path.iterdir()) == []


def test_the_command_writes_the_file_or_says_why_not(tmp_path):
    finished = shopwright("export", "yun-kim-3x3", tmp_path / "model.lp")
    assert (finished.returncode, finished.stdout) == (0, f"Wrote {tmp_path / 'model.lp'}\n")
    assert "leaves out flow_time, tardiness" in finished.stderr
    assert optimum_of(tmp_path / "model.lp") == pytest.approx(89)
    assert "cannot be written" in refusal(shopwright("export", "yun-kim-3x3", tmp_path / "no/m.lp"))
