"""Draw hives in proportion to their weights, each in constant time, by Walker's alias method.

Every hive has a slot, and all slots are equally likely. A light hive fills only part of its slot,
and the rest goes to a heavy hive, its alias.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.solver.compiled import inline


class AliasTable(NamedTuple):
    """The slots that the breeding kernel draws from. It refills them in each generation."""

    own_share: Array  # the part of each slot that goes to its own hive
    alias: NDArray[np.int64]  # the hive that gets the rest
    stacks: NDArray[np.int64]  # working memory for `fill_alias_table`


@inline
def new_alias_table(hives: int) -> AliasTable:
    """Return a table with room for this many hives, yet to be filled."""
    return AliasTable(
        own_share=np.empty(hives),
        alias=np.empty(hives, np.int64),
        stacks=np.empty(hives, np.int64),
    )


@inline
def fill_alias_table(table: AliasTable, weights: Array) -> None:
    """Share out the slots by these weights, of which at least one is positive."""
    own_share = table.own_share
    alias = table.alias
    stacks = table.stacks
    hives = weights.size
    scale = hives / weights.sum()
    heaviest = weights.argmax()

    # Light hives are stacked from the front of one array, and heavy hives from its back.
    light_end = 0
    heavy_start = hives
    for hive in range(hives):
        own_share[hive] = weights[hive] * scale
        alias[hive] = heaviest  # in case rounding leaves a light hive without an alias
        if own_share[hive] < 1:
            stacks[light_end] = hive
            light_end += 1
        else:
            heavy_start -= 1
            stacks[heavy_start] = hive

    while light_end > 0 and heavy_start < hives:
        light = stacks[light_end - 1]
        heavy = stacks[heavy_start]
        alias[light] = heavy
        own_share[heavy] -= 1 - own_share[light]
        if own_share[heavy] < 1:  # it has become light, and takes the other's place on that stack
            stacks[light_end - 1] = heavy
            heavy_start += 1
        else:
            light_end -= 1


@inline
def draw_hive(rng: np.random.Generator, table: AliasTable) -> int:
    """Draw one hive. A random number's integer part picks the slot, and its fraction the hive."""
    position = rng.random() * table.own_share.size
    slot = int(position)
    return slot if position - slot < table.own_share[slot] else int(table.alias[slot])
