"""Callbacks, signals, threads and processes."""

import math
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import pytest

import anchorpack
from anchorpack import Answer, Problem, Progress

# An exception lost inside a callback is reported as a warning.
pytestmark = pytest.mark.filterwarnings("error")

endless = partial(anchorpack.solve, effort=math.inf)


def test_progress_reports_and_cancels(many: Any) -> None:
    reports = []

    def progress(report: Progress) -> bool:
        reports.append(report)
        return report.area > 0

    packing = endless(many, progress=progress)
    assert packing.stop_reason == "cancelled"
    assert 0 < reports[-1].area <= reports[-1].upper_bound <= 1


def test_a_callback_s_exception_propagates(many: Any) -> None:
    with pytest.raises(ZeroDivisionError):
        endless(many, progress=lambda _: 1 / 0)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_interrupts(many: Any, threads: int) -> None:
    def press() -> None:
        while signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            pass
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        endless(many, threads=threads)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_a_signal_reaches_a_call_inside_a_backend(few: Any, many: Any) -> None:
    def ring(number: int, frame: object) -> None:
        raise TimeoutError

    def backend(problem: Problem) -> Answer:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        endless(many)
        pytest.fail("the inner call returned")

    before = signal.signal(signal.SIGALRM, ring)
    with pytest.raises(TimeoutError):
        anchorpack.qptas(few, epsilon=0, backend=backend)
    assert signal.signal(signal.SIGALRM, before) is ring


def test_the_gil_is_released(many: Any) -> None:
    # With switching put off, this thread can resume only when the worker lets
    # go of the GIL. Its callback keeps hold of it, so that is in the library.
    started, stop = threading.Event(), threading.Event()

    def progress(report: Progress) -> bool:
        started.set()
        return stop.is_set()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e4)
    try:
        with ThreadPoolExecutor(1) as pool:
            call = pool.submit(endless, many, progress=progress, time_limit=99)
            started.wait()
            stop.set()
    finally:
        sys.setswitchinterval(interval)
    assert call.result().stop_reason == "cancelled"


def test_it_works_off_the_main_thread(many: Any) -> None:
    with ThreadPoolExecutor(4) as pool:
        packings = list(pool.map(anchorpack.greedy, [many] * 8))
    assert packings == [anchorpack.greedy(many)] * 8


def test_it_works_after_fork(many: Any) -> None:
    threaded = partial(anchorpack.solve, effort=0.05, threads=2)
    expected = threaded(many)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(threaded, [many, many]) == [expected] * 2
        with pytest.raises(anchorpack.InputError, match="point 0"):
            pool.apply(anchorpack.strip, ([(2, 2)],))
