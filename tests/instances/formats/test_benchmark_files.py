from dataclasses import replace

import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.formats.reading import read
from shopwright.instances.shop.indexing import index_problem
from shopwright.solving.solve import solve
from tests.support.shared import BENCHMARKS, needs_benchmarks

pytestmark = needs_benchmarks


def nameless(path, **options):
    return replace(read(BENCHMARKS / path, **options), name="")


@pytest.mark.parametrize("folder", ["fjsp", "jsp", "dag", "sdst"])
def test_every_published_file_reads_without_a_flag(folder):
    paths = [path for path in (BENCHMARKS / folder).rglob("*") if path.is_file()]
    assert paths
    for path in paths:
        problem = read(path)
        lines = (line for line in path.read_text().splitlines() if line[:1] not in ("", "#"))
        operations = sum(len(job.operations) for job in problem.jobs)
        assert int(next(lines).split()[0]) == (operations if folder == "dag" else len(problem.jobs))


def test_the_corrupt_file_is_refused_at_its_last_line():
    with pytest.raises(InputError, match=r"HurinkEdata63\.fjs: line 11: one number too many"):
        read(BENCHMARKS / "variants/fjsp_corrupt/HurinkEdata63.fjs")


@pytest.mark.parametrize(
    ("variant", "original"),
    [
        ("fjsp_zero_based/mk01.txt", "brandimarte/mk01.fjs"),
        ("fjsp_zero_based/k1.txt", "kacem/kacem1.fjs"),
        ("fjsp_original_crlf/BrandimarteMk1.fjs", "brandimarte/mk01.fjs"),
    ],
)
def test_two_copies_of_a_problem_read_the_same(variant, original):
    assert nameless(f"variants/{variant}") == nameless(f"fjsp/{original}")


@pytest.mark.parametrize("number", range(1, 6))
def test_taillards_own_file_agrees_with_the_or_library_copies(number):
    picked = nameless("variants/tai015_15.txt", number=number)
    assert picked == nameless(f"jsp/taillard/ta{number:02}")


def test_the_fattahi_marks_stay_out_of_every_horizon():
    horizons = [index_problem(read(p)).horizon for p in (BENCHMARKS / "sdst/fattahi").iterdir()]
    assert max(horizons) < 1_000_000


@pytest.mark.parametrize(
    ("path", "optimum"),
    [
        ("dag/yfjs/YFJS08", 353),
        ("dag/dafjs/DAFJS04", 606),
        ("sdst/fattahi/Fattahi_setup_01.fjs", 70),
        ("sdst/fattahi/Fattahi_setup_05.fjs", 126),
        ("sdst/fattahi/Fattahi_setup_10.fjs", 541),
        ("sdst/fattahi/Fattahi_setup_12.fjs", 468),
        ("variants/fjsp_matrix/kacem8x8_180.txt", 14),
    ],
)
def test_the_published_optimum_comes_out(path, optimum):
    result = solve(read(BENCHMARKS / path), method="cp", time_limit=300)
    assert (result.status, result.objectives) == ("optimal", {"makespan": optimum})
