"""The watchdog kills a process that hangs, and no other. Each process here sends one heartbeat, and then misbehaves."""

import os
import subprocess
import sys
import time
from contextlib import closing, contextmanager

import psutil
import pytest

from soccer_core import heartbeat
from soccer_ros.watchdog import Watchdog

TIMEOUT = 0.2
FIRST = """
import faulthandler, os, sys, time
from soccer_core import heartbeat
faulthandler.register(heartbeat.TRACEBACK_SIGNAL)
def alive():
    sys.stdin.readline(); heartbeat.send(); print(flush=True)
"""
COMPILES = """
import numba, numba.extending, soccer_core.jit
def slow(): ...
@numba.extending.overload(slow)
def _(): print(flush=True); time.sleep(60)
sys.stdin.readline(); heartbeat.send(); numba.njit(lambda: slow())()
"""


@contextmanager
def watched(code, monkeypatch):
    monkeypatch.setattr(heartbeat, "PERIOD", 0.0)
    with closing(Watchdog(TIMEOUT)) as watchdog:
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        variables = os.environ | watchdog.environment
        with subprocess.Popen([sys.executable, "-c", FIRST + code], env=variables, text=True, **pipes) as child:
            try:
                watchdog.kill_if_hung(child.pid)
                print(file=child.stdin, flush=True)
                child.stdout.readline()
                yield watchdog, child
            finally:
                child.kill()


def is_killed(watchdog, child, within):
    end = time.monotonic() + within
    while time.monotonic() < end:
        if watchdog.kill_if_hung(child.pid):
            return True
        time.sleep(0.02)
    return False


@pytest.mark.parametrize("hang", ["time.sleep(60)", "while True: pass", "os.kill(os.getpid(), 19)"])
def test_a_process_that_sleeps_spins_or_is_stopped_is_killed(hang, monkeypatch):
    with watched(f"alive()\n{hang}", monkeypatch) as (watchdog, child):
        assert is_killed(watchdog, child, 30.0) and child.wait() < 0


@pytest.mark.parametrize("code", ["print(flush=True); time.sleep(60)", COMPILES], ids=["starting", "compiling"])
def test_starting_and_compiling_may_take_long(code, monkeypatch):
    with watched(code, monkeypatch) as (watchdog, child):
        assert not is_killed(watchdog, child, 3 * TIMEOUT)


def test_a_process_that_gets_no_core_is_spared(monkeypatch):
    core = [min(os.sched_getaffinity(0))]
    spin = ["sh", "-c", "while :; do :; done"]
    with watched("alive()\nwhile True: pass", monkeypatch) as (watchdog, starved), subprocess.Popen(spin) as hog:
        try:
            for each in (starved, hog):
                psutil.Process(each.pid).cpu_affinity(core)
            psutil.Process(starved.pid).nice(19)
            assert not is_killed(watchdog, starved, 5 * TIMEOUT)
        finally:
            hog.kill()


def test_a_process_that_loads_many_kernels_and_hangs_before_the_first_check_is_killed(monkeypatch):
    monkeypatch.setattr(heartbeat, "PERIOD", 0.0)
    with closing(Watchdog(TIMEOUT)) as watchdog:
        code = "[heartbeat.suspend() for _ in range(999)]; heartbeat.send(); print(flush=True); time.sleep(60)"
        command = [sys.executable, "-c", FIRST + code]
        with subprocess.Popen(command, env=os.environ | watchdog.environment, stdout=subprocess.PIPE) as child:
            child.stdout.readline()
            killed = is_killed(watchdog, child, 10.0)
            child.kill()
    assert killed
