"""What the nRF52840's peripherals have in common: tasks, events and interrupt enables."""

from collections import defaultdict
from collections.abc import Callable

from bench import Crash

EVENTS = range(0x100, 0x180)
INTENSET = 0x304
INTENCLR = 0x308
ENABLE = 0x500
DISCONNECTED = 1 << 31
"""In a PSEL register, whose other bits are the pin's number."""

ReadRam = Callable[[int, int], bytes]
WriteRam = Callable[[int, bytes], None]


class Peripheral:
    """Registers that keep what is written to them. A subclass gives them their effects."""

    def __init__(self, reset_values: dict[int, int] | None = None) -> None:
        self.registers = defaultdict(int, reset_values or {})
        self.tasks: dict[int, Callable[[], None]] = {}
        self._enabled_events: set[int] = set()

    def read(self, offset: int) -> int:
        return self.registers[offset]

    def write(self, offset: int, value: int) -> None:
        if offset < EVENTS.start:
            if offset not in self.tasks:
                raise Crash(f"task {offset:03X}h of {type(self).__name__} is not emulated")
            self.tasks[offset]()
        elif offset == INTENSET:
            self._enabled_events |= events(value)
        elif offset == INTENCLR:
            self._enabled_events -= events(value)
        else:
            self.registers[offset] = value

    def signal(self, event: int) -> None:
        self.registers[event] = 1

    def interrupts(self) -> bool:
        return any(self.registers[event] for event in self._enabled_events)


def events(mask: int) -> set[int]:
    """The event registers that the bits of an interrupt mask stand for."""
    return {event for bit, event in enumerate(EVENTS[::4]) if mask >> bit & 1}
