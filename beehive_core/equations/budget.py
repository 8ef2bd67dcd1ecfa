"""A limit on the work of solving, for a server that runs anybody's text.

Work is counted in units of `Program.cost`, each of which takes about 4 ns. So a text gets the same
answer however busy the server is.
"""

from dataclasses import dataclass

from .errors import OverBudgetError

# One integration of a hive may take this share of a budget. Then a few slow hives fail alone, and
# do not take their whole scan with them.
_SHARE_OF_ONE_INTEGRATION = 0.125
# Some processors are dozens of times slower with subnormal numbers, which no count can foresee.
# Work that takes longer than this for each unit is charged by its CPU time.
_MOST_SECONDS_PER_UNIT = 20e-9


@dataclass
class Budget:
    """The work that one or several calls may do together.

    Load the kernel first, or the time that takes is charged too.
    """

    limit: float
    spent: float = 0.0

    def spend(self, work: float, *, cpu_seconds: float) -> None:
        self.spent += max(work, cpu_seconds / _MOST_SECONDS_PER_UNIT)
        if self.spent > self.limit:
            raise OverBudgetError

    def most_steps(self, step_cost: int) -> float:
        """Return the steps that one integration of a hive may try."""
        return float(int(_SHARE_OF_ONE_INTEGRATION * self.limit / step_cost))
