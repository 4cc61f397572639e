//! A panel's calls for light and power, and those that read the chips.

use backlight_core::internal::{Pace, Power};
use backlight_core::{Brightness, Fade, Millis};

use super::Backlight;
use super::chip::Bd9202;
use super::enable::EnablePin;
use super::flavour::{SpiDevice, fade_delay, maybe_async};
use super::panel::Panel;
use crate::duty::Duty;
use crate::enable::{Line, Supply, Switched};
use crate::error::Error;
use crate::fault::Health;
use crate::layout::Layout;
use crate::master::Dimming;
use crate::panel_error::{FirstFailure, PanelError};
use crate::shadow::{Light, Shadow};
use crate::wiring::{Cpudo, Outputs, ReadBack};
use crate::zone::Zone;

/// # Light and power
#[maybe_async]
impl<SPI, EN, O, R, L, const N: usize, LINE, M> Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
where
    SPI: SpiDevice,
    O: Outputs,
    R: Cpudo,
    L: Layout,
    LINE: Line<EN, Enable: EnablePin>,
    M: Dimming<N>,
{
    /// Powers every chip up, proves its link, resets it and starts its PWM with every zone dark. A
    /// master level is set to off, and keeps its pattern.
    pub async fn init(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.ask_brightness(Brightness::OFF);
        self.ask_each(|_, shadow, en| {
            shadow.ask_init::<O, R>();
            en.ask(Power::On);
        });
        self.forget_vset();
        self.flush().await.map(drop)
    }

    /// Sets one zone, or its place in the pattern under a master level.
    pub async fn set_duty(
        &mut self,
        zone: Zone,
        duty: Duty,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.ask_duty(zone, duty)
            .ok_or(PanelError::NoSuchZone(zone))?;
        self.flush().await.map(drop)
    }

    /// Sets every zone, or the pattern under a master level, with one array for each chip.
    /// `as_flattened_mut` views them as one row of zones.
    pub async fn set_all(
        &mut self,
        duties: &[O::Duties; N],
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.ask_all(duties);
        self.flush().await.map(drop)
    }

    /// Sets the master level, or without one every zone.
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.ask_brightness(brightness);
        self.flush().await.map(drop)
    }

    /// Darkens every zone, in at most two frames for each chip. Duties are kept, and can still be set.
    pub async fn blank(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.shadows()
            .for_each(|shadow| shadow.set_light(Light::Blanked));
        self.flush().await.map(drop)
    }

    /// Ends blanking. That writes every register, since a wipe can pass unseen in the dark.
    pub async fn unblank(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.shadows()
            .for_each(|shadow| shadow.set_light(Light::Shown));
        self.flush().await.map(drop)
    }

    /// Writes every register and VSET again, but not EN; see [`Bd9202::refresh`].
    pub async fn refresh(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.shadows().for_each(Shadow::rewrite);
        self.forget_vset();
        self.flush().await.map(drop)
    }

    /// Raises EN, waits once for all chips, and restores the light. Chips that are up are left alone.
    pub async fn power_up(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>>
    where
        LINE::Enable: Switched,
    {
        self.ask_each(|_, _, en| en.ask(Power::On));
        self.forget_vset();
        self.flush().await.map(drop)
    }

    /// Lowers EN. The duties are kept for [`power_up`](Self::power_up).
    ///
    /// ```compile_fail,E0277
    /// # use bd9202::{Bd9202, Panel};
    /// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
    /// Panel::new([Bd9202::new(spi)]).power_down(); // Needs `with_enable`.
    /// # }
    /// ```
    pub async fn power_down(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>>
    where
        LINE::Enable: Switched,
    {
        self.ask_power_down();
        self.flush().await.map(drop)
    }
}

/// # Reading the chips
#[maybe_async]
impl<SPI, EN, O, L, const N: usize, LINE, M> Panel<Bd9202<SPI, EN, O, ReadBack, L>, N, LINE, M>
where
    SPI: SpiDevice,
    O: Outputs,
    L: Layout,
    LINE: Line<EN, Enable: EnablePin>,
    M: Dimming<N>,
{
    /// Restores any powered chip that heat or a brown-out has wiped; see [`Bd9202::check`].
    /// [`restored`](Self::restored) then names those chips, even if another has failed.
    pub async fn check(&mut self) -> Result<Health, PanelError<SPI::Error, LINE::Error, M::Error>> {
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        let health = self.verify(&mut failure).await;
        self.conclude(failure).await.map(|()| health)
    }

    /// Reads the duties from the chips: what they show, after retired zones and any master level.
    ///
    /// # Errors
    /// [`Error::PoweredDown`] for a chip that is.
    pub async fn read_duties(
        &mut self,
    ) -> Result<[O::Duties; N], PanelError<SPI::Error, LINE::Error, M::Error>> {
        self.flush().await?;
        let mut failure = FirstFailure::NONE;
        let mut duties = [O::Duties::default(); N];
        for ((index, chip), duties) in (0..N).zip(&mut self.chips).zip(&mut duties) {
            let result = match self.line.of(&chip.en).power() {
                Power::On => chip.read_all().await,
                Power::Off => Err(Error::PoweredDown),
            };
            match chip.note(index, result, &mut failure).await {
                Some(found) => *duties = found.duties::<O>(),
                None => break,
            }
        }
        failure.0.map(|()| duties)
    }
}

#[maybe_async]
impl<SPI, EN, O, L, const N: usize, LINE> Panel<Bd9202<SPI, EN, O, ReadBack, L>, N, LINE>
where
    SPI: SpiDevice,
    O: Outputs,
    L: Layout,
    LINE: Line<EN, Enable: EnablePin>,
{
    /// Takes over chips that are already running, with no blink; see [`Bd9202::adopt`]. Create EN
    /// high. Add a master level afterwards.
    ///
    /// # Errors
    /// Whatever fails, neither this call nor a later one that sets or checks darkens a running chip.
    /// A chip that gives [`Error::NotRunning`] is started, dark, by the next call. After any other
    /// error, call `adopt` again: until then the chips that it missed give [`Error::NotAdopted`].
    pub async fn adopt(&mut self) -> Result<(), PanelError<SPI::Error, LINE::Error>> {
        self.ask_each(|_, shadow, en| {
            shadow.ask_adoption();
            en.adopt();
        });
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.take_over().await;
            chip.note(index, result, &mut failure).await;
        }
        failure.0
    }
}

#[maybe_async(AFIT)]
impl<SPI, EN, O, R, L, const N: usize, LINE, M> Backlight
    for Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
where
    SPI: SpiDevice,
    O: Outputs,
    R: Cpudo,
    L: Layout,
    LINE: Line<EN, Enable: EnablePin>,
    M: Dimming<N>,
{
    type Error = PanelError<SPI::Error, LINE::Error, M::Error>;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Self::Error> {
        self.set_brightness(brightness).await
    }

    fn brightness(&self) -> Brightness {
        self.brightness()
    }

    fn floor(&self) -> Brightness {
        self.floor()
    }

    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut fade_delay!(),
    ) -> Result<(), Self::Error> {
        let (level, duties) = (
            Fade::new(self.brightness(), target, duration),
            self.duties(),
        );
        let mut pace = Pace::new(duration);
        while let Some((wait, elapsed)) = pace.next_step() {
            if let Some(wait) = wait {
                delay.delay_ms(wait.get()).await;
            }
            if self.dimming.master().is_some() {
                self.ask_brightness(level.at(elapsed));
            } else {
                for (shadow, from) in self.shadows().zip(&duties) {
                    shadow.set_faded::<O>(from, target, duration, elapsed);
                }
            }
            pace.count(self.flush().await?);
        }
        Ok(())
    }
}
