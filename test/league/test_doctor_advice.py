"""What the doctor advises."""

import pytest
from league.packets import GEOMETRY, call, camera_frame

from rigs.graph.isolation import free_port
from soccer_cli.doctor.findings import Examination
from soccer_cli.doctor.survey import Origin, Stream, Survey, survey
from soccer_core.orders import Feedback
from soccer_ros.arguments import TeamArguments
from soccer_wire import udp, vision
from soccer_wire.udp import Datagram

HOST, OTHER = ("10.0.0.1", 1), ("10.0.0.2", 1)


def cameras(step=1, geometry=GEOMETRY):
    stream = Stream(geometry=geometry)
    for frame in range(0, 24, step):
        stream.add_vision(Datagram(vision.encode(camera_frame(frame)), HOST, frame / 60))
    return stream


def advice(seen=None, calls=None, robots=None, **arguments):
    heard = Survey(
        4.0,
        {"eth0": "10.0.0.9", "wlan0": "10.1.0.9"},
        {Origin("eth0", 10006, HOST): cameras()} if seen is None else seen,
        {Origin("eth0", 10003, HOST): Stream(160, call=call("STOP"))} if calls is None else calls,
    )
    wanted = TeamArguments(**{"field": "real", "vision_port": 10006} | arguments)
    return Examination(wanted, heard, {3: Feedback(3)} if robots is None else robots, port_chosen=True).advice


def test_a_sound_set_up_gets_no_advice():
    assert advice(team_name="us", interface="10.0.0.9") == []
    assert advice(calls={}, referee="manual") == []


@pytest.mark.parametrize(
    ("fault", "remedy"),
    [
        ({"seen": {}}, "No vision arrives"),
        ({"seen": {Origin("eth0", 10020, HOST): cameras()}}, "use vision_port:=10020"),
        ({"seen": {Origin("eth0", 10005, HOST): cameras()}}, "old layout"),
        ({"seen": {Origin("eth0", 10006, HOST): cameras(geometry=None)}}, "no geometry"),
        ({"seen": {Origin("eth0", 10006, HOST): cameras(step=2)}}, "loses 48%"),
        ({"seen": {Origin("eth0", 10006, each): cameras() for each in (HOST, OTHER)}}, "vision_hosts"),
        ({"interface": "wlan0", "referee": "manual"}, "use interface:=eth0"),
        ({"calls": {}}, "referee:=manual"),
        (
            {"calls": {Origin("eth0", 10003, at): Stream(call=call("STOP", source=at[0])) for at in (HOST, OTHER)}},
            "2 game",
        ),
        ({"robots": {}}, "Seen but not answering: 3"),
        ({"robots": {3: Feedback(3), 4: Feedback(4)}}, "not seen as blue: 4"),
        ({"robots": {3: Feedback(3, faults="low battery")}}, "low battery"),
    ],
)
def test_each_fault_gets_its_one_remedy(fault, remedy):
    (line,) = advice(**fault)
    assert remedy in line


def test_a_simulator_that_does_not_answer_is_told_from_none():
    ports = {"vision_port": free_port(), "referee_port": free_port(), "blue_port": free_port()}
    wanted = TeamArguments(field="external", interface="lo", **ports)
    assert survey(wanted, 0.0).simulator_refuses
    with udp.listen(udp.LOOPBACK, wanted.blue_port):
        assert not survey(wanted, 0.0).simulator_refuses
