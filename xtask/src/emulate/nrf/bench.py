"""Emulated time, in lockstep with `mcu.rs`: one line of JSON in, one line out."""

import json
import sys
from collections.abc import Callable, Hashable
from enum import StrEnum
from typing import NoReturn, TypedDict


class Crash(Exception):
    """The firmware has stopped, or has done something that is not emulated."""


class Drive(StrEnum):
    LOW = "Low"
    HIGH = "High"
    RELEASED = "Released"


class Edge(TypedDict):
    ns: int
    gpio: int
    drive: Drive


class Byte(TypedDict):
    ns: int
    mosi: int
    bits: int
    mode: int
    hertz: int
    gpios: list[int]


class Bench:
    """Keeps the time, and blocks the processor whenever it has run as far as it was asked to."""

    def __init__(self, drain_log: Callable[[], bytes]) -> None:
        self.now = 0.0
        """In nanoseconds."""
        self.on_inputs: Callable[[dict[int, Drive]], None] = lambda _: None
        self._drain_log = drain_log
        self._until = 0
        self._alarms: dict[Hashable, tuple[float, Callable[[], None]]] = {}
        self._edges: list[Edge] = []

    def start(self) -> None:
        """Says that the emulator is ready, and waits for the first request."""
        print("null", flush=True)
        self._receive()

    def set_alarm(self, key: Hashable, time: float, action: Callable[[], None]) -> None:
        """Replaces any alarm with the same key."""
        self._alarms[key] = (time, action)

    def spend(self, nanoseconds: float) -> None:
        end = self.now + nanoseconds
        while self.now < end:
            self.idle(end)

    def idle(self, limit: float = float("inf")) -> None:
        """Moves on to the next alarm or request, or to `limit` if that comes first."""
        end = min(limit, self._until)
        key = min(self._alarms, key=lambda key: self._alarms[key][0], default=None)
        if key is not None and self._alarms[key][0] <= end:
            self.now, action = self._alarms.pop(key)
            action()
            return
        self.now = end
        if end == self._until:
            self._report()
            self._receive()

    def edge(self, gpio: int, drive: Drive) -> None:
        self._edges.append(Edge(ns=round(self.now), gpio=gpio, drive=drive))

    def exchange(self, byte: Byte) -> int:
        """Begins an SPI byte, and returns the chips' answer."""
        self._report(byte=byte)
        miso = self._receive()
        assert miso is not None
        return miso

    def halt(self, reason: str) -> NoReturn:
        self._report(crash=reason)
        sys.exit()

    def _report(self, byte: Byte | None = None, crash: str | None = None) -> None:
        log = list(self._drain_log())
        report = dict(ns=round(self.now), edges=self._edges, byte=byte, log=log, crash=crash)
        print(json.dumps(report), flush=True)
        self._edges = []

    def _receive(self) -> int | None:
        request = json.loads(sys.stdin.readline() or sys.exit())
        self._until = request["until_ns"]
        self.on_inputs({gpio: Drive(drive) for gpio, drive in request["inputs"]})
        miso: int | None = request["miso"]
        return miso
