//! The driver's calls: each records its request in the [`Shadow`](crate::chip::shadow::Shadow), moves EN,
//! and then has the [frames](super::frames) sent.

use backlight_core::internal::{Pace, Power};
use backlight_core::{Brightness, Micros, Millis, OptionalInput, RecoveryError};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::ErrorType;

use super::super::Backlight;
use super::super::flavour::{DelayNs, SpiDevice, fade_delay, maybe_async, pause};
use super::super::restart::{ByEn, ByReset, Restart};
use super::enable::EnablePin;
use super::frames::test_link;
use super::wiring::Bd9202;
use crate::chip::discharge::{Discharge, Discharging, shortened};
use crate::chip::enable::{Enable, Supply};
use crate::chip::fault_pins::{FaultPins, Recovery};
use crate::duty::Duty;
use crate::error::Error;
use crate::fault::{Health, Protection};
use crate::layout::{KnownLayout, Layout};
use crate::led_pins::LedPins;
use crate::registers::{Address, PwmCnt, Register};
use crate::wiring::sealed::Channel as _;
use crate::wiring::{Cpudo, Outputs, ReadBack, pins_of, running};

type Outcome<SPI, EN, T = ()> = Result<T, Error<<SPI as ErrorType>::Error, <EN as Supply>::Error>>;

#[maybe_async]
impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Powers the chip up, proves the link, resets it and starts the PWM with every channel dark.
    /// An EN that this driver has not raised yet is first held low, as in [`power_up`](Self::power_up).
    ///
    /// # Errors
    /// [`Error::Link`] for a missing chip, a stuck CPUDO or another of the known layouts. With
    /// [`write_only`](Self::write_only) the link is not proved.
    pub async fn init(&mut self) -> Outcome<SPI, EN> {
        self.shadow.ask_init::<O, R>();
        self.discharging = Discharging::Unneeded;
        self.en.ask(Power::On);
        self.flush().await
    }

    /// Resets the logic and starts the PWM again with every channel dark: `init` without the link
    /// test or a change of power.
    #[doc(alias = "PWMRST")]
    pub async fn reset(&mut self) -> Outcome<SPI, EN> {
        self.shadow.clear::<O>();
        self.discharging = Discharging::Unneeded;
        self.flush().await
    }

    /// Sets one channel, and ends any [`force_on`](Self::force_on) of it.
    ///
    /// Only the bytes that change are sent, in an order that never shows more light than the
    /// brighter of the old and the new duty. Where the two bytes move in opposite directions, as
    /// from 255 to 256, one PWM period may be darker than both; the other order would flash. So
    /// may one period of a falling channel whose write had failed.
    #[doc(alias = "SETPWM")]
    pub async fn set_duty(&mut self, channel: O::Channel, duty: Duty) -> Outcome<SPI, EN> {
        self.shadow.set_duty::<O>(channel.index(), duty);
        self.flush().await
    }

    /// Sets every channel, as [`set_duty`](Self::set_duty) does.
    pub async fn set_all(&mut self, duties: &O::Duties) -> Outcome<SPI, EN> {
        self.shadow.set_all::<O>(duties);
        self.flush().await
    }

    /// Sets every channel to the duty nearest to `brightness`.
    pub async fn set_brightness(&mut self, brightness: Brightness) -> Outcome<SPI, EN> {
        self.shadow.set_brightness::<O>(brightness);
        self.flush().await
    }

    /// Forces `channels` fully on, in one frame, and returns all others to their duties.
    ///
    /// A force ends at once but a duty starts with the next PWM period, so a `set_duty` that ends
    /// one shows the old duty until then. [`Duty::FULL`] has no such dip.
    #[doc(alias = "LEDEN")]
    pub async fn force_on(&mut self, channels: &[O::Channel]) -> Outcome<SPI, EN> {
        let pins = channels.iter().map(|channel| pins_of::<O>(channel.index()));
        self.shadow
            .force_on::<O>(pins.fold(LedPins::NONE, |all, pins| all | pins));
        self.flush().await
    }

    /// Darkens every channel, in at most two frames. Duties are kept, and can still be set.
    #[doc(alias = "PWMEN")]
    pub async fn blank(&mut self) -> Outcome<SPI, EN> {
        self.shadow.blank();
        self.flush().await
    }

    /// Ends blanking. That writes every register, since a wipe can pass unseen in the dark. If a duty
    /// is still to be written, as after an error, a reset comes first, so that the old one never shows.
    pub async fn unblank(&mut self) -> Outcome<SPI, EN> {
        self.shadow.unblank();
        self.shadow.complete_work();
        self.flush().await
    }

    /// Writes every register again. An intact chip shows no change, and a wiped one is restored.
    ///
    /// It leaves EN alone, so that it can be called often and never waits. If the MCU may have let go
    /// of EN, as in a deep sleep, call `power_down` and `power_up`.
    pub async fn refresh(&mut self) -> Outcome<SPI, EN> {
        self.shadow.work.refresh();
        self.flush().await
    }

    /// Writes one register, changed or not, and makes that part of the request.
    ///
    /// Setting PWMRST clears the request as it clears the chip. While the chip is blanked, PWMEN and
    /// LEDEN are held back until `unblank`.
    ///
    /// # Errors
    /// [`Error::WrongPairing`], before any I/O, if PARADRV contradicts the driver's type.
    pub async fn write_register<T: Into<u8>>(
        &mut self,
        register: Register<T>,
        value: T,
    ) -> Outcome<SPI, EN> {
        let (address, data) = (register.address(), value.into());
        let pwmcnt = PwmCnt::from_bits(data);
        if address == Address::PWMCNT
            && !pwmcnt.pwmrst()
            && pwmcnt.paradrv() != running::<O>().paradrv()
        {
            return Err(Error::WrongPairing);
        }
        if address == Address::PWMCNT {
            self.discharging = Discharging::Unneeded;
        }
        self.shadow.set_register(address, data);
        self.flush().await
    }

    /// Pulses PWMRST, restores the light, waits the pins'
    /// [settle time](FaultPins::with_settle_time) and reads them.
    ///
    /// The datasheet does not say whether PWMRST is the "logic reset" that clears a latch. If a
    /// fault stays although its cause is gone, use [`clear_latch`](Self::clear_latch). Like that
    /// call, it discharges the output first if the last try ended with FAIL2 low.
    ///
    /// # Errors
    /// [`Error::NotRestored`] if CPUDO is wired and shows that the registers did not stick.
    pub async fn clear_latch_by_reset<F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
        delay: &mut impl DelayNs,
    ) -> Recovery<SPI::Error, EN::Error, F1::Error, F2::Error> {
        self.restart(ByReset(delay), pins).await
    }

    /// Brings the chip in line with the request.
    async fn flush(&mut self) -> Outcome<SPI, EN> {
        self.prepare().await?;
        match self.en.power() {
            Power::On => self.send_pending().await,
            Power::Off => Ok(()),
        }
    }

    /// Moves EN, and closes any cut frame. EN comes first, so that a broken bus cannot prevent a
    /// power-down.
    async fn prepare(&mut self) -> Outcome<SPI, EN> {
        self.en.pause(self.leftover_time()).await;
        self.move_en().await?;
        self.close_cut_frame().await
    }

    /// Returns how long it has waited.
    async fn move_en(&mut self) -> Outcome<SPI, EN, Micros> {
        let mut waited = 0_u32;
        loop {
            let moved = self.en.advance();
            let Some(time) = self.after_en(moved).await? else {
                return Ok(Micros::new(waited));
            };
            self.en.pause(time).await;
            self.en.waited();
            waited = waited.saturating_add(time.get());
        }
    }

    async fn prepare_to_read(&mut self) -> Outcome<SPI, EN> {
        self.prepare().await?;
        match self.en.power() {
            Power::On => Ok(()),
            Power::Off => Err(Error::PoweredDown),
        }
    }

    /// Restarts the chip, twice if a discharge is advised, and reads the pins. One that is powered down
    /// stays so.
    async fn restart<BY: Restart, F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        mut by: BY,
        pins: &mut FaultPins<F1, F2>,
    ) -> Recovery<SPI::Error, EN::Error, F1::Error, F2::Error> {
        self.ask_restart::<BY>();
        if !BY::CYCLES_EN {
            // Without EN, `prepare` has no delay for this.
            let leftover = self.leftover_time();
            by.pause(&mut self.en, leftover).await;
        }
        let discharge = self.begin_discharge(pins.discharge).await;
        if let Some(time) = discharge.map_err(RecoveryError::Driver)? {
            by.pause(&mut self.en, time).await;
            self.ask_restart::<BY>();
        }
        self.prepare().await.map_err(RecoveryError::Driver)?;
        if self.en.power() == Power::Off {
            return Ok(Protection::NotObservable);
        }
        self.restore().await.map_err(RecoveryError::Driver)?;
        by.pause(&mut self.en, pins.settle_time).await;
        let shown = pins.protection().map_err(RecoveryError::FaultPins)?;
        self.discharging = Discharging::after(shown);
        Ok(shown)
    }

    fn ask_restart<BY: Restart>(&mut self) {
        if BY::CYCLES_EN {
            self.en.restart();
        }
        self.shadow.work.restart();
    }

    /// Starts a discharge if one is advised, and gives its time. A restart must precede it, and
    /// another follow.
    async fn begin_discharge(&mut self, discharge: Discharge) -> Outcome<SPI, EN, Option<Micros>> {
        let time = discharge.time_for::<O>(&self.shadow);
        if !self.discharging.is_advised() || time.is_none() || self.en.power() == Power::Off {
            return Ok(None);
        }
        self.prepare().await?;
        let duties = shortened::<O>(&self.shadow, discharge.duty);
        self.send_stand_in(duties).await.map(|()| time)
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, L: Layout> Bd9202<SPI, EN, O, ReadBack, L> {
    /// Finds out whether heat or a brown-out has wiped the chip, which no pin shows, and if so
    /// restores it. Costs one frame when all is well; call it periodically.
    ///
    /// It reads one register that a wipe would have changed, normally PWMCNT. A wipe can hide behind
    /// a later write of that register, which happens only while the chip is blanked or through
    /// [`write_register`](Self::write_register). It then goes unreported, but `unblank` or this
    /// call still mends it.
    ///
    /// # Errors
    /// [`Error::NotRestored`] while the cause lasts.
    #[doc(alias = "TSD", alias = "UVLO")]
    pub async fn check(&mut self) -> Outcome<SPI, EN, Health> {
        self.prepare_to_read().await?;
        self.verify().await
    }

    /// Takes over a chip that is already running, as after a restart of the MCU alone. It only
    /// reads, so the light does not blink; the chip's duties become the request.
    ///
    /// EN is written high first and never low, so create its pin high. The layout is not proved.
    ///
    /// # Errors
    /// [`Error::NotRunning`] if there is nothing to adopt; call `init` then. After any other error,
    /// calls give [`Error::NotAdopted`] rather than darken the chip.
    pub async fn adopt(&mut self) -> Outcome<SPI, EN> {
        self.shadow.work.ask_adoption();
        self.en.adopt();
        self.prepare().await?;
        self.take_over().await
    }

    /// Finds which of the six known layouts the chip speaks, for [`with_layout`](Self::with_layout).
    ///
    /// It powers the chip up as [`init`](Self::init) does, and stops its PWM. In all six layouts it
    /// lights no LED and touches no forbidden address; for a chip that speaks a seventh, nothing can
    /// be promised.
    ///
    /// # Errors
    /// [`Error::NoKnownLayout`] if none was answered.
    pub async fn probe(&mut self) -> Outcome<SPI, EN, KnownLayout> {
        self.en.ask(Power::On);
        self.shadow.work.restart();
        self.prepare().await?;
        self.drain().await?;
        for layout in KnownLayout::ALL {
            match test_link(&mut self.spi, &mut self.shadow.status, &layout).await {
                Ok(()) => return Ok(layout),
                Err(Error::Link(_)) => {}
                Err(other) => return Err(other),
            }
        }
        Err(Error::NoKnownLayout)
    }

    /// Reads the duties from the chip. A channel whose LEDEN bit is set reads as `FULL`.
    pub async fn read_duties(&mut self) -> Outcome<SPI, EN, O::Duties> {
        self.prepare_to_read().await?;
        self.send_pending().await?;
        let (_, found) = self.read_all().await?;
        Ok(found.duties::<O>())
    }

    /// Reads one register from the chip. Unused bits read as 0.
    pub async fn read_register<T: From<u8>>(
        &mut self,
        register: Register<T>,
    ) -> Outcome<SPI, EN, T> {
        self.prepare_to_read().await?;
        self.send_pending().await?;
        let value = self.read(register.address()).await;
        value.map(T::from).map_err(Error::Spi)
    }
}

#[maybe_async]
impl<SPI: SpiDevice, P: OutputPin, D: DelayNs, O: Outputs, R: Cpudo, L: Layout>
    Bd9202<SPI, Enable<P, D>, O, R, L>
{
    /// Holds EN low for the [low time](crate::Config::with_low_time), raises it, waits for the chip and
    /// restores the light. A chip that is up is left alone.
    pub async fn power_up(&mut self) -> Result<(), Error<SPI::Error, P::Error>> {
        self.en.ask(Power::On);
        self.flush().await
    }

    /// Lowers EN. The duties are kept for [`power_up`](Self::power_up).
    ///
    /// ```compile_fail,E0599
    /// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
    /// bd9202::Bd9202::new(spi).power_down(); // Needs `with_enable`.
    /// # }
    /// ```
    pub async fn power_down(&mut self) -> Result<(), Error<SPI::Error, P::Error>> {
        self.en.ask(Power::Off);
        self.shadow.work.restart();
        self.flush().await
    }

    /// Lowers EN, powers the chip up again, waits the pins'
    /// [settle time](FaultPins::with_settle_time) and reads them. A chip that is powered down stays so.
    ///
    /// If the last try ended with FAIL2 low, the lit channels first
    /// [discharge](FaultPins::with_discharge_time) the output. That takes longer the fewer are lit, and
    /// by default seconds, which may trip a watchdog. If an open string is still there, it raises the output
    /// to the OVP threshold, and FAIL1 may fall too. A discharge time of zero avoids both.
    ///
    /// # Errors
    /// [`Error::NotRestored`] if CPUDO is wired and shows that the registers did not stick.
    pub async fn clear_latch<F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
    ) -> Recovery<SPI::Error, P::Error, F1::Error, F2::Error> {
        self.restart(ByEn, pins).await
    }
}

#[maybe_async(AFIT)]
impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout> Backlight
    for Bd9202<SPI, EN, O, R, L>
{
    type Error = Error<SPI::Error, EN::Error>;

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
        let from = self.duties();
        let mut pace = Pace::new(duration);
        while let Some((wait, elapsed)) = pace.next_step() {
            if let Some(wait) = wait {
                delay.delay_ms(wait.get()).await;
            }
            self.shadow.set_faded::<O>(&from, target, duration, elapsed);
            pause(delay, self.leftover_time()).await;
            pace.count(self.leftover_time());
            pace.count(self.move_en().await?);
            self.flush().await?;
        }
        Ok(())
    }
}
