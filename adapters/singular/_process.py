"""Singular processes: each serves one call at a time, and many in turn."""

from __future__ import annotations

import atexit
import contextlib
import io
import os
import re
import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from typing import Any

from ncgb import BackendError, settings

from ._errors import NotContained, RingTooShort, SingularCrash, SingularError, SingularTimeout

LIBRARY = 'LIB "freegb.lib";'

_ARGUMENTS = ["-q", "-t", "--no-rc", "--no-shell", "--cntrlc=q"]
_GREETING = f'{LIBRARY} option(noprompt); "version"; system("version");'
_SECONDS_TO_START = 30.0
_MAX_IDLE = 4

# An error echoes the line that was sent, so the end marker is sent in two pieces.
_END = b"@@end@@"
_SAY_END = '"@@e"+"nd@@";'
_TROUBLE = re.compile(rb"   \? [^\n]*\n|Singular : signal[^\n]*\n|Singular error[^\n]*\n")
_LONGEST_MESSAGE = 1000


class Process:
    """One running Singular."""

    def __init__(self, binary: str) -> None:
        if os.name != "posix":
            raise BackendError("Singular is driven only on Unix; use the backend 'native'")
        self.binary = binary
        self.version: tuple[int, ...] = ()
        self._script = _script_file()
        try:
            self._child = _spawn(binary, self._script.fileno())
        except BaseException:
            self._script.close()
            raise
        self._child.delaybeforesend = None
        self._child.ptyproc.delayafterclose = 0

    @property
    def pid(self) -> int:
        return int(self._child.pid or 0)

    def greet(self, deadline: float | None) -> None:
        """Load Letterplace and learn the version, and thereby that this is Singular."""
        patience = time.monotonic() + _SECONDS_TO_START
        try:
            answer = self.run(_GREETING, min(deadline or patience, patience))
        except SingularError as error:
            if isinstance(error, SingularTimeout) and time.monotonic() < patience:
                raise
            answer = error.raw
        if not (match := re.search(r"version\n(\d)(\d)(\d)", answer)):
            said = f"; it printed {answer.strip()[:200]!r}" if answer.strip() else ""
            raise SingularError(f"{self.binary} is no Singular with freegb.lib{said}", answer)
        self.version = tuple(map(int, match.groups()))

    def run(self, script: str, deadline: float | None) -> str:
        """What the script prints. After any exception this process must be killed."""
        self._limit_memory()
        self._script.truncate(0)
        self._script.seek(0)
        rest = memoryview(f"{script}\n".encode("ascii"))
        while rest:
            rest = rest[self._script.write(rest) :]
        self._script.seek(0)
        with contextlib.suppress(OSError):  # Reading finds out what became of it.
            self._child.send(f'< "/dev/fd/{self._script.fileno()}";\n{_SAY_END}\n')
        return self._read(deadline)

    def is_alive(self) -> bool:
        import pexpect

        try:
            return bool(self._child.isalive())
        except pexpect.ExceptionPexpect:  # The host program reaped it.
            return False

    def kill(self) -> None:
        import pexpect

        with contextlib.suppress(OSError, pexpect.ExceptionPexpect):
            if self.is_alive():
                # The group, since the binary may be a script that started the real one.
                os.killpg(self.pid, signal.SIGKILL)
                self._child.wait()
        with contextlib.suppress(OSError, pexpect.ExceptionPexpect):
            self._child.close()
        with contextlib.suppress(OSError):
            self._script.close()

    def disown(self) -> None:
        """In a forked child: let go of the terminal, and leave the process to the parent."""
        terminal = self._child.ptyproc
        terminal.closed = terminal.terminated = True
        self._script.close()
        with contextlib.suppress(OSError), open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), terminal.fd, inheritable=False)

    def _read(self, deadline: float | None) -> str:
        """Stop at the first error: Singular would go on, and answer another question."""
        import pexpect

        output = bytearray()
        while True:
            left = 1.0 if deadline is None else min(deadline - time.monotonic(), 1.0)
            if left <= 0:
                raise SingularTimeout("Singular was stopped by the timeout", _text(output))
            seen = max(len(output) - _LONGEST_MESSAGE, 0)
            try:
                output += self._child.read_nonblocking(1 << 16, left)
            except pexpect.TIMEOUT:
                continue
            except pexpect.ExceptionPexpect:
                raise SingularCrash(f"Singular {self._fate()}", _text(output)) from None
            if trouble := _TROUBLE.search(output, seen):
                raise _error(_text(trouble[0]).strip(), _text(output))
            if (end := output.find(_END, seen)) >= 0:
                if b"   ? " in output:
                    raise _error("? an error with a very long message", _text(output))
                return _text(output[:end]).lstrip("\n")

    def _fate(self) -> str:
        time.sleep(0.05)  # Its terminal closes a moment before it has a status.
        self.is_alive()
        if number := self._child.signalstatus:
            return f"was killed by signal {number} ({signal.strsignal(number)})"
        return f"ended unexpectedly, with status {self._child.exitstatus}"

    def _limit_memory(self) -> None:
        import resource

        if hasattr(resource, "prlimit"):
            with contextlib.suppress(OSError, ValueError):
                _, most = resource.prlimit(self.pid, resource.RLIMIT_DATA)
                resource.prlimit(
                    self.pid, resource.RLIMIT_DATA, (settings.memory_limit or most, most)
                )


def _script_file() -> io.FileIO:
    """A terminal's line is short, so scripts go through a file, with no name to leave behind.

    It has no buffer either, on whose lock a forked child could wait for ever.
    """
    import fcntl

    with tempfile.TemporaryFile() as file:
        # Where a standard stream is closed, its number must still stay free for the terminal.
        return io.FileIO(fcntl.fcntl(file, fcntl.F_DUPFD_CLOEXEC, 3), "r+")


def _spawn(binary: str, script: int) -> Any:
    import pexpect

    class Terminal(pexpect.spawn):  # type: ignore[type-arg]
        def _spawnpty(self, args: Any, **options: Any) -> Any:
            return super()._spawnpty(args, pass_fds=(script,), **options)  # type: ignore[misc]

    def prepare() -> None:
        os.set_inheritable(script, True)
        # If we are killed, the terminal's hang-up ends Singular, even under nohup.
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    try:
        return Terminal(
            binary,
            _ARGUMENTS,
            cwd="/",  # Singular looks for its libraries in the current folder first.
            env={k: v for k, v in os.environ.items() if not k.startswith("SINGULAR")},
            echo=False,
            use_poll=True,
            preexec_fn=prepare,
        )
    except (OSError, pexpect.ExceptionPexpect) as error:
        raise SingularError(f"cannot start {binary}: {error}") from None


def _text(output: bytes | bytearray) -> str:
    return output.replace(b"\r", b"").decode("ascii", "replace")


def _error(message: str, raw: str) -> SingularError:
    if "no more memory" in message:
        return SingularCrash("Singular ran out of memory", raw)
    if not message.startswith("?"):
        return SingularCrash(f"Singular crashed ({message}); try the backend 'native'", raw)
    kinds = {"degree bound of Letterplace": RingTooShort, "does not lie in the": NotContained}
    kind = next((kind for phrase, kind in kinds.items() if phrase in message), SingularError)
    return kind(f"Singular reports: {message[2:]}; try the backend 'native'", raw)


class _Pool:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.idle: list[Process] = []
        self.running: set[Process] = set()

    @contextlib.contextmanager
    def lend(self, binary: str, deadline: float | None) -> Iterator[Process]:
        """A process for this caller alone. It is used again only after a call without trouble."""
        if (process := self._take(binary)) is None:
            with self.lock:  # One fork at a time, or a child inherits another's pipes.
                process = Process(binary)
        try:
            self.running.add(process)
            if not process.version:
                process.greet(deadline)
            yield process
        except BaseException:
            self._end(process)
            raise
        with self.lock:
            self.idle.append(process)
            spare = self.idle.pop(0) if len(self.idle) > _MAX_IDLE else None
        if spare is not None:
            self._end(spare)

    def close(self) -> None:
        with self.lock:
            self.idle.clear()
        for process in list(self.running):
            self._end(process)

    def forget(self) -> None:
        for process in self.running:
            process.disown()
        self.lock, self.idle, self.running = threading.Lock(), [], set()

    def _take(self, binary: str) -> Process | None:
        while True:
            with self.lock:
                process = next((p for p in reversed(self.idle) if p.binary == binary), None)
                if process is None:
                    return None
                self.idle.remove(process)
            if process.is_alive():
                return process
            self._end(process)

    def _end(self, process: Process) -> None:
        self.running.discard(process)
        process.kill()


pool = _Pool()
atexit.register(pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=pool.forget)
