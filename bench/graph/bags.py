"""What recording a bag costs, and how fast its replay jumps: `python -m bench.graph.bags`."""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from typing import Any

import psutil
import rclpy

from rigs.graph.browser import chromium, playing
from rigs.graph.isolation import own_domain
from rigs.graph.relay import own_ports
from soccer_core.orders import Command, Commands
from soccer_match.lockstep import FRAME
from soccer_match.scene import Scene
from soccer_ros import lazy_publisher, publisher, topics
from soccer_wire.bag import PACKETS, BagReader, BagWriter

SECONDS = 8.0  # of play that are measured, and that the long bag repeats
JUMPS = 30
LINE_UP = {0: (-4.2, 0.0), 1: (-0.7, 0.0), 2: (-2.0, 1.5), 3: (-2.0, -1.5), 4: (-3.0, 0.6), 5: (-3.0, -0.6)}

# Moves the slider, and returns the milliseconds until the field has been painted with another moment.
JUMP = """async (position) => {
  const [slider, field] = [document.querySelector("#seek"), document.querySelector("#field")];
  const look = () => field.getContext("2d").getImageData(0, field.height / 2, field.width, 1).data.join();
  const [before, start] = [look(), performance.now()];
  slider.value = position;
  slider.dispatchEvent(new Event("input"));
  while (look() === before && performance.now() < start + 5000) await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=60.0, help="the length of the bag to jump in")
    minutes = parser.parse_args().minutes
    with tempfile.TemporaryDirectory() as name, own_domain() as domain:
        os.environ.update(ROS_DOMAIN_ID=str(domain), ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST")
        measure_recording(Path(name))
        measure_jumps(Path(name), 60 * minutes)


def six_against_six(record: Path | None = None) -> Scene:
    """Returns the same seeded open play each time."""
    yellow = {id: (-x, y) for id, (x, y) in LINE_UP.items()}
    return Scene(blue=LINE_UP, yellow=yellow, opponent="default", restarts=True, record=record)


def measure_recording(folder: Path) -> None:
    """Prints the CPU time that a recorder process adds to the team's publishing, and its own."""
    rclpy.init()
    node = rclpy.create_node("team", namespace="blue")
    alone = publishing_time(node)
    ports = [f"{name}:={port}" for name, port in own_ports().items() if name in ("vision_port", "referee_port")]
    settings = [word for each in (*ports, f"record:={folder / 'live.mcap'}", "interface:=lo") for word in ("-p", each)]
    command = [sys.executable, "-m", "monitor_node.recorder.node", "--ros-args", "-r", "__ns:=/blue", *settings]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as recorder:
        try:
            while not node.count_subscribers(topics.PLANS.name):
                time.sleep(0.1)
            used = psutil.Process(recorder.pid).cpu_times
            before = sum(used()[:2])
            recorded = publishing_time(node)
            own = (sum(used()[:2]) - before) / SECONDS * FRAME
        finally:
            recorder.terminate()
    rclpy.shutdown()
    print(f"publishing one cycle: {1e3 * alone:.3f} ms to nobody, {1e3 * recorded:.3f} ms to a recorder")
    print(f"cost to the team: {1e3 * (recorded - alone):.3f} ms a cycle; the recorder takes {1e3 * own:.2f} ms")


def publishing_time(node: Any) -> float:
    """Returns the mean CPU time, of all threads, to publish what the stages make in a cycle of real time."""
    scene = six_against_six()
    assert scene.team
    team, commands = scene.team, Commands(0, 0, tuple(map(Command, LINE_UP)))
    streams: list[Any] = [topics.WORLD, topics.GAME_STATE, topics.INTENTS, topics.COMMANDS]
    senders = [publisher(node, topic) for topic in streams]
    reasons = [
        lazy_publisher(node, topics.DECISION, team.strategy.explain),
        lazy_publisher(node, topics.PLANS, team.planner.explain),
    ]
    playing_time, start, frames = 0.0, time.process_time(), round(SECONDS / FRAME)
    for _ in range(frames):
        began = time.thread_time()
        scene.step()
        playing_time += time.thread_time() - began
        for send, value in zip(senders, (team.world, team.game, team.intents, commands), strict=True):
            send(value)
        for explain in reasons:
            explain()
        time.sleep(FRAME)
    return (time.process_time() - start - playing_time) / frames


def measure_jumps(folder: Path, duration: float) -> None:
    """Prints the time from moving the page's slider to the painted field, at random places in a long bag."""
    with closing(six_against_six(folder / "short.mcap")) as scene:
        scene.play(SECONDS)
    repeat(folder / "short.mcap", long := folder / "long.mcap", duration)
    print(f"a bag of {duration / 60:g} minutes, one team: {long.stat().st_size / 1e6:.0f} MB")
    with playing(field="replay", log=long) as (_, port), chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 820})
        page.goto(f"http://127.0.0.1:{port}/")
        page.get_by_role("button", name="Pause").click()
        page.get_by_role("button", name="Resume").wait_for()
        places = random.Random(0)
        times = [page.evaluate(JUMP, places.uniform(0, duration)) for _ in range(JUMPS)]
    print(f"{JUMPS} jumps: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms")


def repeat(source: Path, target: Path, duration: float) -> None:
    """Writes blue's topics and the league's packets of a bag again and again, for `duration` seconds."""
    with closing(BagReader(source)) as reader, BagWriter(target) as writer:
        own = {topic: schema for topic, schema in reader.topics.items() if topic.startswith("/blue/")}
        for topic, schema in own.items():
            writer.add_topic(topic, schema.name, schema.data.decode())
        entries = sorted((*each, topic) for topic in (*own, PACKETS) for each in reader.entries(topic, 0.0, SECONDS))
        for lap in range(round(duration / SECONDS)):
            for at, data, topic in entries:
                writer.write_message(topic, lap * SECONDS + at, data)


if __name__ == "__main__":
    main()
