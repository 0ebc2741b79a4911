"""The pip route: generates the ROS messages and the league's packets, then packs them with the Python sources."""

import importlib.util
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py


def check_machine() -> None:
    """Stops with advice where the build could only fail."""
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        sys.exit(
            f"soccer: PyPI has ROS 2 only for Linux on x86-64, and this is {sys.platform} on {platform.machine()}. "
            "Install ROS 2 Jazzy and build with colcon instead: see docs/install.md."
        )
    for variable, default in (("CC", "cc"), ("CXX", "c++")):
        if not shutil.which(os.environ.get(variable, default).split()[0]):
            sys.exit("soccer: ROS messages need a C and a C++ compiler. Run: sudo apt install build-essential")
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        sys.exit("soccer: ROS messages need Python's headers. Run: sudo apt install python3-dev")


def call(command: list[str], environment: dict[str, str] | None = None) -> None:
    """Runs a command, and exits if it fails, since an editable install would swallow an exception."""
    if subprocess.run(command, env=environment, check=False).returncode:
        sys.exit(f"soccer: {command[0]} failed; its messages are above")


def build_messages(prefix: Path) -> None:
    """Runs CMakeLists.txt against the ROS wheels of the build environment, and installs into `prefix`."""
    ros = str(Path(importlib.util.find_spec("rosidl_adapter").origin).parents[4])
    environment = os.environ | {"AMENT_PREFIX_PATH": ros, "CMAKE_PREFIX_PATH": ros}
    options = ["-DSOCCER_WHEEL=ON", "-DBUILD_TESTING=OFF", f"-DPython3_EXECUTABLE={sys.executable}"]
    options += ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_BUILD_TYPE=MinSizeRel"]
    shutil.rmtree(prefix, ignore_errors=True)
    with tempfile.TemporaryDirectory() as folder:
        configure = ["cmake", "-S.", f"-B{folder}", "-GNinja", f"-DCMAKE_INSTALL_PREFIX={prefix.resolve()}", *options]
        call(configure, environment)
        call(["cmake", "--build", folder, "--target", "install"], environment)


def runtime_files(prefix: Path) -> list[tuple[str, list[str]]]:
    """Returns what a running node needs of a CMake install, as data files that keep their places under the venv."""
    patterns = ["lib/*.so", "lib/soccer/*", "lib/python*/*-packages/soccer/**/*", "share/**/*"]
    files = [file for pattern in patterns for file in prefix.glob(pattern) if file.is_file()]
    unwanted = {"__pycache__", "cmake", "parent_prefix_path"}  # these name folders of the build machine
    return [(str(file.parent.relative_to(prefix)), [str(file)]) for file in files if unwanted.isdisjoint(file.parts)]


class Generate(build_py):
    """Generates code before the sources are collected."""

    def run(self) -> None:
        check_machine()
        protos = sorted(map(str, Path("soccer_wire/proto").glob("*.proto")))
        call(["protoc", "--proto_path=.", "--python_out=.", *protos])
        prefix = Path("build/messages")
        build_messages(prefix)
        self.distribution.data_files[:] = runtime_files(prefix)
        super().run()


class Compiled(Distribution):
    """Ties the wheel to one Python and one platform, as the message libraries are."""

    def has_ext_modules(self) -> bool:
        return True

    def has_data_files(self) -> bool:
        return True

    has_data = has_data_files  # the name that an editable install asks for


setup(cmdclass={"build_py": Generate}, distclass=Compiled, data_files=[])
