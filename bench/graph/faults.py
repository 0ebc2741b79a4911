"""How soon robots stop, and play resumes, when a node of the live graph is killed or frozen in mid-match."""

import os

from rigs.graph.faults import CONTROL, outage
from rigs.graph.isolation import own_domain
from rigs.graph.relay import relayed_match


def main() -> None:
    """Prints a row for each node. A frozen node is thawed, and a hung one is left to the watchdog."""
    print("seconds         killed: stop   resume   frozen: stop   resume   hung: resume")
    with own_domain() as domain:
        os.environ["ROS_DOMAIN_ID"] = str(domain)
        with relayed_match() as (launched, relay):
            for name in CONTROL:
                node = launched.nodes()[name]
                frozen = outage(launched, relay, node.suspend, node.resume)
                killed = outage(launched, relay, node.kill, None)
                hung = outage(launched, relay, launched.nodes()[name].suspend, None)
                print(
                    f"{name:<14}{killed.stop:>14.2f}{killed.resume:>9.2f}{frozen.stop:>15.2f}{frozen.resume:>9.2f}"
                    f"{hung.resume:>15.2f}" + ("" if frozen.told else "   silence: each robot's own watchdog stops it")
                )


if __name__ == "__main__":
    main()
