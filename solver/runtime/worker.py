"""Run a function in a child process, which gives an instant cancel, a memory cap and survival of a crash.

Children are plain interpreters, not `multiprocessing` ones, so a notebook or a script with no `__main__`
guard can use them. They are kept for the next call, and die with their parent.

The two sides exchange pickled `(kind, value)` pairs over the child's standard input and output, each in a
*frame* that begins with its length. The parent sends "call" or "import". To a call, the child answers with
any number of "report", and then "return" or "raise". During a call the parent may send "end", which asks the
function to return early. On Linux a third pipe, the *lifeline*, carries nothing: the kernel ends the child
when the parent's end closes.
"""

import atexit
import contextlib
import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import IO, Any, Literal, TypeVar

from solver.errors import Cancelled, GaveUp
from solver.runtime.collector import collector_paused

T = TypeVar("T")

_POLL_SECONDS = 0.01
_MOST_IDLE = 3
_LENGTH_BYTES = 8
_NO_LIFELINE = -1
_WINDOWS_FLAGS = ("CREATE_NO_WINDOW", "BELOW_NORMAL_PRIORITY_CLASS")
_BOOT = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(int(sys.argv[1]))"
# Whatever a child prints as it starts comes before this line, and its frames after it.
_READY = b"tpath worker ready\n"
# A bundle has no interpreter to start, so its own program takes this flag and calls `serve`.
BUNDLE_FLAG = "--serve-as-worker"


def run(
    function: Callable[..., T],
    *args: Any,
    on_report: Callable[[Any], None] | None = None,
    stop: Callable[[], bool] | None = None,
    end_early: Callable[[], bool] | None = None,
    memory_limit: int | None = None,
    urgent: bool = False,
) -> T:
    """Call an importable function in a child and wait for its value; its exception is raised here.

    What the function passes to `report` reaches `on_report`. Raises Cancelled as soon as `stop()` is true,
    and GaveUp if the child dies or passes `memory_limit` bytes. Once `end_early()` is true, so is
    `asked_to_end()` in the child, which lives on. The child of an `urgent` call is kept for the next such
    call, so that other work cannot take it or have it killed.
    """
    child = _borrow(urgent)
    ended = False
    try:
        child.send(("call", (_working_folder(), function, args)))
        while stop is None or not stop():
            if end_early is not None and end_early():
                child.send(("end", None))
                end_early = None
            if memory_limit is not None and child.memory() > memory_limit:
                raise GaveUp(f"the work needs more than {memory_limit / 1e9:g} GB of memory")
            try:
                kind, value = child.events.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            ended = kind != "report"
            if kind == "raise":
                raise value
            if kind == "return":
                result: T = value
                return result
            if on_report is not None:
                on_report(value)
        raise Cancelled
    finally:
        if ended:
            _give_back(child, urgent)
        else:
            child.kill()


def warm_up(*modules: str) -> None:
    """Have a child waiting with these modules imported, so the next call starts at once. Never blocks."""
    child = _borrow()
    child.send(("import", modules))
    _give_back(child)


def report(value: object) -> None:
    """In a child, send a value to the caller. Elsewhere, do nothing."""
    if _to_parent is not None:
        _reply("report", value)


def asked_to_end() -> bool:
    """In a child, whether the caller would like the function to return now. Elsewhere, False."""
    return _end_asked.is_set()


class _Child:
    """The parent's handle on a child. Two threads serve its pipes, so that no caller ever blocks on one."""

    def __init__(self) -> None:
        self.events: queue.SimpleQueue[tuple[Literal["report", "return", "raise"], Any]] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._owner = os.getpid()
        if sys.platform == "linux":
            childs_end, self._lifeline = os.pipe()
            self.process = _start_process(childs_end)
            os.close(childs_end)
        else:
            self._lifeline = _NO_LIFELINE
            self.process = _start_process(_NO_LIFELINE)
        for pump in (self._write, self._read):
            threading.Thread(target=pump, name="tpath-worker-pipe", daemon=True).start()

    @property
    def usable(self) -> bool:
        """Whether the child is alive and ours. A forked process inherits the handles of its parent."""
        return self._owner == os.getpid() and self.process.poll() is None

    def send(self, message: object) -> None:
        """Queue a message for the child."""
        self._outbox.put(message)

    def memory(self) -> int:
        """The resident size in bytes."""
        import psutil

        try:
            return psutil.Process(self.process.pid).memory_info().rss
        except psutil.Error:
            return 0

    def kill(self) -> None:
        """End the child at once."""
        if self.usable:
            self.process.kill()

    def _write(self) -> None:
        """Send the queued messages, until a None says that the child has ended."""
        assert self.process.stdin is not None
        with contextlib.suppress(OSError), self.process.stdin as pipe:
            for message in iter(self._outbox.get, None):
                try:
                    with collector_paused():
                        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
                except Exception as error:
                    self.events.put(("raise", error))
                else:
                    _write_frame(pipe, data)

    def _read(self) -> None:
        """Turn the child's frames into `events`, and its end into an error."""
        assert self.process.stdout is not None
        with self.process.stdout as pipe:
            for line in pipe:
                if line.endswith(_READY):
                    break
            for data in _frames(pipe):
                try:
                    with collector_paused():
                        event = pickle.loads(data)
                    self.events.put(event)
                except Exception as error:
                    self.kill()
                    self.process.wait()  # So that nobody borrows it on hearing of the error.
                    self.events.put(("raise", error))
        code = self.process.wait()
        self._outbox.put(None)
        if self._lifeline != _NO_LIFELINE:
            os.close(self._lifeline)
        self.events.put(("raise", GaveUp(f"the background process ended unexpectedly (exit code {code})")))


_idle: list[_Child] = []
_reserved: list[_Child] = []
"""The idle child of urgent calls, if there is one."""
_idle_lock = threading.Lock()


def _start_process(lifeline: int) -> "subprocess.Popen[bytes]":
    """A new interpreter that runs `serve`."""
    python = sys.executable
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    if sys.platform == "win32" and sys.prefix != sys.base_prefix:
        # There a venv's python.exe only launches the real one, whose memory we could then not see.
        environment["__PYVENV_LAUNCHER__"] = python
        python = getattr(sys, "_base_executable", python)
    is_bundle = getattr(sys, "frozen", False)
    flags = [BUNDLE_FLAG] if is_bundle else ["-P", "-c", _BOOT]
    return subprocess.Popen(
        [python, *flags, str(lifeline), *_import_path()],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        pass_fds=() if lifeline == _NO_LIFELINE else (lifeline,),
        env=environment,
        # Ctrl-C belongs to the parent, and Windows must not open a console.
        start_new_session=True,
        creationflags=sum(getattr(subprocess, flag, 0) for flag in _WINDOWS_FLAGS),
    )


def _import_path() -> list[str]:
    """The child's import path: this process's, with any folder that has another `solver` last."""
    home = str(Path(os.path.abspath(__file__)).parents[2])
    folders = dict.fromkeys([*map(os.path.abspath, sys.path), home])

    def has_another_solver(folder: str) -> bool:
        return folder != home and PathFinder.find_spec("solver", [folder]) is not None

    return sorted(folders, key=has_another_solver)


def _working_folder() -> str:
    """Where relative paths start. A child is reused, so each call must tell it."""
    try:
        return os.getcwd()
    except OSError:
        return os.sep


def _borrow(urgent: bool = False) -> _Child:
    """An idle child, or else a new one."""
    pools = [_reserved, _idle] if urgent else [_idle]
    with _idle_lock:
        for pool in pools:
            while pool:
                child = pool.pop()
                if child.usable:
                    return child
    return _Child()


def _give_back(child: _Child, urgent: bool = False) -> None:
    with _idle_lock:
        if urgent and not _reserved:
            _reserved.append(child)
            return
        _idle.append(child)
        if len(_idle) > _MOST_IDLE:
            _idle.pop(0).kill()


@atexit.register
def _kill_idle_children() -> None:
    for child in _reserved + _idle:
        child.kill()


def _write_frame(pipe: IO[bytes], data: bytes) -> None:
    pipe.write(len(data).to_bytes(_LENGTH_BYTES) + data)
    pipe.flush()


def _frames(pipe: IO[bytes]) -> Iterator[bytes]:
    """The data of each frame, until the other side has gone."""
    while True:
        size = int.from_bytes(pipe.read(_LENGTH_BYTES))
        data = pipe.read(size)
        if size == 0 or len(data) < size:
            return
        yield data


# The child's side.

_to_parent: IO[bytes] | None = None
_reply_lock = threading.Lock()
_end_asked = threading.Event()


def _reply(kind: str, value: object) -> None:
    assert _to_parent is not None
    data = pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL)
    with _reply_lock:
        _write_frame(_to_parent, data)


def serve(lifeline: int) -> None:
    """Be a child, until the parent has gone."""
    global _to_parent
    gc.set_threshold(20_000)  # Unpickling a large graph makes many objects and no garbage.
    if sys.platform != "win32":
        os.nice(5)  # The window goes first.
    if sys.platform == "linux":
        import fcntl

        # Graphviz holds the GIL for minutes, so let the kernel end us (SIGIO) when the parent's end closes.
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    from_parent, _to_parent = _take_over_standard_streams()
    _to_parent.write(_READY)
    _to_parent.flush()
    orders: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(from_parent, orders), daemon=True).start()
    while True:
        kind, payload = orders.get()
        if kind == "import":
            for module in payload:
                import_module(module)
        elif kind == "unreadable":
            _reply_with_error(payload)
        else:
            _call(*payload)


def _take_over_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """The pipes from and to the parent, moved off the standard streams, which libraries may use."""
    from_parent = os.fdopen(os.dup(0), "rb")
    to_parent = os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return from_parent, to_parent


def _call(folder: str, function: Callable[..., object], args: tuple[object, ...]) -> None:
    try:
        os.chdir(folder)
        _reply("return", function(*args))
    except Exception as error:
        _reply_with_error(error)
    os.chdir(os.sep)  # Windows cannot remove a folder that an idle process stands in.


def _reply_with_error(error: Exception) -> None:
    error.add_note("In the background process:\n" + "".join(traceback.format_exception(error)))
    _reply("raise", error)


def _listen(pipe: IO[bytes], orders: "queue.SimpleQueue[tuple[str, Any]]") -> None:
    """Queue the parent's messages, and end the process as soon as the parent has gone."""
    for data in _frames(pipe):
        try:
            kind, payload = pickle.loads(data)
        except Exception as error:
            orders.put(("unreadable", error))
            continue
        if kind == "end":
            _end_asked.set()
        else:
            _end_asked.clear()  # A request that came too late for the last call is not meant for this one.
            orders.put((kind, payload))
    os._exit(0)
