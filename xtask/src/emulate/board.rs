//! The two boards, with the pins of the wiring tables in their examples' READMEs.

use serde::{Deserialize, Serialize};

/// A pin of the microcontroller: its GP number on the RP2040, and on the nRF52840 its number in the
/// port, plus 32 in port 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gpio(pub u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Board {
    Pico,
    Nrf52840Dk,
}

/// The pins of one BD9202.
pub struct Bd9202Pins {
    pub cs: Gpio,
    pub en: Gpio,
    pub fail1: Gpio,
    pub fail2: Gpio,
}

pub struct Tb62771Pins {
    pub dim: Gpio,
    pub en: Gpio,
    pub flt: Gpio,
}

pub struct Bd9420Pins {
    pub pwma: Gpio,
    pub pwmc: Gpio,
    pub stb: Gpio,
    pub rt: Gpio,
}

/// The pins of a display. The emulator itself listens to them.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct DisplayPins {
    pub clock: Gpio,
    pub data: Gpio,
    pub cs: Gpio,
    pub dc: Gpio,
}

pub const PICO_DISPLAY: DisplayPins = DisplayPins {
    clock: Gpio(14),
    data: Gpio(15),
    cs: Gpio(26),
    dc: Gpio(27),
};

const fn p0(pin: u8) -> Gpio {
    Gpio(pin)
}

const fn p1(pin: u8) -> Gpio {
    Gpio(32 + pin)
}

#[rustfmt::skip]
impl Board {
    /// CPUDO, CPUCLK and CPUDI.
    pub const fn spi(self) -> [Gpio; 3] {
        match self {
            Self::Pico => [Gpio(16), Gpio(18), Gpio(19)],
            Self::Nrf52840Dk => [p1(14), p1(15), p1(13)],
        }
    }

    pub const fn bd9202(self) -> [Bd9202Pins; 2] {
        match self {
            Self::Pico => [
                Bd9202Pins { cs: Gpio(17), en: Gpio(20), fail1: Gpio(10), fail2: Gpio(11) },
                Bd9202Pins { cs: Gpio(21), en: Gpio(22), fail1: Gpio(12), fail2: Gpio(13) },
            ],
            Self::Nrf52840Dk => [
                Bd9202Pins { cs: p1(12), en: p1(10), fail1: p1(4), fail2: p1(5) },
                Bd9202Pins { cs: p1(11), en: p1(8), fail1: p1(6), fail2: p1(7) },
            ],
        }
    }

    pub const fn tb62771(self) -> Tb62771Pins {
        match self {
            Self::Pico => Tb62771Pins { dim: Gpio(2), en: Gpio(3), flt: Gpio(4) },
            Self::Nrf52840Dk => Tb62771Pins { dim: p0(3), en: p0(4), flt: p0(28) },
        }
    }

    pub const fn bd9420(self) -> Bd9420Pins {
        match self {
            Self::Pico => Bd9420Pins { pwma: Gpio(6), pwmc: Gpio(8), stb: Gpio(7), rt: Gpio(9) },
            Self::Nrf52840Dk => Bd9420Pins { pwma: p0(30), pwmc: p0(31), stb: p0(29), rt: p1(1) },
        }
    }

    /// The panel's SPI clock: 125 MHz / 16, and the step below SPIM's 8 MHz.
    pub const fn spi_hertz(self) -> u32 {
        match self {
            Self::Pico => 7_812_500,
            Self::Nrf52840Dk => 4_000_000,
        }
    }

    /// The ticks in a period of 1 kHz, from a counter at 62.5 MHz or at 16 MHz.
    pub const fn pwm_ticks(self) -> u32 {
        match self {
            Self::Pico => 62_500,
            Self::Nrf52840Dk => 16_000,
        }
    }
}
