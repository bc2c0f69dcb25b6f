"""Running one long operation in a second process.

Python sees neither the clock nor Ctrl-C within a call of FLINT, and one primality test can take a minute.
A process can be ended at any moment, and if FLINT aborts, that is not the end of us. An idle one is kept for
the next operation, and leaves when we do.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar, cast

from oeis_tool.errors import OeisToolError, UnavailableError
from oeis_tool.interrupts import look_up

T = TypeVar("T")

_POLL_SECONDS = 0.05
# Not multiprocessing, which would run the caller's script again and cannot start from a Dask worker.
_START = "import sys; sys.path[:] = sys.argv[1:]; from oeis_tool.apart import serve; serve()"


def apart(function: Callable[..., T], *args: object, scratch: str = "") -> T:
    """Call a function that can be pickled. If it writes a file, `scratch` is how that file's name begins."""
    server = _idle_server()
    try:
        answer = server.ask(function, args, scratch)
    except BaseException:
        server.stop(scratch)
        raise
    _idle.append(server)
    if isinstance(answer, OeisToolError):
        raise answer
    return cast(T, answer)


class _Server:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for us, who tidy up
        )
        assert self.process.stdin and self.process.stdout
        self.questions, self.answers = self.process.stdin, self.process.stdout

    def ask(self, function: Callable[..., object], args: tuple[object, ...], scratch: str) -> object:
        """Wait for an answer, and look up meanwhile."""
        question, answers = pickle.dumps((function, args, bool(scratch))), []

        def exchange() -> None:
            with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
                self.questions.write(question)
                self.questions.flush()
                answers.append(pickle.load(self.answers))

        thread = Thread(target=exchange, daemon=True)  # Windows cannot wait for a pipe with a timeout
        thread.start()
        while thread.is_alive():
            look_up()
            thread.join(_POLL_SECONDS)
        if not answers:
            raise UnavailableError(
                "a long operation ended abruptly, perhaps for lack of memory or disk space"
            )
        return answers[0]

    def stop(self, scratch: str = "") -> None:
        """End the process. Where its file cannot be found, it is left to finish and to remove that itself."""
        if scratch and sys.platform != "linux":
            self.questions.close()
            return
        files = self._open_files(scratch) if scratch else []
        self.process.kill()
        self.process.wait()
        for path in files:
            path.unlink(missing_ok=True)
        for pipe in (self.questions, self.answers):
            with suppress(OSError):
                pipe.close()

    def _open_files(self, start: str) -> list[Path]:
        self.process.send_signal(signal.SIGSTOP)  # or it might open one after we have looked
        with suppress(OSError):
            paths = [link.readlink() for link in Path(f"/proc/{self.process.pid}/fd").iterdir()]
            return [path for path in paths if path.name.startswith(start)]
        return []


_idle: list[_Server] = []


def _idle_server() -> _Server:
    with suppress(IndexError):
        while True:
            server = _idle.pop()
            if server.owner == os.getpid() and server.process.poll() is None:  # a fork needs its own
                return server
    return _Server()


@atexit.register
def _stop_idle() -> None:
    for server in _idle:
        if server.owner == os.getpid():
            server.stop()


def serve() -> None:
    """Answer questions from standard input until it ends. This is the second process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT prints its complaints
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, args, writes_file = pickle.load(sys.stdin.buffer)
            answer: Any
            try:
                with _ending_with_input(not writes_file):
                    answer = function(*args)
            except OeisToolError as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()


@contextmanager
def _ending_with_input(is_wanted: bool) -> Iterator[None]:
    """Have Linux end this process as soon as its input closes, as it does when the asker is killed."""
    if sys.platform != "linux" or not is_wanted:
        yield
        return
    import fcntl

    flags = fcntl.fcntl(0, fcntl.F_GETFL)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, flags | os.O_ASYNC)
    try:
        yield
    finally:
        fcntl.fcntl(0, fcntl.F_SETFL, flags)
