"""The Hungarian method for the linear assignment problem.

SciPy has one, but importing `scipy.optimize` takes a quarter of the time in which a killed strategy must play again.
"""

import numpy as np

from soccer_core.jit import kernel
from strategy_node.analysis.situation import Array

FREE = -1  # in place of a row, for a column that no row has


def cheapest_columns(costs: Array) -> list[int]:
    """Returns a different column for each row, so that the sum of their costs is least.

    Raises ValueError if a cost is not finite, or if there are more rows than columns.
    """
    if len(costs) > costs.shape[1] or not np.isfinite(costs).all():
        raise ValueError("an assignment needs finite costs, and no more rows than columns")
    owners = _owners(costs).tolist()
    return [owners.index(row) for row in range(len(costs))]


@kernel
def _owners(costs: Array) -> np.ndarray:
    """Returns the row that each column is given to, or FREE.

    Each row in turn gets a column by the shortest augmenting path. Dijkstra's search finds that path on the reduced
    costs c[i, j] − u[i] − v[j], which the potentials u and v keep from being negative.
    """
    rows, columns = costs.shape
    start = columns  # an extra column, which holds the new row
    u, v, owners = np.zeros(rows), np.zeros(columns + 1), np.full(columns + 1, FREE)
    for new_row in range(rows):
        column = start
        owners[column] = new_row
        slack, previous = np.full(columns, np.inf), np.full(columns, start)
        visited = np.zeros(columns + 1, np.bool_)
        while owners[column] != FREE:
            visited[column] = True
            row, nearest = owners[column], start
            for other in range(columns):
                if not visited[other]:
                    reduced = costs[row, other] - u[row] - v[other]
                    if reduced < slack[other]:
                        slack[other], previous[other] = reduced, column
                    if nearest == start or slack[other] < slack[nearest]:
                        nearest = other
            step, column = slack[nearest], nearest
            for other in range(columns + 1):
                if visited[other]:
                    u[owners[other]] += step
                    v[other] -= step
                else:
                    slack[other] -= step
        while column != start:
            owners[column] = owners[previous[column]]
            column = previous[column]
    return owners[:columns]
