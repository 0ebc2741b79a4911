"""Games on other processes and on a real Dask cluster, on loopback: a worker may die, and nothing is lost."""

import json
import os
import socket

import pytest
from distributed import LocalCluster

from soccer_cli.main import dispatch
from soccer_core.settings import BadInput
from soccer_match import workers
from soccer_match.workers import Workers


def squaring(mark):
    """A task that kills its worker when it first meets the number 3, or every time if there is no `mark` to leave."""

    def square(number):
        if number == 3 and not (mark and mark.exists()):
            if mark:
                mark.touch()
            os._exit(1)
        return number * number

    return square


@pytest.fixture(scope="module")
def scheduler():
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        yield cluster.scheduler_address


def test_the_games_of_a_dead_process_are_played_again(tmp_path, capsys):
    with Workers(jobs=2) as pool:
        assert list(pool.run(squaring(tmp_path / "died"), range(6))) == [(each, each * each) for each in range(6)]
        assert "a worker died" in capsys.readouterr().err


def test_a_game_that_kills_every_worker_ends_the_run():
    with Workers(jobs=2) as pool, pytest.raises(BadInput, match="workers died 3 times"):
        list(pool.run(squaring(None), [3, 3]))


@pytest.mark.live
def test_a_dask_cluster_survives_a_dead_worker(scheduler, tmp_path):
    with Workers(scheduler=scheduler) as pool:
        results = dict(pool.run(squaring(tmp_path / "died"), range(6), in_order=False))
        assert os.getpid() not in dict(pool.run(lambda _: os.getpid(), range(4))).values()
    assert results == {each: each * each for each in range(6)} and (tmp_path / "died").exists()


@pytest.mark.live
def test_a_match_on_a_dask_cluster_is_the_same_match(scheduler, capsys):
    words, results = ["match", "--duration", "0", "--games", "2", "--yellow", "idle", "--json"], []
    for more in (["--scheduler", scheduler], []):
        assert dispatch([*words, *more]) == 0
        results.append(json.loads(capsys.readouterr().out))
    assert results[0] == results[1]


def test_an_absent_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_TIMEOUT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(BadInput, match="cannot reach a Dask scheduler"), Workers(scheduler=address):
            pass
