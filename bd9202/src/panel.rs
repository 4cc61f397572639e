//! Several chips on one bus, as one panel of zones.

use core::convert::Infallible;
use core::fmt;

use backlight_core::internal::{Power, fade_steps};
use backlight_core::{Backlight, Brightness, Millis};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use crate::enable::sealed::Supply;
use crate::layout::Layout;
use crate::shadow::Light;
use crate::wiring::sealed::Channel as _;
use crate::{Bd9202, Cpudo, Duty, Enable, EnablePin, Error, Health, Outputs, ReadBack};

/// A channel of a [`Panel`], counted from 0 through the first chip's channels, then the second's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Zone(usize);

impl Zone {
    /// The zone with this index.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its index.
    pub const fn get(self) -> usize {
        self.0
    }

    /// Asks the chip that has this zone for `duty`.
    pub(crate) fn ask<'a, SPI: 'a, EN: 'a, O: Outputs + 'a, R: 'a, L: 'a, S, E>(
        self,
        mut chips: impl Iterator<Item = &'a mut Bd9202<SPI, EN, O, R, L>>,
        duty: Duty,
    ) -> Result<(), PanelError<S, E>> {
        let chip = chips
            .nth(self.0 / (8 / O::WIDTH))
            .ok_or(PanelError::NoSuchZone(self))?;
        chip.shadow
            .set_duty::<O>(O::Channel::from_index(self.0), duty);
        Ok(())
    }
}

/// A chip's place in the array that a [`Panel`] was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ChipIndex(usize);

impl ChipIndex {
    /// The index, from 0.
    pub const fn get(self) -> usize {
        self.0
    }

    /// The chips that are powered and still owe writes.
    pub(crate) fn out_of_step<'a, SPI: 'a, EN: Supply + 'a, O: 'a, R: 'a, L: 'a>(
        chips: impl Iterator<Item = &'a Bd9202<SPI, EN, O, R, L>>,
    ) -> impl Iterator<Item = Self> {
        (0..usize::MAX)
            .zip(chips)
            .filter(|(_, chip)| chip.en.power() == Power::On && !chip.shadow.is_in_step())
            .map(|(index, _)| Self(index))
    }
}

/// A failed call on a [`Panel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PanelError<S, E = Infallible> {
    /// The panel has fewer zones. Nothing was changed.
    NoSuchZone(Zone),
    /// The first chip that failed. All others were still served, and
    /// [`out_of_step`](Panel::out_of_step) names the powered ones that still owe writes.
    Chip(ChipIndex, Error<S, E>),
}

impl<S: fmt::Debug, E: fmt::Debug> fmt::Display for PanelError<S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchZone(zone) => write!(f, "the panel has no zone {}", zone.0),
            Self::Chip(chip, error) => write!(f, "chip {}: {error}", chip.0),
        }
    }
}

impl<S: fmt::Debug, E: fmt::Debug> core::error::Error for PanelError<S, E> {}

/// The first failure in a pass over the chips.
pub(crate) struct Outcome<S, E>(pub(crate) Result<(), PanelError<S, E>>);

impl<S, E> Outcome<S, E> {
    pub(crate) fn fail(&mut self, index: usize, error: Error<S, E>) {
        if self.0.is_ok() {
            self.0 = Err(PanelError::Chip(ChipIndex(index), error));
        }
    }
}

/// `N` drivers, each on its own chip select, as one panel for local dimming.
///
/// Every call records its request on all chips before the first frame, and a chip that fails does
/// not stop the rest.
///
/// [`with_enable`](Bd9202::with_enable) needs an EN line for each chip. Where they share one, switch
/// it yourself, and call [`refresh`](Self::refresh) once they are up.
#[derive(Debug)]
pub struct Panel<Chip, const N: usize> {
    chips: [Chip; N],
}

impl<SPI, EN: EnablePin, O: Outputs, R, L, const N: usize> Panel<Bd9202<SPI, EN, O, R, L>, N> {
    /// Takes the drivers, without I/O.
    pub const fn new(chips: [Bd9202<SPI, EN, O, R, L>; N]) -> Self {
        Self { chips }
    }

    /// Hands the drivers back.
    pub fn release(self) -> [Bd9202<SPI, EN, O, R, L>; N] {
        self.chips
    }

    /// The drivers, for what concerns one chip, such as clearing its latch.
    ///
    /// A chip knows nothing of another's cut frame. After a failed or dropped call on one of them,
    /// make the next call on the same chip or on the panel.
    pub const fn chips_mut(&mut self) -> &mut [Bd9202<SPI, EN, O, R, L>; N] {
        &mut self.chips
    }

    /// The powered chips that do not yet hold what was last asked of them.
    pub fn out_of_step(&self) -> impl Iterator<Item = ChipIndex> {
        ChipIndex::out_of_step(self.chips.iter())
    }

    /// The brightness of the brightest zone.
    pub fn brightness(&self) -> Brightness {
        self.chips
            .iter()
            .map(Bd9202::brightness)
            .fold(Brightness::OFF, Brightness::max)
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout, const N: usize>
    Panel<Bd9202<SPI, EN, O, R, L>, N>
{
    /// [`Bd9202::init`] on every chip.
    pub fn init(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips.iter_mut().for_each(|chip| chip.ask_init());
        self.flush()
    }

    /// Sets one zone.
    pub fn set_duty(
        &mut self,
        zone: Zone,
        duty: Duty,
    ) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        zone.ask(self.chips.iter_mut(), duty)?;
        self.flush()
    }

    /// Sets every zone, one array for each chip; `as_flattened_mut` views them as one row of zones.
    pub fn set_all(
        &mut self,
        duties: &[O::Duties; N],
    ) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        for (chip, duties) in self.chips.iter_mut().zip(duties) {
            chip.shadow.set_all::<O>(duties);
        }
        self.flush()
    }

    /// Sets every zone to `brightness`.
    pub fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.shadow.set_brightness::<O>(brightness));
        self.flush()
    }

    /// [`Bd9202::blank`] on every chip.
    pub fn blank(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.shadow.set_light(Light::Blanked));
        self.flush()
    }

    /// [`Bd9202::unblank`] on every chip.
    pub fn unblank(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.shadow.set_light(Light::Shown));
        self.flush()
    }

    /// [`Bd9202::refresh`] on every chip.
    pub fn refresh(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips.iter_mut().for_each(|chip| chip.shadow.rewrite());
        self.flush()
    }

    fn flush(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        let mut outcome = self.close_cut_frames();
        for (index, chip) in (0..N).zip(&mut self.chips) {
            if let Err(error) = chip.flush() {
                outcome.fail(index, error);
                Self::deselect(chip);
            }
        }
        outcome.0
    }

    /// A chip whose select was left asserted would hear the others' frames, so this comes first.
    fn close_cut_frames(&mut self) -> Outcome<SPI::Error, EN::Error> {
        let mut outcome = Outcome(Ok(()));
        for (index, chip) in (0..N).zip(&mut self.chips) {
            if let Err(error) = chip.close_cut_frame() {
                outcome.fail(index, error);
                Self::deselect(chip);
            }
        }
        outcome
    }

    /// Follows every failure. A failed attempt can itself leave the select asserted, so there are
    /// two; after that the frame stays marked as cut for the next call.
    fn deselect(chip: &mut Bd9202<SPI, EN, O, R, L>) {
        if chip.close_cut_frame().is_err() {
            let _ = chip.close_cut_frame();
        }
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, L: Layout, const N: usize>
    Panel<Bd9202<SPI, EN, O, ReadBack, L>, N>
{
    /// [`Bd9202::check`] on every chip that is powered: `Restored` if any of them was. To learn
    /// which, check each of [`chips_mut`](Self::chips_mut) instead.
    pub fn check(&mut self) -> Result<Health, PanelError<SPI::Error, EN::Error>> {
        let mut outcome = self.close_cut_frames();
        let mut health = Health::Intact;
        for (index, chip) in (0..N).zip(&mut self.chips) {
            match chip.check() {
                Ok(Health::Restored) => health = Health::Restored,
                Ok(Health::Intact) | Err(Error::PoweredDown) => {}
                Err(error) => {
                    outcome.fail(index, error);
                    Self::deselect(chip);
                }
            }
        }
        outcome.0.map(|()| health)
    }
}

impl<SPI: SpiDevice, P: OutputPin, D: DelayNs, O: Outputs, R: Cpudo, L: Layout, const N: usize>
    Panel<Bd9202<SPI, Enable<P, D>, O, R, L>, N>
{
    /// [`Bd9202::power_up`] on every chip, one after the other.
    pub fn power_up(&mut self) -> Result<(), PanelError<SPI::Error, P::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.en.ask(Power::On));
        self.flush()
    }

    /// [`Bd9202::power_down`] on every chip.
    pub fn power_down(&mut self) -> Result<(), PanelError<SPI::Error, P::Error>> {
        self.chips.iter_mut().for_each(|chip| chip.ask_power_down());
        self.flush()
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout, const N: usize> Backlight
    for Panel<Bd9202<SPI, EN, O, R, L>, N>
{
    type Error = PanelError<SPI::Error, EN::Error>;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness)
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut dyn DelayNs,
    ) -> Result<(), Self::Error> {
        let from = self.chips.each_ref().map(Bd9202::duties);
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get());
            for (chip, from) in self.chips.iter_mut().zip(&from) {
                chip.shadow.set_faded::<O>(from, target, duration, elapsed);
            }
            self.flush()?;
        }
        Ok(())
    }
}
