"""The Seasons preview: its cost against the latest release's, and how close its estimate comes."""

import random
import time
from functools import partial
from typing import Any
from urllib.parse import urlencode

from app.compute.computation import PREVIEW_SIZE
from beehive_core.params import constants
from tests.estimates import LEAST_CLOSE_VALUES, LEAST_EQUAL_FATES, agreement, random_settings
from tests.student import Student

from .classroom import cpu_seconds, fetch_map
from .release import both
from .report import ROUNDS, compare, finish, heading, row, seconds

SETTINGS = 30
MAPS_IN_A_ROUND = 8


def near_the_defaults(rng: random.Random) -> str:
    """Return the query of a Seasons map that no cache has seen."""
    return f"tab=seasons&u_q={rng.uniform(0.9, 1.1):.9f}"


def cpu_ms_for_each(server: Any, queries: list[str]) -> float:
    student, before = Student(server.port), cpu_seconds(server)
    for query in queries:
        fetch_map(student, query, PREVIEW_SIZE)
    return 1e3 * (cpu_seconds(server) - before) / len(queries)


def compare_cost(servers: Any, name: str, queries_by_round: list[list[str]]) -> None:
    costs = [[cpu_ms_for_each(x, queries) for x in servers] for queries in queries_by_round]
    old, new = (list(each) for each in zip(*costs, strict=True))
    compare(f"Server CPU for a preview, {name}", old, new, "ms", high=1 / 3)


def beside_a_full_grid(server: Any, rng: random.Random) -> None:
    student, presser = Student(server.port), Student(server.port)

    def preview_ms() -> float:
        return 1e3 * seconds(partial(fetch_map, student, near_the_defaults(rng), PREVIEW_SIZE))

    alone = [preview_ms() for _ in range(2 * ROUNDS)]
    presser.press("tab=seasons&years=20", 1001)
    beside = []
    for _ in range(2 * ROUNDS):
        time.sleep(0.5)
        beside.append(preview_ms())
        assert "fraction" in presser.poll(), "the full grid has ended too soon"
    presser.cancel()
    row("The wait for a preview", alone, "ms")
    row("  while a full grid runs", beside, "ms")
    row("  ratio", [b / a for a, b in zip(alone, beside, strict=True)], "×")


def main() -> None:
    heading("Seasons previews")
    rng = random.Random(1)
    settings = random_settings(SETTINGS)
    shares = [agreement(params, seasons) for params, seasons in settings]
    for layer in shares[0]:
        least = LEAST_EQUAL_FATES if layer == "fate" else LEAST_CLOSE_VALUES
        percentages = [100 * each[layer] for each in shares]
        row(f"Cells that agree with a full grid's: {layer}", percentages, "%")
        row(f"  in the worst of {SETTINGS} settings", min(percentages), "%", low=100 * least)

    usual = [[near_the_defaults(rng) for _ in range(MAPS_IN_A_ROUND)] for _ in range(ROUNDS)]
    links = [
        urlencode({"tab": "seasons", **constants(params), **vars(seasons)})
        for params, seasons in settings
    ]
    with both() as servers:
        compare_cost(servers, "near the defaults", usual)
        compare_cost(servers, "at random settings", [links[i::ROUNDS] for i in range(ROUNDS)])
        beside_a_full_grid(servers[1], rng)
    finish()


if __name__ == "__main__":
    main()
