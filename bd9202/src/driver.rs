//! The blocking driver: a shell that carries out what [`Shadow`] decides.

use backlight_core::internal::{Power, fade_steps};
use backlight_core::{Backlight, Brightness, Millis, OptionalInput, RecoveryError};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use crate::enable::sealed::Supply;
use crate::fault::Recovery;
use crate::layout::{KnownLayout, Layout};
use crate::registers::{Address, Register, Snapshot};
use crate::shadow::{Light, Shadow};

use crate::{
    Bd9202, Cpudo, Duty, Enable, EnablePin, Error, FaultPins, Outputs, Protection, ReadBack, link,
};

/// What [`Bd9202::check`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Health {
    /// There was no sign of a wipe.
    Intact,
    /// The chip had lost its registers, or a failed call had left them in doubt. They are back.
    Restored,
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Powers the chip up, proves the link, resets it and starts the PWM with every channel dark.
    ///
    /// # Errors
    /// [`Error::Link`] for a missing chip, a stuck CPUDO or another of the known layouts. With
    /// [`write_only`](Self::write_only) the link is not proved.
    pub fn init(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.ask_init();
        self.flush()
    }

    /// Resets the logic and starts the PWM again with every channel dark: `init` without the link
    /// test or a change of power.
    #[doc(alias = "PWMRST")]
    pub fn reset(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.clear::<O>();
        self.flush()
    }

    /// Sets one channel, and ends any [`force_on`](Self::force_on) of it.
    ///
    /// Only the bytes that change are sent, in an order that never shows more light than the
    /// brighter of the old and the new duty. Where the two bytes move in opposite directions, as
    /// from 255 to 256, one PWM period may be darker than both; the other order would flash. So
    /// may one period of a falling channel whose write had failed.
    #[doc(alias = "SETPWM")]
    pub fn set_duty(
        &mut self,
        channel: O::Channel,
        duty: Duty,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.set_duty::<O>(channel, duty);
        self.flush()
    }

    /// Sets every channel, as [`set_duty`](Self::set_duty) does.
    pub fn set_all(&mut self, duties: &O::Duties) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.set_all::<O>(duties);
        self.flush()
    }

    /// Sets every channel to the duty nearest to `brightness`.
    pub fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.set_brightness::<O>(brightness);
        self.flush()
    }

    /// Forces `channels` fully on, in one frame, and returns all others to their duties.
    ///
    /// A force ends at once but a duty starts with the next PWM period, so a `set_duty` that ends
    /// one shows the old duty until then. [`Duty::FULL`] has no such dip.
    #[doc(alias = "LEDEN")]
    pub fn force_on(
        &mut self,
        channels: &[O::Channel],
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.force_on::<O>(channels);
        self.flush()
    }

    /// Darkens every channel, in at most two frames. Duties are kept, and can still be set.
    #[doc(alias = "PWMEN")]
    pub fn blank(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.set_light(Light::Blanked);
        self.flush()
    }

    /// Ends blanking. That writes every register, since a wipe can pass unseen in the dark.
    pub fn unblank(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.set_light(Light::Shown);
        self.flush()
    }

    /// Writes every register again. An intact chip shows no change, and a wiped one is restored.
    pub fn refresh(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.rewrite();
        self.flush()
    }

    /// Writes one register, changed or not, and makes that part of the request.
    ///
    /// Setting PWMRST clears the request as it clears the chip. While the chip is blanked, PWMEN and
    /// LEDEN are held back until `unblank`.
    ///
    /// # Errors
    /// [`Error::WrongPairing`], before any I/O, if PARADRV contradicts the driver's type.
    pub fn write_register<T: Into<u8>>(
        &mut self,
        register: Register<T>,
        value: T,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.ask_register(register.address(), value.into())?;
        self.flush()
    }

    /// Pulses PWMRST, restores the light, waits the pins'
    /// [settle time](FaultPins::with_settle_time) and reads them.
    ///
    /// The datasheet does not say whether PWMRST is the "logic reset" that clears a latch. If a
    /// fault stays although its cause is gone, use [`clear_latch`](Self::clear_latch).
    ///
    /// # Errors
    /// [`Error::NotRestored`] if CPUDO is wired and shows that the registers did not stick.
    pub fn clear_latch_by_reset<F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
        delay: &mut impl DelayNs,
    ) -> Recovery<SPI::Error, EN::Error, F1::Error, F2::Error> {
        self.shadow.restart();
        self.restore().map_err(RecoveryError::Driver)?;
        if self.en.power() == Power::Off {
            return Ok(Protection::NotObservable);
        }
        delay.delay_us(pins.settle_time.get());
        pins.protection().map_err(RecoveryError::FaultPins)
    }

    /// Brings the chip in line with the request.
    pub(crate) fn flush(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        if self.prepare()? == Power::Off {
            return Ok(());
        }
        if R::WIRED {
            if self.shadow.owes_adoption() {
                return Err(Error::NotAdopted);
            }
            if self.shadow.owes_link_test() {
                self.shadow.begin_frames();

                test_link(&mut self.spi, &self.layout)?;
            }
        }
        self.shadow.begin_frames();
        if self.shadow.owes_control() {
            for (address, data) in self.shadow.control_writes() {
                send(&mut self.spi, self.layout.write(address, data))?;
            }
        }
        for (address, data) in self.shadow.duty_writes() {
            send(&mut self.spi, self.layout.write(address, data))?;
        }
        self.shadow.done();
        Ok(())
    }

    /// An empty transaction releases a chip select that a cut frame left asserted.
    pub(crate) fn close_cut_frame(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        if self.shadow.has_cut_frame() {
            self.spi.transaction(&mut []).map_err(Error::Spi)?;
            self.shadow.cut_frame_closed();
        }
        Ok(())
    }

    /// EN comes first, so that a broken bus cannot prevent a power-down.
    fn prepare(&mut self) -> Result<Power, Error<SPI::Error, EN::Error>> {
        while let Some(time) = self.en.advance().map_err(Error::En)? {
            self.en.wait(time);
        }
        self.close_cut_frame()?;
        Ok(self.en.power())
    }

    fn flush_for_reading(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.flush()?;
        if self.en.power() == Power::Off {
            return Err(Error::PoweredDown);
        }
        Ok(())
    }

    fn read(&mut self, address: Address) -> Result<u8, Error<SPI::Error, EN::Error>> {
        self.shadow.begin_frames();
        let data = exchange(&mut self.spi, &self.layout, self.layout.read(address))?;
        self.shadow.end_frames();
        Ok(address.used_bits(data))
    }

    fn witness_holds(&mut self) -> Result<bool, Error<SPI::Error, EN::Error>> {
        let (address, expected) = self.shadow.witness();
        Ok(self.read(address)? == expected)
    }

    /// [`flush`](Self::flush) after a reset, with proof that it stuck where that can be had.
    fn restore(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.flush()?;
        if R::WIRED && self.en.power() == Power::On && !self.witness_holds()? {
            self.shadow.rewrite();
            return Err(Error::NotRestored);
        }
        Ok(())
    }
}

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
    pub fn check(&mut self) -> Result<Health, Error<SPI::Error, EN::Error>> {
        let intact = self.shadow.is_in_step() && self.witness_holds()?;
        if !intact {
            self.shadow.rewrite();
        }
        self.shadow.distrust_overwritten_witness();
        if !self.shadow.is_in_step() {
            self.restore()?;
        }
        if self.en.power() == Power::Off {
            return Err(Error::PoweredDown);
        }
        Ok(if intact {
            Health::Intact
        } else {
            Health::Restored
        })
    }

    /// Takes over a chip that is already running, as after a restart of the MCU alone. It only
    /// reads, so the light does not blink; the chip's duties become the request.
    ///
    /// EN is never driven low, so create its pin high. The layout is not proved.
    ///
    /// # Errors
    /// [`Error::NotRunning`] if there is nothing to adopt; call `init` then. After any other error,
    /// calls give [`Error::NotAdopted`] rather than darken the chip.
    pub fn adopt(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.shadow.ask_adoption();
        self.en.keep_on().map_err(Error::En)?;
        self.prepare()?;
        let registers = self.read_all()?;
        self.take_over(&registers)
    }

    /// Finds which of the six known layouts the chip speaks, for [`with_layout`](Self::with_layout).
    ///
    /// It powers the chip up and stops its PWM. In all six layouts it lights no LED and touches no
    /// forbidden address; for a chip that speaks a seventh, nothing can be promised.
    ///
    /// # Errors
    /// [`Error::NoKnownLayout`] if none was answered.
    pub fn probe(&mut self) -> Result<KnownLayout, Error<SPI::Error, EN::Error>> {
        self.en.ask(Power::On);
        self.shadow.restart();
        self.prepare()?;
        self.shadow.begin_frames();

        for layout in KnownLayout::ALL {
            match test_link(&mut self.spi, &layout) {
                Err(Error::Link(_)) => {}
                Err(other) => return Err(other),
                Ok(()) => {
                    self.shadow.end_frames();
                    return Ok(layout);
                }
            }
        }
        Err(Error::NoKnownLayout)
    }

    /// Reads the duties from the chip. A channel whose LEDEN bit is set reads as `FULL`.
    pub fn read_duties(&mut self) -> Result<O::Duties, Error<SPI::Error, EN::Error>> {
        self.flush_for_reading()?;
        Ok(Shadow::from_snapshot(&self.read_all()?).duties::<O>())
    }

    /// Reads one register from the chip. Unused bits read as 0.
    pub fn read_register<T: From<u8>>(
        &mut self,
        register: Register<T>,
    ) -> Result<T, Error<SPI::Error, EN::Error>> {
        self.flush_for_reading()?;
        self.read(register.address()).map(T::from)
    }

    /// PWMCNT is read last, so that it shows a wipe during the other reads.
    fn read_all(&mut self) -> Result<Snapshot, Error<SPI::Error, EN::Error>> {
        let mut registers = Snapshot::default();
        for (address, value) in Address::all().rev().zip(registers.iter_mut().rev()) {
            *value = self.read(address)?;
        }
        Ok(registers)
    }
}

impl<SPI: SpiDevice, P: OutputPin, D: DelayNs, O: Outputs, R: Cpudo, L: Layout>
    Bd9202<SPI, Enable<P, D>, O, R, L>
{
    /// Raises EN, waits for the chip and restores the light. A chip that is up is left alone.
    pub fn power_up(&mut self) -> Result<(), Error<SPI::Error, P::Error>> {
        self.en.ask(Power::On);
        self.flush()
    }

    /// Lowers EN. The duties are kept for [`power_up`](Self::power_up).
    ///
    /// ```compile_fail,E0599
    /// # fn example(spi: impl embedded_hal::spi::SpiDevice) {
    /// bd9202::Bd9202::new(spi).power_down(); // Needs `with_enable`.
    /// # }
    /// ```
    pub fn power_down(&mut self) -> Result<(), Error<SPI::Error, P::Error>> {
        self.ask_power_down();
        self.flush()
    }

    /// Cycles EN, restores the light, waits the pins' [settle time](FaultPins::with_settle_time)
    /// and reads them. A chip that is powered down stays so.
    ///
    /// # Errors
    /// [`Error::NotRestored`] if CPUDO is wired and shows that the registers did not stick.
    pub fn clear_latch<F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
    ) -> Recovery<SPI::Error, P::Error, F1::Error, F2::Error> {
        self.en.switch.restart();
        self.shadow.restart();
        self.restore().map_err(RecoveryError::Driver)?;
        if self.en.power() == Power::Off {
            return Ok(Protection::NotObservable);
        }
        self.en.delay.delay_us(pins.settle_time.get());
        pins.protection().map_err(RecoveryError::FaultPins)
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout> Backlight
    for Bd9202<SPI, EN, O, R, L>
{
    type Error = Error<SPI::Error, EN::Error>;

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
        let from = self.duties();
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get());
            self.shadow.set_faded::<O>(&from, target, duration, elapsed);
            self.flush()?;
        }
        Ok(())
    }
}

/// Takes the frame by value, so that it is in RAM: some DMA engines cannot read flash.
fn send<SPI: SpiDevice, E>(
    spi: &mut SPI,
    mut frame: impl AsMut<[u8]>,
) -> Result<(), Error<SPI::Error, E>> {
    spi.write(frame.as_mut()).map_err(Error::Spi)
}

fn exchange<SPI: SpiDevice, L: Layout, E>(
    spi: &mut SPI,
    layout: &L,
    mut frame: L::Frame,
) -> Result<u8, Error<SPI::Error, E>> {
    spi.transfer_in_place(frame.as_mut()).map_err(Error::Spi)?;
    Ok(layout.data(&frame))
}

fn test_link<SPI: SpiDevice, E>(
    spi: &mut SPI,
    layout: &impl Layout,
) -> Result<(), Error<SPI::Error, E>> {
    for &pattern in layout.link_patterns() {
        let link::LinkTest { mut writes, read } = layout.link_test(pattern);
        for frame in &mut writes {
            send(spi, frame)?;
        }
        link::judge(pattern, exchange(spi, layout, read)?).map_err(Error::Link)?;
    }
    Ok(())
}
