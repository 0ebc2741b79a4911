"""How a new monitor comes to know of an emergency stop."""

import pytest

from monitor_node.stop import EmergencyStop


@pytest.fixture
def mark(tmp_path):
    return tmp_path / "soccer" / "stop"


def test_a_new_monitor_announces_nothing_of_its_own(mark):
    announced = []
    stop = EmergencyStop(announced.append, mark)
    stop.hear_echo(False, 0.0)
    assert announced == [] and stop.is_known and not stop.is_held(0.0)


def test_the_stop_outlives_the_monitor_until_it_is_released(mark):
    EmergencyStop(print, mark).set(True)
    announced = []
    second = EmergencyStop(announced.append, mark)
    second.hear_echo(False, 0.0)  # from a planner that has restarted too
    assert announced == [True] and second.is_held(0.0) and not second.is_confirmed(0.0)
    second.set(False)
    assert not EmergencyStop(print, mark).is_held(0.0)


def test_where_no_file_can_be_written_the_planners_echo_tells(mark):
    mark.parent.touch()
    announced = []
    EmergencyStop(announced.append, mark).set(True)
    EmergencyStop(announced.append, mark).hear_echo(True, 0.0)
    assert announced == [True, True]


def test_a_late_echo_does_not_undo_a_release(mark):
    announced = []
    stop = EmergencyStop(announced.append, mark)
    stop.set(False)
    stop.hear_echo(True, 0.0)
    stop.hear_echo(False, 0.1)
    assert announced == [False] and not stop.is_held(0.1)
