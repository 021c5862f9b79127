"""Gated assignment problems, and how long SciPy and lap take to solve them.

Both peers must match every row, so they get spare columns that stand for "no plot". Only their
solvers are timed, and not the building of their matrices.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import lap
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import block_array, csr_array, eye_array
from scipy.sparse.csgraph import connected_components, min_weight_full_bipartite_matching
from scipy.spatial import KDTree

GATE_SIGMAS = 4.0
COST_OF_NO_GAIN = GATE_SIGMAS**2 + 1  # Keeps every cost above zero.


class Solution(NamedTuple):
    seconds: float
    gain: float


@dataclass
class Problem:
    gains: csr_array  # Rows are tracks, and columns are plots.

    @classmethod
    def gated(cls, tracks: int, strangers_per_gate: float) -> "Problem":
        """Tracks with 90% detection and a tenth as many false plots, in units of the noise."""
        random = np.random.default_rng(1)
        side = np.sqrt(tracks * np.pi * GATE_SIGMAS**2 / strangers_per_gate)
        predictions = random.uniform(0, side, (tracks, 2))
        seen = predictions[random.random(tracks) < 0.9]
        false = random.uniform(0, side, (tracks // 10, 2))
        plots = random.permutation(np.vstack([seen + random.normal(size=seen.shape), false]))
        gains = csr_array(KDTree(predictions).sparse_distance_matrix(KDTree(plots), GATE_SIGMAS))
        gains.data = GATE_SIGMAS**2 - gains.data**2
        return cls(gains)

    def largest_cluster(self) -> int:
        """How many tracks it has."""
        _, labels = connected_components(block_array([[None, self.gains], [self.gains.T, None]]))
        return int(np.bincount(labels[: self.gains.shape[0]]).max())

    def write(self, path: Path) -> None:
        entries = self.gains.tocoo()
        table = np.column_stack([entries.row, entries.col, entries.data])
        np.savetxt(path, table, "%d %d %.17g", header="{} {}".format(*entries.shape), comments="")

    def solve_with_scipy(self) -> Solution:
        costs = block_array([self._costs_with_spare_columns()], format="csr")
        return self._timed(lambda: min_weight_full_bipartite_matching(costs)[1])

    def solve_with_lap(self) -> Solution:
        """lapmod needs a square matrix, so plots get spare rows, which can take spare columns."""
        spare_rows = [eye_array(self.gains.shape[1]), self.gains.T.sign()]
        costs = block_array(
            [self._costs_with_spare_columns(), [block * COST_OF_NO_GAIN for block in spare_rows]],
            format="csr",
        )
        costs.sort_indices()
        return self._timed(
            lambda: lap.lapmod(
                costs.shape[0], costs.data, costs.indptr, costs.indices, return_cost=False
            )[0]
        )

    def _costs_with_spare_columns(self) -> list[csr_array]:
        costs = self.gains.sign() * COST_OF_NO_GAIN - self.gains
        return [costs, eye_array(costs.shape[0]) * COST_OF_NO_GAIN]

    def _timed(self, solve: Callable[[], NDArray[np.int32]]) -> Solution:
        """The best of the runs that start within a second."""
        times_s: list[float] = []
        while sum(times_s) < 1:
            start_s = time.process_time()
            columns = solve()
            times_s.append(time.process_time() - start_s)
        rows = np.flatnonzero(columns[: self.gains.shape[0]] < self.gains.shape[1])
        return Solution(min(times_s), float(self.gains[rows, columns[rows]].sum()))
