//! The driver's type: how it is wired, and the questions that it answers without I/O.

use core::marker::PhantomData;

use backlight_core::internal::Stopwatch;
use backlight_core::{Brightness, NoPin};

use super::super::flavour::CAN_BE_DROPPED;
use crate::chip::discharge::Discharging;
use crate::chip::enable::{Config, Enable};
use crate::chip::fault_pins::FaultPins;
use crate::chip::health;
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::layout::{DefaultLayout, Layout};
use crate::wiring::sealed::Channel as _;
use crate::wiring::{Independent, Outputs, Paired, ReadBack, WriteOnly};

/// A BD9202EFS on an `SpiDevice`.
///
/// The type records the wiring: `EN` ([`with_enable`](Self::with_enable)), the outputs `O`
/// ([`paired`](Self::paired)), CPUDO `R` ([`write_only`](Self::write_only)) and the frame layout
/// `L` ([`with_layout`](Self::with_layout)).
///
/// # Errors
/// Every call with I/O can return [`Error::Spi`](crate::Error::Spi) or [`Error::En`](crate::Error::En). The request is kept even then:
/// the next call closes any cut frame and writes every register again. Calls that read also return
/// [`Error::PoweredDown`](crate::Error::PoweredDown); calls that only write remember the request until power-up.
#[derive(Debug)]
pub struct Bd9202<SPI, EN = NoPin, O = Independent, R = ReadBack, L = DefaultLayout> {
    pub(crate) shadow: Shadow,
    pub(crate) discharging: Discharging,
    pub(super) spi: SPI,
    pub(crate) en: EN,
    pub(super) layout: L,
    /// Times a supervisor's wait after a dropped transfer. The blocking driver has none.
    pub(super) since_drop: [Stopwatch; CAN_BE_DROPPED as usize],
    wiring: PhantomData<(O, R)>,
}

impl<SPI> Bd9202<SPI> {
    /// Takes the bus, without I/O. Call [`init`](Self::init) or [`adopt`](Self::adopt) next.
    ///
    /// The clock may be up to 10 MHz, and data and chip select need 50 ns of set-up and of hold.
    /// SPI mode 0 and an active-low chip select are assumed.
    pub const fn new(spi: SPI) -> Self {
        let shadow = Shadow::new::<Independent>();
        Self::from_parts(spi, NoPin, DefaultLayout, shadow, Discharging::Unneeded)
    }
}

impl<SPI, O, R, L> Bd9202<SPI, NoPin, O, R, L> {
    /// Lets the driver switch EN. The chip counts as powered down until `init`, `adopt`, `probe` or
    /// `power_up`.
    ///
    /// The driver keeps `delay`, so that any call can finish a power-up that was cut short.
    pub fn with_enable<P, D>(
        mut self,
        en: P,
        delay: D,
        config: Config,
    ) -> Bd9202<SPI, Enable<P, D>, O, R, L> {
        self.shadow.work.restart();
        let en = Enable::new(en, delay, config);
        Bd9202::from_parts(self.spi, en, self.layout, self.shadow, self.discharging)
    }
}

impl<SPI, EN, R, L> Bd9202<SPI, EN, Independent, R, L> {
    /// For a board that joins LED1 with LED2, LED3 with LED4 and so on: four channels of twice the
    /// current, all dark.
    ///
    /// ```compile_fail,E0308
    /// # use bd9202::{Bd9202, Channel, Duty};
    /// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
    /// Bd9202::new(spi).paired().set_duty(Channel::Led2, Duty::FULL); // Needs a `Pair`.
    /// # }
    /// ```
    #[doc(alias = "PARADRV")]
    pub fn paired(mut self) -> Bd9202<SPI, EN, Paired, R, L> {
        self.shadow.clear::<Paired>();
        self.discharging = Discharging::Unneeded;
        Bd9202::from_parts(
            self.spi,
            self.en,
            self.layout,
            self.shadow,
            self.discharging,
        )
    }
}

impl<SPI, EN, O, L> Bd9202<SPI, EN, O, ReadBack, L> {
    /// For a board that does not wire CPUDO. `init` can then prove nothing, and a periodic
    /// [`refresh`](Self::refresh) takes the place of `check`.
    ///
    /// ```compile_fail,E0599
    /// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
    /// bd9202::Bd9202::new(spi).write_only().check();
    /// # }
    /// ```
    pub fn write_only(self) -> Bd9202<SPI, EN, O, WriteOnly, L> {
        Bd9202::from_parts(
            self.spi,
            self.en,
            self.layout,
            self.shadow,
            self.discharging,
        )
    }
}

impl<SPI, EN, O, R, L> Bd9202<SPI, EN, O, R, L> {
    const fn from_parts(
        spi: SPI,
        en: EN,
        layout: L,
        shadow: Shadow,
        discharging: Discharging,
    ) -> Self {
        Self {
            spi,
            en,
            layout,
            shadow,
            discharging,
            since_drop: [Stopwatch::Reset; CAN_BE_DROPPED as usize],
            wiring: PhantomData,
        }
    }

    /// Replaces the assumed frame layout; see [`layout`](crate::layout). The next call that writes
    /// begins with a reset, so choose the layout before `adopt`.
    pub fn with_layout<M: Layout>(mut self, layout: M) -> Bd9202<SPI, EN, O, R, M> {
        self.shadow.work.restart();
        Bd9202::from_parts(self.spi, self.en, layout, self.shadow, self.discharging)
    }

    /// Hands the bus and EN back, and leaves the chip as it is.
    pub fn release(self) -> (SPI, EN) {
        (self.spi, self.en)
    }
}

impl<SPI, EN, O: Outputs, R, L> Bd9202<SPI, EN, O, R, L> {
    /// The duties last asked for, without I/O. A channel that is forced on counts as `FULL`.
    pub fn duties(&self) -> O::Duties {
        self.shadow.leds.duties::<O>()
    }

    /// The brightness of the brightest channel, without I/O.
    pub fn brightness(&self) -> Brightness {
        self.shadow.leds.brightness::<O>()
    }

    /// The least light that a channel can show: one clock in 1024.
    pub const fn floor(&self) -> Brightness {
        Duty::LEAST.to_brightness()
    }

    /// Whether a fault of `channel`'s string may go unseen now, so that high FAIL pins say nothing of
    /// it. That is so while its duty is below the pins'
    /// [least tested duty](FaultPins::with_least_tested_duty), and while no other channel reaches
    /// that duty: a short shows only beside a healthy string.
    pub fn is_blind<F1, F2>(&self, channel: O::Channel, pins: &FaultPins<F1, F2>) -> bool {
        health::is_blind::<O>(&self.shadow, channel.index(), pins.least_tested)
    }
}
