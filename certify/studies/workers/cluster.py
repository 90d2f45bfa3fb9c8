"""Tasks on a Dask cluster.

A Dask worker hands each task to a process of its own, as a local run does. So a plug-in that
crashes or hangs takes no worker down, and leaves nothing behind for the next client.
"""

import logging
import math
import pickle
import secrets
import threading
import time
from collections.abc import Callable, Coroutine, Iterator, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from certify.studies.workers.children import Children
from certify.studies.workers.pool import Pool, T
from instances.basics.errors import InputError, UnfinishedError, printable

_CONNECTING = 10
_DESERTED = 60
"""Seconds for which a cluster may have no worker."""
_LOGS = ("distributed", "distributed.client")
"""These print tracebacks for a lost connection, which is reported here in one line."""

_sessions: dict[str, Children] = {}
_lock = threading.Lock()


def _children(session: str, preload: Sequence[str] = ()) -> Children:
    with _lock:
        if session not in _sessions:
            _sessions[session] = Children(preload)
        return _sessions[session]


def _call(session: str, preload: Sequence[str], task: bytes, seconds: float) -> bytes:
    return _children(session, preload).call(task, seconds)


def _close(session: str) -> None:
    _children(session).close()  # it stays listed, to refuse a task that arrives late


async def _refusal(address: str) -> str | None:
    """Why this cluster cannot be used. A client of another version would hang, or fail later."""
    import asyncio

    from distributed import Security, rpc

    settings = Security().get_connection_args("client")
    if address.startswith(("tls://", "wss://")) and settings["ssl_context"] is None:
        return (
            "TLS needs distributed.comm.tls.ca-file, client.cert and client.key in Dask's "
            "configuration"
        )
    async with rpc(address, connection_args=settings, timeout=_CONNECTING) as scheduler:
        asked = scheduler.versions()
        if refusal := _other_dask("the scheduler", await asyncio.wait_for(asked, _CONNECTING + 1)):
            return refusal
        asked = scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
        workers = await asyncio.wait_for(asked, _DESERTED)
    refusals = (_other_dask(f"the worker {name}", own) for name, own in workers.items())
    return next(filter(None, refusals), None)


def _in_own_thread(question: Coroutine[Any, Any, T]) -> T:
    """A notebook's thread has an event loop already. Ctrl-C does not wait for the answer."""
    import asyncio

    answer: Future[T] = Future()

    def ask() -> None:
        try:
            answer.set_result(asyncio.run(question))
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return answer.result()


def _other_dask(who: str, versions: Any) -> str | None:
    ours, theirs = version("distributed"), versions["packages"]["distributed"]
    if ours == theirs:
        return None
    return f"{who} has Dask {theirs}, and this machine has {ours}: install the same on both"


class Cluster(Pool[T]):
    """Dask itself runs the tasks of a lost worker again on another."""

    is_local = False

    def __init__(self, address: str, preload: Sequence[str]) -> None:
        super().__init__()
        self._place = f"--scheduler {printable(str(address))}"
        self._client = self._connect(address)
        self._cleanup = ExitStack()
        for name in _LOGS:
            logger = logging.getLogger(name)
            self._cleanup.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        self._cleanup.callback(self._client.close, timeout=_CONNECTING)
        self._executor = self._client.get_executor(pure=False)
        self._session, self._preload = secrets.token_hex(8), preload
        self._staffed, self._looked = time.monotonic(), -math.inf
        try:
            self._require_same_version()
            self._look()
        except BaseException:
            self._cleanup.close()
            raise

    def _connect(self, address: str) -> Any:
        if not isinstance(address, str) or not address.strip():
            raise InputError("expected an address such as tcp://127.0.0.1:8786", "--scheduler")
        try:
            from distributed import Client
        except ImportError:
            cause = 'needs Dask: pip install "lp-certify[cluster]"'
            raise InputError(cause, "--scheduler") from None
        try:
            if (refusal := _in_own_thread(_refusal(address))) is None:
                return Client(address, timeout=_CONNECTING, set_as_default=False)
        except Exception as error:
            refusal = f"cannot connect: {str(error) or type(error).__name__}"
        raise InputError(printable(refusal), self._place)

    def _require_same_version(self) -> None:
        ours = version("lp-certify")
        for worker, theirs in self._client.run(version, "lp-certify", on_error="return").items():
            if isinstance(theirs, str | PackageNotFoundError) and theirs != ours:
                has = theirs if isinstance(theirs, str) else "none"
                cause = f"the worker {worker} needs lp-certify {ours}, and has {has}"
                raise InputError(printable(cause), self._place)

    def _look(self) -> None:
        """Follow the cluster as it grows and shrinks, and never wait for one that is gone."""
        if (now := time.monotonic()) < self._looked + 1:
            return
        threads, self._looked = None, now
        if self._client.status == "running":
            with suppress(OSError, AttributeError):
                threads = sum(self._client.nthreads().values())
        if threads is None:
            raise UnfinishedError(f"{self._place}: the connection was lost")
        self.capacity = 2 * threads + 2
        if threads:
            self._staffed = now
        elif now > self._staffed + _DESERTED:
            raise UnfinishedError(f"{self._place}: it has had no worker for {_DESERTED} s")

    def _start(self, task: Callable[[], T], seconds: float) -> Future[bytes]:
        arguments = self._session, self._preload, pickle.dumps(task), seconds
        future: Future[bytes] = self._executor.submit(_call, *arguments)
        return future

    def finished(self) -> Iterator[tuple[int, T | Exception]]:
        for number, answer in super().finished():
            if isinstance(answer, Exception):
                self._looked = -math.inf  # a lost scheduler is not the fault of this task
                self._look()
            yield number, answer
        self._look()

    def close(self) -> None:
        if self._client.status == "running":
            with suppress(OSError):
                self._client.run(_close, self._session, on_error="ignore")
        self._cleanup.close()
