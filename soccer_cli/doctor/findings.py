"""Turns what the doctor heard into facts and advice."""

from itertools import combinations

from soccer_cli.doctor.survey import OLD_VISION_PORT, CameraStream, Origin, Stream, Survey
from soccer_core.addresses import SIMULATED_VISION_PORT, VISION_PORT
from soccer_core.league import Color
from soccer_core.orders import Feedback
from soccer_ros.arguments import TeamArguments

SLOW_CAMERA = 45.0  # frames a second; the league's send 60 or more
MOST_LOSS = 0.05  # share of a camera's frames
_GEOMETRY_PERIOD = 3.2  # s, within which SSL-Vision sends its geometry
_NETWORK_HINT = "then check the cable, and that the firewall lets UDP multicast in"
_FIELDS = {VISION_PORT: "field:=real", SIMULATED_VISION_PORT: "field:=external"}


class Examination:
    """Lists in `facts` what is there, and in `advice` what to change.

    Without `port_chosen`, vision may be on any port.
    """

    def __init__(self, wanted: TeamArguments, survey: Survey, robots: dict[int, Feedback], port_chosen: bool) -> None:
        self._wanted, self._survey = wanted, survey
        self._color = Color(wanted.color)
        self.facts = ["Interfaces: " + ", ".join(f"{name} ({at})" for name, at in survey.interfaces.items())]
        self.advice = [f"{refusal}." for refusal in survey.refusals]
        if wanted.interface and wanted.interface not in {*survey.interfaces, *survey.interfaces.values()}:
            self.advice.append(f"No interface {wanted.interface!r} has an IPv4 address: check its name and its cable.")
        vision = self._vision(port_chosen)
        self._referee()
        self._robots(robots, {robot for stream in vision.values() for robot in stream.robots})

    def _vision(self, port_chosen: bool) -> dict[Origin, Stream]:
        """Returns the streams that the team would use."""
        self.facts.append("\nVision" if self._survey.vision else "\nVision: none")
        for origin, stream in sorted(self._survey.vision.items()):
            self._describe_vision(origin, stream)
        heard = {origin: stream for origin, stream in self._survey.vision.items() if origin.port != OLD_VISION_PORT}
        ports = sorted({origin.port for origin, stream in heard.items() if stream.cameras})
        port = self._wanted.vision_port
        if ports and not port_chosen:
            port = ports[0]
            self.facts.append(f"  to play here: {' or '.join(_FIELDS[each] for each in ports)}")
        used = self._used("vision", heard, port)
        if not self._survey.vision:
            self.advice.append(f"No vision arrives: start SSL-Vision or the simulator; {_NETWORK_HINT}.")
        elif not heard:
            self.advice.append(f"Port {OLD_VISION_PORT} has the old layout: have SSL-Vision send on {VISION_PORT}.")
        if used:
            self._check_vision(used)
        return used

    def _describe_vision(self, origin: Origin, stream: Stream) -> None:
        field = stream.geometry and stream.geometry.field
        size = f"field of {field.length:g} by {field.width:g} m" if field else "no geometry"
        self.facts.append(f"  {_where(origin)}: {size}")
        for number, camera in sorted(stream.cameras.items()):
            side = "behind" if camera.behind >= 0 else "ahead of"
            clock = f"its clock is {abs(camera.behind):.3f} s {side} ours"
            self.facts.append(f"    camera {number}: {_rate(camera):.0f} Hz, {_loss(camera):.0%} lost, {clock}")

    def _check_vision(self, used: dict[Origin, Stream]) -> None:
        if not any(stream.cameras for stream in used.values()):
            self.advice.append("Vision sends no frames: start its cameras.")
        if self._survey.seconds > _GEOMETRY_PERIOD and not any(stream.geometry for stream in used.values()):
            self.advice.append("Vision sends no geometry, and the team waits for it: turn on its publishing.")
        for (one, first), (other, second) in combinations(used.items(), 2):
            if first.cameras.keys() & second.cameras.keys() and one.sender != other.sender:
                rivals = f"{one.sender[0]} and {other.sender[0]}"
                self.advice.append(f"Two programs, at {rivals}, send the same cameras: stop one, or set vision_hosts.")
        for number, camera in {n: each for stream in used.values() for n, each in stream.cameras.items()}.items():
            if _loss(camera) > MOST_LOSS:
                self.advice.append(f"Camera {number} loses {_loss(camera):.0%} of its frames: try a cable.")
            elif _rate(camera) < SLOW_CAMERA:
                self.advice.append(
                    f"Camera {number} runs at {_rate(camera):.0f} Hz: check its exposure and its host's load."
                )

    def _referee(self) -> None:
        heard = self._survey.referee
        self.facts.append("\nReferee" if heard else "\nReferee: none")
        for origin, stream in sorted(heard.items()):
            call = stream.call
            says = f"{call.call.name}; blue {call.blue.name!r}, yellow {call.yellow.name!r}" if call else "unreadable"
            self.facts.append(f"  {_where(origin)}: {stream.count / self._survey.seconds:.0f} Hz, {says}")
        if self._wanted.referee == "manual":
            return
        if not heard:
            self.advice.append(f"No referee arrives: start it, or use referee:=manual; {_NETWORK_HINT}.")
        used = self._used("referee", heard, self._wanted.referee_port)
        calls = {stream.call.source or origin.sender: stream.call for origin, stream in used.items() if stream.call}
        if len(calls) > 1:
            self.advice.append(f"{len(calls)} game controllers are sending: stop all but one, or set referee_host.")
        if calls and (name := self._wanted.team_name):
            listed = [color for call in calls.values() if (color := call.color_of(name, self._color))]
            self._color = listed[0] if listed else self._color
            if not listed:
                self.advice.append(f"The game controller does not list {name!r}: enter it there, or change team_name.")

    def _used(self, what: str, heard: dict[Origin, Stream], port: int) -> dict[Origin, Stream]:
        """Returns the streams that arrive where the team listens. If none does, it advises how to reach one."""
        changes: dict[Origin, list[str]] = {}
        for origin in heard:
            changes[origin] = [] if origin.port == port else [f"{what}_port:={origin.port}"]
            names = ("", origin.interface, self._survey.interfaces.get(origin.interface))
            if origin.interface and self._wanted.interface not in names:
                changes[origin].append(f"interface:={origin.interface}")
        used = {origin: stream for origin, stream in heard.items() if not changes[origin]}
        if heard and not used:
            fewest = min(changes.values(), key=len)
            self.advice.append(f"The {what} arrives elsewhere: use {' '.join(fewest)}.")
        for origin, stream in used.items():
            for fault, count in stream.faults.most_common(1):
                self.advice.append(f"{count} bad {what} packets, {_where(origin)}: {fault}.")
        return used

    def _robots(self, robots: dict[int, Feedback], seen: set[tuple[Color, int]]) -> None:
        self.facts.append("\nRobots")
        for color in Color:
            self.facts.append(f"  seen, {color.value}: {_listed({id for team, id in seen if team is color})}")
        real = self._wanted.field == "real"
        scope = "" if real else " on this machine (field:=real looks further)"
        self.facts.append(f"  answering{scope}: {_listed(set(robots))}")
        for id, robot in sorted(robots.items()):
            if robot.battery is not None:
                link = f"{robot.loss:.0%} lost, round trip {1e3 * robot.round_trip:.1f} ms"
                self.facts.append(f"    robot {id}: {robot.battery:.1f} V, {link}")
            if robot.faults:
                self.advice.append(f"Robot {id} reports {robot.faults!r}.")
        ours = {id for team, id in seen if team is self._color}
        if real and ((mute := ours - set(robots)) or not robots):
            who = f"Seen but not answering: {_listed(mute)}" if mute else "No robot answers"
            self.advice.append(f"{who}. Run `soccer robot id:=N` on each Pi, on this network and ROS_DOMAIN_ID.")
        if real and seen and (unseen := set(robots) - ours):
            self.advice.append(f"Answering but not seen as {self._color.value}: {_listed(unseen)}. Check the patterns.")
        if self._survey.simulator_refuses:
            self.advice.append(f"No simulator listens at {self._wanted.simulator_address}: check address and ports.")


def _where(origin: Origin) -> str:
    return f"port {origin.port} through {origin.interface or 'any interface'}, from {origin.sender[0]}"


def _rate(camera: CameraStream) -> float:
    span = camera.last.received - camera.first.received
    return (camera.count - 1) / span if span > 0 else 0.0


def _loss(camera: CameraStream) -> float:
    return max(0.0, 1 - camera.count / max(camera.last.frame - camera.first.frame + 1, 1))


def _listed(ids: set[int]) -> str:
    return ", ".join(map(str, sorted(ids))) or "none"
