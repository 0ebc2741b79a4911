"""`soccer compile` fills the cache of compiled kernels, which the first match would otherwise wait for."""

import argparse

from soccer_core.jit import CACHE
from soccer_match.scene import Scene


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds nothing, since the command has no options."""


def run(arguments: argparse.Namespace) -> None:
    """Plays half a second of a scene, for which the simulator and each stage compile their kernels."""
    print("Compiling the kernels. This takes about a minute, once.", flush=True)
    Scene(ball=(0.0, 0.0), blue={0: (-1.0, 0.0)}).play(seconds=0.5)
    print(f"They are kept in {CACHE}.")
