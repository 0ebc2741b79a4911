"""Plays games through joblib: in this process, on several cores, or on a Dask cluster."""

import asyncio
import warnings
from argparse import ArgumentParser
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from typing import Any, TypeVar

from soccer_core.files import warn
from soccer_core.settings import BadInput

Task = TypeVar("Task")
Result = TypeVar("Result")

MOST_DEATHS = 3  # of workers with no result between them; by then it is the game itself that kills them
CONNECT_TIMEOUT = 10.0  # s for the scheduler to answer, and again for its first worker to join


def add_worker_arguments(parser: ArgumentParser) -> None:
    """Declares the options that `Workers` is made from."""
    parser.add_argument("--jobs", type=int, metavar="N", help="games played at once; -1 is one for each core")
    parser.add_argument("--scheduler", metavar="tcp://HOST:PORT", help="play on the workers of this Dask scheduler")


def need_extra(module: str, what: str) -> None:
    """Raises BadInput, with how to install it, if a module of the extra `tune` is absent."""
    if find_spec(module) is None:
        raise BadInput(f"{what} needs the package {module}: pip install '.[tune]'")


class Workers:
    """Runs tasks on `jobs` processes, or on the Dask cluster at `scheduler`. Use it in a `with` statement.

    With no `jobs`, it uses this process, or the whole cluster. Raises BadInput.
    """

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        if jobs is not None and jobs < 1 and jobs != -1:
            raise BadInput(f"--jobs must be 1 or more, or -1 for every core, not {jobs}")
        self._jobs = jobs or (-1 if scheduler else 1)
        self._scheduler = scheduler
        self._deaths: tuple[type[BaseException], ...] = (BrokenExecutor,)
        self._stack = ExitStack()

    def __enter__(self) -> "Workers":
        if self._scheduler is not None:
            need_extra("distributed", "--scheduler")
            from distributed import KilledWorker

            self._deaths += (KilledWorker,)
            self._stack.enter_context(_cluster(self._scheduler))
        return self

    def __exit__(self, *exception: Any) -> None:
        self._stack.__exit__(*exception)

    def run(
        self, function: Callable[[Task], Result], tasks: Sequence[Task], in_order: bool = True
    ) -> Generator[tuple[int, Result], None, None]:
        """Yields each task's index and result, and runs again what a dead worker took with it. Close it to stop early.

        A sequential test needs the results `in_order`, since games that end early are no fair sample of all games.
        """
        from joblib import Parallel, delayed

        waiting, deaths = dict(enumerate(tasks)), 0
        while waiting:
            kind = "generator" if in_order else "generator_unordered"
            parallel = Parallel(min(self._jobs, len(waiting)), return_as=kind, batch_size=1)
            results = parallel([delayed(_numbered)(index, function, task) for index, task in waiting.items()])
            try:
                for index, result in results:
                    del waiting[index]
                    deaths = 0
                    yield index, result
            except self._deaths:
                if (deaths := deaths + 1) == MOST_DEATHS:
                    raise BadInput(f"workers died {deaths} times in a row; is there enough memory for them?") from None
                warn("a worker died; its games are played again")
            finally:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # joblib regrets the games that were not needed
                    results.close()


def _numbered(index: int, function: Callable[[Task], Result], task: Task) -> tuple[int, Result]:
    return index, function(task)


@contextmanager
def _cluster(address: str) -> Iterator[None]:
    """Makes joblib send its tasks to a Dask scheduler."""
    from distributed import Client
    from joblib import parallel_config

    try:
        client = Client(address, timeout=CONNECT_TIMEOUT)
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_TIMEOUT)
        except asyncio.TimeoutError:
            raise BadInput(f"the scheduler at {address} has no workers; start one: dask worker {address}") from None
        installed = client.run(lambda: find_spec("soccer_match") is not None)
        if lacking := [worker for worker, found in installed.items() if not found]:
            raise BadInput(f"soccer is not installed on the worker {lacking[0]}")
        try:
            with parallel_config(backend="dask") as config:
                # With one thread left in the cluster joblib would play here instead, and with none it would give up.
                config["backend"].effective_n_jobs = lambda _: max(2, sum(client.nthreads().values()))
                yield
        except CancelledError:
            raise BadInput(f"lost the scheduler at {address}") from None
