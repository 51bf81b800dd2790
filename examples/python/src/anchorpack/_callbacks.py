"""Lets the library call Python, and carries exceptions back around it.

An exception cannot pass through C: ctypes would print it and carry on. So
the first one is kept, the run is cancelled, and it is raised afterwards.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from types import FrameType

from ._abi import BackendFn, Handle, ProgressFn
from ._backend import Backend, run_backend
from ._errors import check
from ._library import lib


@dataclass(frozen=True)
class Progress:
    """How a run stands.

    Attributes:
        area: The area packed so far, or 0 while it is not known.
        upper_bound: The best true upper bound so far.
        fraction: An estimate of the work done, from 0 towards 1.
    """

    area: float
    upper_bound: float
    fraction: float


ProgressCallback = Callable[[Progress], object]
_Handler = Callable[[int, FrameType | None], object]

# The signals whose handlers commonly raise.
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)


class _Bridge:
    """The callbacks of one call into the library."""

    def __init__(self) -> None:
        self.error: BaseException | None = None

    def on_progress(self, callback: ProgressCallback | None, area: float,
                    upper_bound: float, fraction: float, _: int) -> bool:
        cancel = False
        try:
            if callback is not None and self.error is None:
                cancel = bool(callback(Progress(area, upper_bound, fraction)))
        except BaseException as error:
            self.error = error
        return cancel or self.error is not None

    def on_backend(self, backend: Backend, problem: int, answer: int,
                   _: int) -> bool:
        try:
            if self.error is None:
                run_backend(backend, problem, answer)
        except BaseException as error:
            self.error = self.error or error
        return self.error is not None

    def on_signal(self, handler: _Handler, number: int,
                  frame: FrameType | None) -> None:
        """Runs a handler, and keeps an exception that would escape into C.

        A signal that arrives during C code is handled on entry to the next
        Python function: one of the two above, before its try statement.
        """
        try:
            handler(number, frame)
        except BaseException as error:
            if frame is None or frame.f_code not in _ENTRY_POINTS or (
                    frame.f_locals["self"] is not self):
                raise
            self.error = self.error or error


_ENTRY_POINTS = (_Bridge.on_progress.__code__, _Bridge.on_backend.__code__)


def _watch_signals(bridge: _Bridge, cleanup: ExitStack) -> None:
    def restore(number: int, ours: _Handler, theirs: _Handler) -> None:
        # A handler or callback may have installed another in the meantime.
        if signal.getsignal(number) is ours:
            signal.signal(number, theirs)

    for number in _SIGNALS:
        theirs = signal.getsignal(number)
        if callable(theirs):
            ours = partial(bridge.on_signal, theirs)
            cleanup.callback(restore, number, ours, theirs)
            signal.signal(number, ours)


@contextmanager
def connected(options: Handle, progress: ProgressCallback | None,
              backend: Backend | None) -> Iterator[None]:
    """Sets the options' callbacks for the library call inside the block."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, not {progress!r}")
    bridge = _Bridge()
    takes_signals = threading.current_thread() is threading.main_thread()
    # Signal handlers run only when Python does, so Ctrl-C needs a callback.
    if progress is not None or takes_signals:
        progress_fn = ProgressFn(partial(bridge.on_progress, progress))
        check(lib.options_set_progress(options, progress_fn, None))
    if backend is not None:
        backend_fn = BackendFn(partial(bridge.on_backend, backend))
        check(lib.options_set_backend_fn(options, backend_fn, None))
    with ExitStack() as cleanup:
        if takes_signals:
            _watch_signals(bridge, cleanup)
        yield
    if bridge.error is not None:
        raise bridge.error
