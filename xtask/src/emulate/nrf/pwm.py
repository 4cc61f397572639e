"""A PWM that counts up and plays one value for each channel, as `SimplePwm` has it do."""

import struct
from functools import partial

from bench import Bench, Crash, Drive
from gpio import Gpio
from peripheral import DISCONNECTED, ENABLE, Peripheral, ReadRam

SEQSTART = 0x008
SEQEND = 0x110
MODE, COUNTERTOP, PRESCALER, DECODER = 0x504, 0x508, 0x50C, 0x510
SEQ_PTR, SEQ_CNT = 0x520, 0x524
PSEL = range(0x560, 0x570, 4)
UP, INDIVIDUAL = 0, 2
STARTS_HIGH = 1 << 15
"""The polarity bit of a value: the first edge in a period is a falling one."""
CLOCK_NS = 1e9 / 16_000_000


class Pwm(Peripheral):
    """New values take effect when the next period begins, and that is when SEQEND comes."""

    def __init__(self, bench: Bench, gpio: Gpio, read_ram: ReadRam) -> None:
        super().__init__(dict.fromkeys(PSEL, DISCONNECTED))
        self._bench = bench
        self._gpio = gpio
        self._read_ram = read_ram
        self._values: tuple[int, ...] = ()
        self._loaded: tuple[int, ...] = ()
        self.tasks[SEQSTART] = self._load

    def _load(self) -> None:
        settings = [self.registers[offset] for offset in (ENABLE, MODE, DECODER, SEQ_CNT)]
        if settings != [1, UP, INDIVIDUAL, len(PSEL)]:
            raise Crash(f"a PWM with ENABLE, MODE, DECODER and CNT at {settings} is not emulated")
        self._loaded = struct.unpack("<4H", self._read_ram(self.registers[SEQ_PTR], 8))
        if not self._values:
            self._begin_period()

    def _begin_period(self) -> None:
        if self._loaded:
            self._values, self._loaded = self._loaded, ()
            self.signal(SEQEND)
        now, top = self._bench.now, self.registers[COUNTERTOP]
        tick = CLOCK_NS * 2 ** self.registers[PRESCALER]
        for psel, value in zip(PSEL, self._values, strict=True):
            pin, compare = self.registers[psel], value & ~STARTS_HIGH
            if pin & DISCONNECTED:
                continue
            first, second = Drive.LOW, Drive.HIGH
            if value & STARTS_HIGH:
                first, second = second, first
            self._gpio.take_over(pin, first if compare > 0 else second)
            if 0 < compare < top:
                edge = partial(self._gpio.take_over, pin, second)
                self._bench.set_alarm((self, pin), now + compare * tick, edge)
        self._bench.set_alarm(self, now + top * tick, self._begin_period)
