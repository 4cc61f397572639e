"""CLOCK and RTC."""

from functools import partial

from bench import Bench, Crash
from peripheral import Peripheral


class Clock(Peripheral):
    """Both oscillators start at once, and are exact."""

    HFCLKSTART, LFCLKSTART = 0x000, 0x008
    HFCLKSTARTED, LFCLKSTARTED = 0x100, 0x104

    def __init__(self) -> None:
        super().__init__()
        self.tasks[self.HFCLKSTART] = partial(self.signal, self.HFCLKSTARTED)
        self.tasks[self.LFCLKSTART] = partial(self.signal, self.LFCLKSTARTED)


class Rtc(Peripheral):
    """Counts at 32768 Hz from its start. No scenario lasts the 512 s to its overflow."""

    START, CLEAR = 0x000, 0x008
    COMPARE = 0x140
    COUNTER, PRESCALER = 0x504, 0x508
    CC = range(0x540, 0x550, 4)
    TICK_NS = 1e9 / 32_768

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._zero: float | None = None
        self.tasks = {self.START: self._start, self.CLEAR: self._clear}

    def read(self, offset: int) -> int:
        if offset == self.COUNTER and self._zero is not None:
            return int((self._bench.now - self._zero) / self.TICK_NS)
        return super().read(offset)

    def write(self, offset: int, value: int) -> None:
        super().write(offset, value)
        if offset in self.CC:
            self._arm(offset)

    def _start(self) -> None:
        if self.registers[self.PRESCALER]:
            raise Crash("the RTC's prescaler is not emulated")
        self._zero = self._bench.now
        for cc in self.CC:
            self._arm(cc)

    def _clear(self) -> None:
        if self._zero is not None:
            self._start()

    def _arm(self, cc: int) -> None:
        if self._zero is None:
            return
        ticks = self.registers[cc]
        if ticks <= self.read(self.COUNTER):
            ticks += 1 << 24
        compare = partial(self.signal, self.COMPARE + cc - self.CC.start)
        self._bench.set_alarm((self, cc), self._zero + ticks * self.TICK_NS, compare)
