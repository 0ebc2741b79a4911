"""Routes on grids, against published optimal lengths and against SciPy."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

from planner_node.navigator import ROUTERS
from planner_node.routes.grid import in_sight, nearest_free, new_grid
from planner_node.routes.jps import JumpPointSearch
from planner_node.routes.parabola import PIECES, Parabola
from planner_node.routes.route_map import RouteMap
from planner_node.routes.router import Trip
from planner_node.zones import box, disc, packed
from soccer_core.field import DIVISION_B
from soccer_core.geometry import Rect

BORDER = 1 + 1j
ROBOT_REACH = 0.25  # two radii and the clearance
NO_ROBOTS = np.zeros(0, complex)


def length(route):
    return np.abs(np.diff(route)).sum() if len(route) else math.inf


@st.composite
def mazes(draw):
    """Sizes lie round the ends of machine words."""
    sizes = st.sampled_from([1, 2, 3, 7, 20, 61, 62, 63, 64, 127, 130])
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    blocked = random.random((draw(sizes), draw(sizes))) < draw(st.sampled_from([0.0, 0.01, 0.1, 0.3, 0.4]))
    ends = random.integers(0, blocked.shape, (2, 2))
    blocked[tuple(ends.T)] = False
    return blocked, *(complex(x, y) for y, x in ends)


def shortest(blocked, start, goal):
    free = np.pad(~blocked, 1)
    index = np.arange(free.size).reshape(free.shape)
    y, x = np.nonzero(free)
    edges = []
    for dy, dx in ((0, 1), (1, 0), (1, 1), (1, -1)):
        open_ = free[y + dy, x + dx] & free[y + dy, x] & free[y, x + dx]
        edges.append((np.full(open_.sum(), math.hypot(dx, dy)), index[y, x][open_], index[y + dy, x + dx][open_]))
    weights, tails, heads = map(np.concatenate, zip(*edges, strict=True))
    first, last = (index[int(end.imag) + 1, int(end.real) + 1] for end in (start, goal))
    return dijkstra(coo_matrix((weights, (tails, heads)), (free.size,) * 2), directed=False, indices=first)[last]


def test_jps_finds_every_published_optimal_length(shared_data):
    search, solved = JumpPointSearch(), 0
    for name in ("arena.map", "random512-10-0.map"):
        rows = (shared_data / "grids" / name).read_text().splitlines()[4:]
        grid = new_grid(np.array([[cell != "." for cell in row] for row in rows]))
        for problem in (shared_data / "grids" / f"{name}.scen").read_text().splitlines()[1:]:
            x, y, to_x, to_y, optimal = map(float, problem.split()[4:])
            route = search.jump_points(grid, Trip(complex(x, y) + BORDER, complex(to_x, to_y) + BORDER))
            assert length(route) == pytest.approx(optimal, abs=0.001), problem
            solved += 1
    assert solved == 1830


@settings(max_examples=200)
@given(mazes())
def test_jps_agrees_with_dijkstra(maze):
    blocked, start, goal = maze
    route = JumpPointSearch().jump_points(new_grid(blocked), Trip(start + BORDER, goal + BORDER))
    assert length(route) == pytest.approx(shortest(*maze))


@pytest.mark.parametrize("name", ROUTERS)
@settings(max_examples=50)
@given(mazes())
def test_a_route_joins_its_ends_over_free_cells(name, maze):
    blocked, start, goal = maze
    route = ROUTERS[name]().route(new_grid(blocked), Trip(start + BORDER, goal + BORDER)) - BORDER
    if name in ("jps", "theta_star"):
        assert length(route) <= shortest(*maze) + 1e-9
    if len(route):
        assert (route[0], route[-1]) == (start, goal)
    for a, b in pairwise(route):
        points = np.linspace(a, b, 1000)
        assert not blocked[np.rint(points.imag).astype(int), np.rint(points.real).astype(int)].any()


def test_sight_does_not_cut_a_corner():
    grid = new_grid(np.array([[False, True], [False, False]]))
    assert not in_sight(grid, 1 + 1j, 2 + 2j) and not in_sight(grid, 2 + 2j, 1 + 1j)
    assert in_sight(grid, 1 + 2j, 2 + 2j)


@given(mazes(), st.floats(0, 1), st.floats(0, 1))
def test_escape_finds_the_nearest_free_cell(maze, across, up):
    blocked = ~maze[0]
    point = complex(round(across * (blocked.shape[1] - 1)), round(up * (blocked.shape[0] - 1)))
    found = nearest_free(new_grid(blocked), point + BORDER) - BORDER
    y, x = np.nonzero(~blocked)
    assert abs(found - point) == pytest.approx(np.abs(x + 1j * y - point).min()) if len(x) else np.isnan(found)


@pytest.mark.parametrize("name", ROUTERS)
def test_a_route_leaves_one_robot_passes_another_and_enters_a_third(name):
    route_map = RouteMap(DIVISION_B.walls)
    route_map.draw(packed([]), np.array([-2.1, 0.0, 2.1], complex))
    route = route_map.route(ROUTERS[name](), -2 + 0j, 2 + 0j)
    assert (route[0], route[-1]) == (-2, 2) and length(route) < 5.5
    assert min(np.abs(np.linspace(a, b, 100)).min() for a, b in pairwise(route)) > ROBOT_REACH - route_map.cell


def test_a_parabola_is_one_and_suits_the_velocity():
    route_map = RouteMap(DIVISION_B.walls)
    route_map.draw(packed([]), np.array([-0.7 + 0.1j, 0.7 - 0.1j, 0.8j, -0.8j]))
    for side in (1, -1):
        arc = route_map.route(Parabola(), -2 + 0j, 2 + 0j, velocity=3j * side)
        assert len(arc) == PIECES + 1 and np.all(side * arc[1:-1].imag > 0)
        assert np.diff(arc[1:-1], 3) == pytest.approx(0, abs=1e-9)


def test_the_map_forgets_moving_zones_and_keeps_fixed_ones():
    route_map, search = RouteMap(DIVISION_B.walls), JumpPointSearch()
    fixed = box(Rect(-0.1, -1.0, 0.1, 9.0), 0.0)
    route_map.draw(packed([fixed, disc(-2.2j, 1.3)]), NO_ROBOTS)
    assert len(route_map.route(search, -2 + 0j, 2 + 0j)) == 0
    route_map.draw(packed([fixed]), NO_ROBOTS)
    assert -1.3 < route_map.route(search, -2 + 0j, 2 + 0j).imag.min() < -1.0
