//! A panel's calls for light and power, and those that read the chips.

use backlight_core::internal::{Pace, Power};
use backlight_core::{Brightness, Fade, Millis};

use super::super::Backlight;
use super::super::flavour::{fade_delay, maybe_async, pause};
use super::frames::{OnBus, TimedLine};
use super::wiring::Panel;
use crate::chip::discharge::Discharging;
use crate::chip::enable::{Supply, Switched};
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::error::Error;
use crate::fault::Health;
use crate::panel::error::{ErrorOf, FirstFailure, Outcome, PanelError};
use crate::panel::master::{Dimming, NoMaster};
use crate::panel::state::Duties;
use crate::panel::zone::Zone;
use crate::wiring::ReadBack;

/// # Light and power
#[maybe_async]
impl<C: OnBus, const N: usize, LINE: TimedLine<C>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// Powers every chip up, proves its link, resets it and starts its PWM with every zone dark. A
    /// master level is set to off, and keeps its pattern. Any VSET and EN start as in
    /// [`power_up`](Self::power_up).
    pub async fn init(&mut self) -> Outcome<C, N, LINE, M> {
        self.state.ask_brightness(Brightness::OFF);
        for chip in &mut self.state.chips {
            chip.set_discharging(Discharging::Unneeded);
        }
        self.state.ask_each(|_, shadow, en| {
            shadow.ask_init::<C::Outputs, C::Cpudo>();
            en.ask(Power::On);
        });
        self.state.forget_vset();
        self.flush().await.map(drop)
    }

    /// Sets one zone, or its place in the pattern under a master level.
    pub async fn set_duty(&mut self, zone: Zone, duty: Duty) -> Outcome<C, N, LINE, M> {
        (self.state.ask_duty(zone, duty)).ok_or(PanelError::NoSuchZone(zone))?;
        self.flush().await.map(drop)
    }

    /// Sets every zone, or the pattern under a master level, with one array for each chip.
    /// `as_flattened_mut` views them as one row of zones.
    pub async fn set_all(&mut self, duties: &[Duties<C>; N]) -> Outcome<C, N, LINE, M> {
        self.state.ask_all(duties);
        self.flush().await.map(drop)
    }

    /// Sets the master level, or without one every zone.
    pub async fn set_brightness(&mut self, brightness: Brightness) -> Outcome<C, N, LINE, M> {
        self.state.ask_brightness(brightness);
        self.flush().await.map(drop)
    }

    /// Darkens every zone, in at most two frames for each chip. Duties are kept, and can still be set.
    pub async fn blank(&mut self) -> Outcome<C, N, LINE, M> {
        self.state.shadows().for_each(Shadow::blank);
        self.flush().await.map(drop)
    }

    /// Ends blanking. That writes every register, since a wipe can pass unseen in the dark.
    pub async fn unblank(&mut self) -> Outcome<C, N, LINE, M> {
        self.state.shadows().for_each(Shadow::unblank);
        self.flush().await.map(drop)
    }

    /// [Refreshes](crate::Bd9202::refresh) every register and VSET, but not EN.
    pub async fn refresh(&mut self) -> Outcome<C, N, LINE, M> {
        self.state.shadows().for_each(Shadow::refresh);
        self.state.forget_vset();
        self.flush().await.map(drop)
    }

    /// Takes any VSET to 0 V, holds EN low for the [low time](crate::Config::with_low_time), raises it,
    /// waits once for all chips, and restores the light. Chips that are up are left alone.
    pub async fn power_up(&mut self) -> Outcome<C, N, LINE, M>
    where
        LINE::Enable: Switched,
    {
        self.state.ask_each(|_, _, en| en.ask(Power::On));
        self.state.forget_vset();
        self.flush().await.map(drop)
    }

    /// Takes any VSET to 0 V, and then lowers EN. The duties are kept for [`power_up`](Self::power_up).
    ///
    /// ```compile_fail,E0277
    /// # use bd9202::{Bd9202, Panel};
    /// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
    /// Panel::new([Bd9202::new(spi)]).power_down(); // Needs `with_enable`.
    /// # }
    /// ```
    pub async fn power_down(&mut self) -> Outcome<C, N, LINE, M>
    where
        LINE::Enable: Switched,
    {
        self.state.ask_each(|_, shadow, en| {
            en.ask(Power::Off);
            shadow.work.restart();
        });
        self.flush().await.map(drop)
    }
}

/// # Reading the chips
#[maybe_async]
impl<C: OnBus<Cpudo = ReadBack>, const N: usize, LINE: TimedLine<C>, M: Dimming<N>>
    Panel<C, N, LINE, M>
{
    /// [Checks](crate::Bd9202::check) each powered chip, and restores any that was wiped.
    /// [`restored`](Self::restored) then names those chips, even if another has failed.
    pub async fn check(&mut self) -> Result<Health, ErrorOf<C, N, LINE, M>> {
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        let mut health = Health::Intact;
        (self.state).ask_each(|_, chip, _| chip.status.set_restored(false));
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.verify().await;
            if chip.note(index, result, &mut failure).await == Some(Health::Restored) {
                chip.shadow.status.set_restored(true);
                health = Health::Restored;
            }
        }
        self.conclude(failure).await.map(|_| health)
    }

    /// Reads the duties from the chips: what they show, after retired zones and any master level.
    ///
    /// # Errors
    /// [`Error::PoweredDown`] for a chip that is.
    pub async fn read_duties(&mut self) -> Result<[Duties<C>; N], ErrorOf<C, N, LINE, M>> {
        self.flush().await?;
        let mut failure = FirstFailure::NONE;
        let mut duties = [Duties::<C>::default(); N];
        let chips = self.state.chips.iter_mut().map(C::driver);
        for ((index, chip), duties) in (0..N).zip(chips).zip(&mut duties) {
            let result = match self.state.line.of(&chip.en).power() {
                Power::On => chip.read_all().await,
                Power::Off => Err(Error::PoweredDown),
            };
            match chip.note(index, result, &mut failure).await {
                Some((_, found)) => *duties = found.duties::<C::Outputs>(),
                None => break,
            }
        }
        failure.or(duties)
    }
}

#[maybe_async]
impl<C: OnBus<Cpudo = ReadBack>, const N: usize, LINE: TimedLine<C>> Panel<C, N, LINE> {
    /// Takes over chips that are already running, with no blink; see
    /// [`Bd9202::adopt`](crate::Bd9202::adopt). Create EN high. Add a master level afterwards.
    ///
    /// # Errors
    /// Whatever fails, neither this call nor a later one that sets or checks darkens a running chip.
    /// A chip that gives [`Error::NotRunning`] is started, dark, by the next call. After any other
    /// error, call `adopt` again: until then the chips that it missed give [`Error::NotAdopted`].
    pub async fn adopt(&mut self) -> Outcome<C, N, LINE, NoMaster> {
        self.state.ask_each(|_, shadow, en| {
            shadow.work.ask_adoption();
            en.adopt();
        });
        let mut failure = FirstFailure::NONE;
        self.prepare(&mut failure).await?;
        for (index, chip) in self.chips_that_are_up() {
            let result = chip.take_over().await;
            chip.note(index, result, &mut failure).await;
        }
        failure.or(())
    }
}

#[maybe_async(AFIT)]
impl<C: OnBus, const N: usize, LINE: TimedLine<C>, M: Dimming<N>> Backlight
    for Panel<C, N, LINE, M>
{
    type Error = ErrorOf<C, N, LINE, M>;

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
        let level = Fade::new(self.brightness(), target, duration);
        let duties = self.duties();
        let mut pace = Pace::new(duration);
        while let Some((wait, elapsed)) = pace.next_step() {
            if let Some(wait) = wait {
                delay.delay_ms(wait.get()).await;
            }
            if self.state.dimming.master().is_some() {
                self.state.ask_brightness(level.at(elapsed));
            } else {
                for (shadow, from) in self.state.shadows().zip(&duties) {
                    shadow.set_faded::<C::Outputs>(from, target, duration, elapsed);
                }
            }
            let leftover = self.leftover_time();
            pause(delay, leftover).await;
            pace.count(leftover);
            pace.count(self.flush().await?);
        }
        Ok(())
    }
}
