"""A graph, for `ros2 launch`."""

from collections.abc import Callable, Mapping
from typing import Any

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, ExecuteProcess, OpaqueFunction, Shutdown

from soccer_core.settings import describe
from soccer_ros.arguments import written
from soccer_ros.processes import BAD_INPUT, RESTART_DELAY, Process


def describe_launch(arguments: type, graph: Callable[[Mapping[str, str]], list[Process]]) -> LaunchDescription:
    def start(context: LaunchContext) -> list[Action]:
        return [_action(process) for process in graph(context.launch_configurations)]

    declarations = [
        DeclareLaunchArgument(each.name, default_value=written(each.default), description=each.help)
        for each in describe(arguments())
    ]
    # Starting comes before declaring, so that it sees only what was typed.
    return LaunchDescription([OpaqueFunction(function=start), *declarations])


def _action(process: Process) -> Action:
    first_start = True

    def on_exit(event: Any, _context: LaunchContext) -> list[Action]:
        nonlocal first_start
        refused, first_start = first_start and event.returncode == BAD_INPUT, False
        over = process.ends_match and event.returncode == 0
        return [Shutdown(reason=f"{process.name} ended")] if refused or over else []

    return ExecuteProcess(
        cmd=process.command,
        name=process.name,
        additional_env=process.environment,
        output="screen",
        respawn=process.restarts,
        respawn_delay=RESTART_DELAY,
        on_exit=on_exit,
    )
