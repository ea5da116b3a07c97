import pytest

from shopwright import InputError
from shopwright.instances.formats.layouts import LAYOUTS
from tests.fuzzing import running
from tests.fuzzing.readers import READERS
from tests.fuzzing.running import accepts, trial


@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file_gives_what_it_holds_or_a_clear_error(name, tmp_path):
    reader = READERS[name]
    samples = reader.samples(tmp_path)
    for sample in samples:
        (path := tmp_path / f"whole{reader.suffix}").write_bytes(sample)
        assert accepts(reader, path)
    count = {".xlsx": 40, ".xls": 15, ".xlsb": 15, ".ods": 15}.get(reader.suffix, 150)
    trials = [trial(reader, samples, seed, tmp_path) for seed in range(count)]
    assert [outcome.fault for outcome in trials if outcome.fault] == []
    assert {outcome.accepted for outcome in trials} == {True, False}


def test_every_text_layout_is_fuzzed():
    assert set(LAYOUTS) - set(READERS) == {"json"}


def crashes(path):
    raise KeyError(path)


def names_no_file(path):
    raise InputError("wrong")


def never_ends(path):
    while True:
        path.exists()


@pytest.mark.parametrize(
    ("read", "fault"),
    [(crashes, "KeyError"), (names_no_file, "the file is not named"), (never_ends, "no answer")],
)
def test_the_fuzzer_notices_a_faulty_reader(read, fault, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "HANG_CPU_SECONDS", 0.3)
    reader = READERS["fjsplib"]._replace(read=read)
    assert fault in trial(reader, [b"1 1\n"], 0, tmp_path).fault
