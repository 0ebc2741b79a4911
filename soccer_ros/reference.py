"""Writes docs/reference.md, or with `weights` docs/weights.md, from the tables in the code: `make docs`."""

import inspect
import sys
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import attrgetter

from soccer_core.settings import Setting, attribute, describe
from soccer_ros import graph, topics
from soccer_ros.arguments import RobotArguments, TeamArguments, written

INTRODUCTION = """# Reference

Launch arguments, topics, services and parameters. `make docs` writes this page from the code, and a test checks it."""

ARGUMENTS = """Write each as `NAME:=VALUE`, in any letter case. A mistyped one is refused, with the nearest right name.
An argument goes to every node that has a parameter of the same name."""

TOPICS = """Names without a leading slash lie under the team's namespace. Our own nodes take a stream best-effort,
and any quality of service may subscribe to it. A latched topic hands its last message to a late subscriber. The
fields of `soccer/…` messages are explained in `msg/`."""

SERVICES = (
    ("`give_call`", "`soccer/GiveCall`", "A referee's command, with `referee:=manual` or on the built-in field"),
    ("`set_fault`", "`soccer/SetFault`", "Breaks or repairs a robot of the built-in field"),
    ("`request_substitution`", "`std_srvs/SetBool`", "Asks the game controller for a substitution, or takes that back"),
)

PARAMETERS = """The weights that shape play have [a page of their own](weights.md). Give any parameter in ROS
parameter files, with `params:=first.yaml,second.yaml`:

```yaml
/**:                    # every node that has the parameter
  ros__parameters:
    limits.speed: 2.5
robot_bridge_3:         # one robot; `robot_bridge` would be all of them
  ros__parameters:
    kicker:
      flat: [0.0, 0.13, 0.0]
```

- Every name and value is checked before anything starts, and a mistake is reported with file, line and cause.
- The last value given wins, and a typed launch argument beats every file. A file cannot choose `field`.
- A parameter with the name of a launch argument sets it for every node, and so may not differ between nodes.
- If a file has sections under both `/blue` and `/yellow`, each colour takes its own, and likewise with any `namespace`.
  A file with only one of them serves both, so what `ros2 param dump` wrote as blue also loads as yellow.
- A file may be UTF-8, UTF-16 or UTF-32, with any line ends, up to 256 KiB and 10,000 entries, aliases expanded.
- A parameter marked *live* can be changed while running, with `ros2 param set` or rqt_reconfigure, and acts at once.
  A node that is started again goes back to the values of its launch."""

WEIGHTS = """# Tuning weights

Every weight, threshold and margin that shapes play. Each is a live [parameter](reference.md#parameters) of the node
in its heading, so a parameter file, `ros2 param set` and rqt_reconfigure all set it, and `soccer tune` can search it.
[strategy.md](strategy.md) and [motion.md](motion.md) explain the methods. `make docs` writes this page from the code.

A *hysteresis* is the margin by which a new choice must beat the present one, or by which a threshold must be crossed
back before a decision is undone. It keeps a robot from dithering between two choices that are nearly equal."""


def weights_page() -> str:
    """Returns the page of tuning weights, with a table for each group."""
    parts = [WEIGHTS]
    for member in (*graph.CONTROL, *graph.AROUND):
        settings = member.settings_class()
        weights = (each for each in describe(settings) if each.weight)
        for group, rows in groupby(weights, lambda each: each.name.rpartition(".")[0]):
            heading = f"## `{member.name}`: `{group}.*`" if group else f"## `{member.name}`"
            summary = [inspect.getdoc(attrgetter(attribute(group))(settings)) or ""] if group else []
            parts += [heading, *summary, _settings_table(rows, mark_live=False)]
    return "\n\n".join(parts) + "\n"


def page() -> str:
    """Returns the reference page."""
    all_topics = [each for each in vars(topics).values() if isinstance(each, topics.Topic)]
    all_topics += [topics.tracked_pose("robot_3"), topics.tracked_twist("robot_3")]
    all_topics += [topic(3) for topic in topics.PER_ROBOT]
    parts = [
        INTRODUCTION,
        "## Launch arguments",
        ARGUMENTS,
        "### `full_team.launch.py` and `soccer play`",
        _settings_table(describe(TeamArguments()), mark_live=False),
        "### `robot.launch.py` and `soccer robot`",
        _settings_table(describe(RobotArguments()), mark_live=False),
        "## Topics",
        TOPICS,
        _table(("topic", "type", "delivery", "carries"), map(_topic_row, all_topics)),
        "## Services",
        _table(("service", "type", "does"), SERVICES),
        "## Parameters",
        PARAMETERS,
    ]
    for member in (*graph.CONTROL, *graph.AROUND, *graph.ON_ROBOT):
        name = f"{member.name}_ID" if member in graph.ON_ROBOT else member.name
        settings = (each for each in describe(member.settings_class()) if not each.weight)
        parts += [f"### `{name}`", _settings_table(settings, mark_live=True)]
    return "\n\n".join(parts) + "\n"


def _topic_row(topic: topics.Topic[object]) -> Sequence[str]:
    kind = topic.kind
    name = kind if isinstance(kind, str) else "std_msgs/Bool" if kind is bool else f"soccer/{kind.__name__}"
    reliable = topic.qos.reliability == topics.RELIABLE.reliability
    delivery = "latched" if topic.qos is topics.LATCHED else "reliable" if reliable else "stream"
    return f"`{topic.name}`", f"`{name}`", delivery, topic.help


def _settings_table(settings: Iterable[Setting], mark_live: bool) -> str:
    rows = []
    for each in settings:
        default = f"`{written(each.default)}`" if each.default != "" else ""
        span = "{:g} to {:g}".format(*each.within) if each.within else ", ".join(f"`{c}`" for c in each.choices)
        meaning = each.help + " (*live*)" * (mark_live and not each.fixed)
        rows.append((f"`{each.name}`", default, f"{span} {each.unit}".strip(), meaning))
    return _table(("name", "default", "values", "meaning"), rows)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


if __name__ == "__main__":
    print(weights_page() if sys.argv[1:] == ["weights"] else page(), end="")
