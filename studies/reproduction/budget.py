"""How much of each paper's experiment is run."""

from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Seeds for each row of a table, by what its runs cost, and the limits of a run.

    The papers' own numbers of runs would take hours. These fit two cores for a few minutes.
    """

    short_runs: int = 30
    medium_runs: int = 10
    few_runs: int = 2
    long_runs: int = 1
    front_trials: int = 3
    design_seeds: int = 5

    # For the default method, on one core.
    seconds: float | None = 5
    iterations: int | None = None

    # In place of the papers' own, if given.
    generations: int | None = None
    problems_per_table: int | None = None

    @property
    def is_quick(self) -> bool:
        return self.generations is not None

    def with_seeds(self, seeds: int) -> "Budget":
        return replace(
            self,
            short_runs=seeds,
            medium_runs=seeds,
            few_runs=seeds,
            long_runs=seeds,
            front_trials=seeds,
            design_seeds=seeds,
        )


FULL = Budget()
QUICK = Budget(seconds=None, iterations=4, generations=2, problems_per_table=1).with_seeds(1)
