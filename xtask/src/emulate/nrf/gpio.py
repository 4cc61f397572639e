"""Both GPIO ports, and GPIOTE's PORT event. P1.00 is pin 32."""

from enum import IntEnum

from bench import Bench, Crash, Drive
from peripheral import Peripheral

PORT_EVENT = 0x17C
PORT_1 = 0x300
"""How far P1's registers lie behind P0's."""
OUT, OUTSET, OUTCLR, IN = 0x504, 0x508, 0x50C, 0x510
LATCH, DETECTMODE = 0x520, 0x524
PIN_CNF = range(0x700, 0x780, 4)
# Fields of PIN_CNF.
OUTPUT, INPUT_DISCONNECTED, PULL_UP, SENSE_SHIFT = 1 << 0, 1 << 1, 3 << 2, 16


class Sense(IntEnum):
    DISABLED = 0
    HIGH = 2
    LOW = 3


class Gpio(Peripheral):
    """DETECT is always latched, which is the mode that embassy-nrf selects."""

    def __init__(self, bench: Bench, gpiote: Peripheral) -> None:
        super().__init__()
        self._bench = bench
        self._gpiote = gpiote
        self._config: dict[int, int] = {}
        self._out: set[int] = set()
        self._latch: set[int] = set()
        self._inputs: dict[int, Drive] = {}
        self._taken_over: dict[int, Drive] = {}
        self._driven: dict[int, Drive] = {}
        bench.on_inputs = self._set_inputs

    def read(self, offset: int) -> int:
        register, first = locate(offset)
        if register in PIN_CNF:
            return self._config.get(first + PIN_CNF.index(register), INPUT_DISCONNECTED)
        high = {pin for pin in self._config if self._is_high(pin)}
        pins = {OUT: self._out, IN: high, LATCH: self._latch}.get(register)
        if pins is None:
            raise Crash(f"reading GPIO register {offset:03X}h is not emulated")
        return sum(1 << bit for bit in range(32) if first + bit in pins)

    def write(self, offset: int, value: int) -> None:
        register, first = locate(offset)
        pins = {first + bit for bit in range(32) if value >> bit & 1}
        if register in PIN_CNF:
            self._config[first + PIN_CNF.index(register)] = value
        elif register == OUTSET:
            self._out |= pins
        elif register == OUTCLR:
            self._out -= pins
        elif register == LATCH:
            self._latch -= pins
            if self._latch:
                self._gpiote.signal(PORT_EVENT)
        elif (register, value) != (DETECTMODE, 1):
            raise Crash(f"writing GPIO register {offset:03X}h is not emulated")
        for pin in self._config:
            self._update(pin)
        self._sense()

    def take_over(self, pin: int, drive: Drive) -> None:
        """Lets a peripheral decide a pin's level."""
        self._taken_over[pin] = drive
        self._update(pin)

    def _update(self, pin: int) -> None:
        drive = Drive.RELEASED
        if self._config.get(pin, 0) & OUTPUT:
            drive = self._taken_over.get(pin, Drive.HIGH if pin in self._out else Drive.LOW)
        if drive != self._driven.get(pin, Drive.RELEASED):
            self._driven[pin] = drive
            self._bench.edge(pin, drive)

    def _set_inputs(self, inputs: dict[int, Drive]) -> None:
        if inputs != self._inputs:
            self._inputs = inputs
            self._sense()

    def _is_high(self, pin: int) -> bool:
        config = self._config[pin]
        pull = Drive.HIGH if config & PULL_UP == PULL_UP else Drive.LOW
        return not config & INPUT_DISCONNECTED and self._inputs.get(pin, pull) == Drive.HIGH

    def _sense(self) -> None:
        for pin, config in self._config.items():
            if config >> SENSE_SHIFT == (Sense.HIGH if self._is_high(pin) else Sense.LOW):
                if not self._latch:
                    self._gpiote.signal(PORT_EVENT)
                self._latch.add(pin)


def locate(offset: int) -> tuple[int, int]:
    """The same register of P0, and the number of the port's first pin."""
    return (offset, 0) if offset < PIN_CNF.stop else (offset - PORT_1, 32)
