"""Turns a graph into a launch description, for `ros2 launch`."""

from collections.abc import Callable, Mapping
from typing import Any

from launch import Action, LaunchContext, LaunchDescription, logging
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    GroupAction,
    IncludeLaunchDescription,
    OpaqueFunction,
    Shutdown,
)
from launch_ros.actions import Node

from soccer_core.settings import describe
from soccer_ros.arguments import checked, written
from soccer_ros.processes import BAD_INPUT, Process
from soccer_ros.watchdog import CHECK_PERIOD, HUNG, Watchdog

RESTART_DELAY = 0.1  # s, in which a shutdown that the exit has caused forestalls the restart
LAUNCH_OWN = {"launch-prefix", "launch-prefix-filter", "emulate_tty", "sigterm_timeout", "sigkill_timeout"}


def describe_launch(arguments: type, graph: Callable[[Mapping[str, str]], list[Process]]) -> LaunchDescription:
    """Returns a description that declares the settings of the class `arguments`, and starts what `graph` lists."""
    settings = {each.name: each for each in describe(arguments())}

    def start(context: LaunchContext) -> list[Action]:
        given = context.launch_configurations
        # A parent's own arguments look just like mistyped ones, so those are refused only where there is no parent.
        names = given.keys() - LAUNCH_OWN if _is_root(description, context) else given.keys() & settings.keys()
        typed = {name: value for name, value in given.items() if name in names}
        processes = graph(typed)
        given.update({name: written(value) for name, value in checked(arguments, typed).items()})  # Blue as blue
        return [_action(process, context) for process in processes]

    declarations = [
        DeclareLaunchArgument(
            name, default_value=written(each.default), description=each.help, choices=list(each.choices) or None
        )
        for name, each in settings.items()
    ]
    # Starting comes before declaring, so that it sees only what was given. The group keeps our defaults from a parent.
    description = LaunchDescription([GroupAction([OpaqueFunction(function=start), *declarations])])
    return description


def _is_root(description: LaunchDescription, context: LaunchContext) -> bool:
    """Returns whether this is the file that `ros2 launch` was given, which it wraps in a description of its own."""
    outermost = getattr(context.locals.event, "launch_description", LaunchDescription())
    includes = (each for each in outermost.entities if isinstance(each, IncludeLaunchDescription))
    return any(each.launch_description_source.get_launch_description(context) is description for each in includes)


def _action(process: Process, context: LaunchContext) -> Action:
    """Returns the action that starts a process, and starts it again when it dies or hangs."""
    first_start = True

    def on_exit(event: Any, _context: LaunchContext) -> list[Action]:
        nonlocal first_start
        refused, first_start = first_start and event.returncode == BAD_INPUT, False
        over = process.ends_match and event.returncode == 0
        return [Shutdown(reason=f"{process.name} ended")] if refused or over else []

    is_watched = process.watchdog and "launch-prefix" not in context.launch_configurations  # which is often a debugger
    watchdog = Watchdog(process.watchdog) if is_watched else None
    options = {
        "additional_env": {**process.environment, **(watchdog.environment if watchdog else {})},
        "output": "screen",
        "respawn": process.restarts,
        "respawn_delay": RESTART_DELAY,
        "on_exit": on_exit,
    }
    if program := process.program:
        action = Node(
            package=program.package,
            executable=program.executable,
            name=program.name,
            namespace=program.namespace,
            exec_name=process.name,
            arguments=list(program.arguments),
            ros_arguments=program.ros_arguments,
            **options,
        )
    else:
        action = ExecuteProcess(cmd=process.command, name=process.name, **options)
    if watchdog:
        _watch(action, watchdog, context)
    return action


def _watch(action: ExecuteProcess, watchdog: Watchdog, context: LaunchContext) -> None:
    """Checks the action's process now, and every `CHECK_PERIOD` from now on."""
    details = action.process_details or {}
    if "pid" in details and watchdog.kill_if_hung(details["pid"]):
        logging.get_logger(details["name"]).error(HUNG)
    context.asyncio_loop.call_later(CHECK_PERIOD, _watch, action, watchdog, context)
