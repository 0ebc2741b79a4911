"""Other people's recordings give one track per real object."""

from soccer_cli.replay import Replay
from soccer_wire import log


def worlds(shared_data, name):
    return list(Replay().worlds(log.read(shared_data / "recordings" / name)))


def test_a_real_camera(shared_data):
    """The ball lies still through a ghost, and yellow 1 leaves."""
    seen = worlds(shared_data, "lab-real-camera.log.gz")
    places = [world.ball.position for world in seen if world.ball]
    assert len(places) > 200 and max(place.distance(places[0]) for place in places) < 0.005
    assert any(robot.id == 1 for world in seen for robot in world.foes)
    assert all(robot.id != 1 for robot in seen[-1].foes)


def test_four_cameras_of_grsim(shared_data):
    seen = worlds(shared_data, "grsim-four-cameras.log.gz")[20:]
    assert {(len(world.friends), len(world.foes), world.ball is not None) for world in seen} == {(8, 8, True)}
    assert 55 < len(seen) / (seen[-1].time - seen[0].time) < 65
