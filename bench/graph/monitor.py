"""What watching costs, and how smooth the page is: `python -m bench.graph.monitor`."""

import os
import socket
import time
import timeit
from contextlib import closing

import rclpy

from rigs.graph.browser import chromium
from rigs.graph.isolation import free_port, own_domain
from rigs.graph.relay import Launched, relayed_match
from soccer_core.drawing import Canvas
from soccer_core.geometry import ZERO
from soccer_ros import subscribe, topics

SETTLE, SPAN = 2.0, 6.0
STAGES = ("tracker", "strategy", "planner")


def main() -> None:
    """Prints a row for each kind of viewer."""
    canvas, count = Canvas(), 100_000
    unwatched = timeit.timeit(lambda: canvas.circle("zones", ZERO, 0.5), timer=time.process_time, number=count) / count
    print(f"one shape on a layer that nobody watches: {1e9 * unwatched:.0f} ns")

    port = free_port(socket.SOCK_STREAM)
    with own_domain() as domain:
        os.environ.update(ROS_DOMAIN_ID=str(domain), ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST")
        with relayed_match(web="true", web_port=str(port)) as (match, _), chromium() as browser:
            print(f"{'viewer':<26}{'monitor':>10}{'three stages':>14}{'page':>10}   (shares of one core)")
            print(measure(match, "none"))
            with closing(browser.new_page(viewport={"width": 1440, "height": 820})) as page:
                page.goto(f"http://127.0.0.1:{port}/")
                print(measure(match, "browser"), page.inner_text("#link").rpartition("· ")[2].rjust(9))
                for switch in page.locator(".family > :first-child").all():
                    if switch.get_attribute("aria-pressed") == "false":
                        switch.click()
                print(measure(match, "browser, every layer"), page.inner_text("#link").rpartition("· ")[2].rjust(9))
            rclpy.init()
            subscribe(rclpy.create_node("rviz", namespace="blue"), topics.MARKERS, print)  # never spun, so never read
            print(measure(match, "a subscriber to markers"))
            rclpy.shutdown()


def measure(match: Launched, viewer: str) -> str:
    """Returns a row with the CPU shares of the monitor and of the three stages."""
    nodes = match.nodes()

    def used(*names: str) -> float:
        return sum(sum(nodes[name].cpu_times()[:2]) for name in names)

    time.sleep(SETTLE)
    monitor, stages = used("monitor"), used(*STAGES)
    time.sleep(SPAN)
    return f"{viewer:<26}{(used('monitor') - monitor) / SPAN:>10.1%}{(used(*STAGES) - stages) / SPAN:>14.1%}"


if __name__ == "__main__":
    main()
