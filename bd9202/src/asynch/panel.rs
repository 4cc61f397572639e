//! Several async drivers as one panel.

use backlight_core::asynch::Backlight;
use backlight_core::internal::{Power, fade_steps};
use backlight_core::{Brightness, Millis};
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use super::{Bd9202, EnablePin};
use crate::enable::sealed::Supply;
use crate::layout::Layout;
use crate::panel::Outcome;
use crate::shadow::Light;
use crate::{ChipIndex, Cpudo, Duty, Enable, Error, Health, Outputs, PanelError, ReadBack, Zone};

/// `N` async drivers with the calls of [the blocking panel](crate::Panel). After a dropped future,
/// the next call closes every chip's cut frame before it sends to any.
#[derive(Debug)]
pub struct Panel<Chip, const N: usize> {
    chips: [Chip; N],
}

impl<SPI, EN: EnablePin, O: Outputs, R, L, const N: usize> Panel<Bd9202<SPI, EN, O, R, L>, N> {
    /// See [the blocking `new`](crate::Panel::new).
    pub const fn new(chips: [Bd9202<SPI, EN, O, R, L>; N]) -> Self {
        Self { chips }
    }

    /// See [the blocking `release`](crate::Panel::release).
    pub fn release(self) -> [Bd9202<SPI, EN, O, R, L>; N] {
        self.chips
    }

    /// See [the blocking `chips_mut`](crate::Panel::chips_mut).
    pub const fn chips_mut(&mut self) -> &mut [Bd9202<SPI, EN, O, R, L>; N] {
        &mut self.chips
    }

    /// See [the blocking `out_of_step`](crate::Panel::out_of_step).
    pub fn out_of_step(&self) -> impl Iterator<Item = ChipIndex> {
        ChipIndex::out_of_step(self.chips.iter().map(|chip| &chip.0))
    }

    /// See [the blocking `brightness`](crate::Panel::brightness).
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
    /// See [the blocking `init`](crate::Panel::init).
    pub async fn init(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips.iter_mut().for_each(|chip| chip.0.ask_init());
        self.flush().await
    }

    /// See [the blocking `set_duty`](crate::Panel::set_duty).
    pub async fn set_duty(
        &mut self,
        zone: Zone,
        duty: Duty,
    ) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        zone.ask(self.chips.iter_mut().map(|chip| &mut chip.0), duty)?;
        self.flush().await
    }

    /// See [the blocking `set_all`](crate::Panel::set_all).
    pub async fn set_all(
        &mut self,
        duties: &[O::Duties; N],
    ) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        for (chip, duties) in self.chips.iter_mut().zip(duties) {
            chip.0.shadow.set_all::<O>(duties);
        }
        self.flush().await
    }

    /// See [the blocking `set_brightness`](crate::Panel::set_brightness).
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.0.shadow.set_brightness::<O>(brightness));
        self.flush().await
    }

    /// See [the blocking `blank`](crate::Panel::blank).
    pub async fn blank(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.0.shadow.set_light(Light::Blanked));
        self.flush().await
    }

    /// See [the blocking `unblank`](crate::Panel::unblank).
    pub async fn unblank(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.0.shadow.set_light(Light::Shown));
        self.flush().await
    }

    /// See [the blocking `refresh`](crate::Panel::refresh).
    pub async fn refresh(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.0.shadow.rewrite());
        self.flush().await
    }

    async fn flush(&mut self) -> Result<(), PanelError<SPI::Error, EN::Error>> {
        let mut outcome = self.close_cut_frames().await;
        for (index, chip) in (0..N).zip(&mut self.chips) {
            if let Err(error) = chip.flush().await {
                outcome.fail(index, error);
                Self::deselect(chip).await;
            }
        }
        outcome.0
    }

    /// A chip whose select was left asserted would hear the others' frames, so this comes first.
    async fn close_cut_frames(&mut self) -> Outcome<SPI::Error, EN::Error> {
        let mut outcome = Outcome(Ok(()));
        for (index, chip) in (0..N).zip(&mut self.chips) {
            if let Err(error) = chip.close_cut_frame().await {
                outcome.fail(index, error);
                Self::deselect(chip).await;
            }
        }
        outcome
    }

    /// Follows every failure. A failed attempt can itself leave the select asserted, so there are
    /// two; after that the frame stays marked as cut for the next call.
    async fn deselect(chip: &mut Bd9202<SPI, EN, O, R, L>) {
        if chip.close_cut_frame().await.is_err() {
            let _ = chip.close_cut_frame().await;
        }
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, L: Layout, const N: usize>
    Panel<Bd9202<SPI, EN, O, ReadBack, L>, N>
{
    /// See [the blocking `check`](crate::Panel::check).
    pub async fn check(&mut self) -> Result<Health, PanelError<SPI::Error, EN::Error>> {
        let mut outcome = self.close_cut_frames().await;
        let mut health = Health::Intact;
        for (index, chip) in (0..N).zip(&mut self.chips) {
            match chip.check().await {
                Ok(Health::Restored) => health = Health::Restored,
                Ok(Health::Intact) | Err(Error::PoweredDown) => {}
                Err(error) => {
                    outcome.fail(index, error);
                    Self::deselect(chip).await;
                }
            }
        }
        outcome.0.map(|()| health)
    }
}

impl<SPI: SpiDevice, P: OutputPin, D: DelayNs, O: Outputs, R: Cpudo, L: Layout, const N: usize>
    Panel<Bd9202<SPI, Enable<P, D>, O, R, L>, N>
{
    /// See [the blocking `power_up`](crate::Panel::power_up).
    pub async fn power_up(&mut self) -> Result<(), PanelError<SPI::Error, P::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.0.en.ask(Power::On));
        self.flush().await
    }

    /// See [the blocking `power_down`](crate::Panel::power_down).
    pub async fn power_down(&mut self) -> Result<(), PanelError<SPI::Error, P::Error>> {
        self.chips
            .iter_mut()
            .for_each(|chip| chip.0.ask_power_down());
        self.flush().await
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout, const N: usize> Backlight
    for Panel<Bd9202<SPI, EN, O, R, L>, N>
{
    type Error = PanelError<SPI::Error, EN::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        let from = self.chips.each_ref().map(Bd9202::duties);
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get()).await;
            for (chip, from) in self.chips.iter_mut().zip(&from) {
                chip.0
                    .shadow
                    .set_faded::<O>(from, target, duration, elapsed);
            }
            self.flush().await?;
        }
        Ok(())
    }
}
