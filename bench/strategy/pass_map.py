"""The pass map's kernels against the same sums in plain NumPy, for 10 receivers among 11 opponents in Division A."""

import time
from collections.abc import Callable

import numpy as np

from rigs.strategy.pass_map import compiled, crowded, plain
from strategy_node.analysis.situation import Array, Situation


def median_time(scorer: Callable[[Situation], Array], situations: list[Situation]) -> float:
    times = []
    for situation in situations * 5:
        began = time.thread_time()
        scorer(situation)
        times.append(time.thread_time() - began)
    return float(np.median(times))


def main() -> None:
    situations = [crowded(seed) for seed in range(40)]
    fast, slow = median_time(compiled, situations), median_time(plain, situations)
    print(f"kernels {fast * 1e3:.3f} ms, NumPy {slow * 1e3:.3f} ms, ratio {slow / fast:.1f}")


if __name__ == "__main__":
    main()
