from shopwright import Progress
from shopwright.cli.live import ProgressLog


def logged(moments):
    lines = []
    log = ProgressLog(lines.append)
    for seconds, value, activity in moments:
        log(Progress(seconds, {"makespan": value} if value else {}, {"makespan": 50}, activity))
    return [line.strip() for line in lines]


def test_compiling_and_the_first_schedule_are_told_at_once_and_only_once():
    moments = [(0, None, ""), *[(0, None, "compiling")] * 3, (0.1, 100, ""), (0.2, 99, "")]
    assert logged(moments) == [
        "0.0 s  no schedule yet  makespan bound 50",
        "0.0 s  compiling the search, on the first run only ...",
        "0.1 s  makespan 100  bound 50  gap 50.00%",
    ]


def test_an_hour_of_steady_news_makes_a_short_log():
    assert 20 < len(logged((tick / 10, 100_000 - tick, "") for tick in range(36_000))) < 100


def test_a_run_without_news_still_shows_signs_of_life():
    assert len(logged((second, 100, "") for second in range(100))) == 4
