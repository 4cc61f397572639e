//! The async driver: the blocking one's state and decisions, with the I/O awaited.

use backlight_core::asynch::Backlight;
use backlight_core::internal::{Power, fade_steps};
use backlight_core::{Brightness, Millis, NoPin, OptionalInput, RecoveryError};
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use super::EnablePin;
use crate::enable::sealed::Supply;
use crate::fault::Recovery;
use crate::layout::{DefaultLayout, KnownLayout, Layout};
use crate::registers::{Address, Register, Snapshot};
use crate::shadow::{Light, Shadow};

use crate::{
    Config, Cpudo, Duty, Enable, Error, FaultPins, Health, Independent, Outputs, Paired,
    Protection, ReadBack, WriteOnly, link,
};

/// A BD9202EFS on an async [`SpiDevice`], with the calls of [the blocking driver](crate::Bd9202).
///
/// A future may be dropped at any await. Its request is kept from its first poll, and the next call
/// closes any cut frame and writes every register again. Until then the chip select may still be
/// asserted, so make that call before another device uses the bus.
#[derive(Debug)]
pub struct Bd9202<SPI, EN = NoPin, O = Independent, R = ReadBack, L = DefaultLayout>(
    pub(super) crate::Bd9202<SPI, EN, O, R, L>,
);

impl<SPI> Bd9202<SPI> {
    /// See [the blocking `new`](crate::Bd9202::new).
    pub const fn new(spi: SPI) -> Self {
        Self(crate::Bd9202::new(spi))
    }
}

impl<SPI, O, R, L> Bd9202<SPI, NoPin, O, R, L> {
    /// See [the blocking `with_enable`](crate::Bd9202::with_enable).
    pub fn with_enable<P, D>(
        self,
        en: P,
        delay: D,
        config: Config,
    ) -> Bd9202<SPI, Enable<P, D>, O, R, L> {
        Bd9202(self.0.with_enable(en, delay, config))
    }
}

impl<SPI, EN, R, L> Bd9202<SPI, EN, Independent, R, L> {
    /// See [the blocking `paired`](crate::Bd9202::paired).
    pub fn paired(self) -> Bd9202<SPI, EN, Paired, R, L> {
        Bd9202(self.0.paired())
    }
}

impl<SPI, EN, O, L> Bd9202<SPI, EN, O, ReadBack, L> {
    /// See [the blocking `write_only`](crate::Bd9202::write_only).
    pub fn write_only(self) -> Bd9202<SPI, EN, O, WriteOnly, L> {
        Bd9202(self.0.write_only())
    }
}

impl<SPI, EN, O, R, L> Bd9202<SPI, EN, O, R, L> {
    /// See [the blocking `with_layout`](crate::Bd9202::with_layout).
    pub fn with_layout<M: Layout>(self, layout: M) -> Bd9202<SPI, EN, O, R, M> {
        Bd9202(self.0.with_layout(layout))
    }

    /// See [the blocking `release`](crate::Bd9202::release).
    pub fn release(self) -> (SPI, EN) {
        self.0.release()
    }
}

impl<SPI, EN, O: Outputs, R, L> Bd9202<SPI, EN, O, R, L> {
    /// See [the blocking `duties`](crate::Bd9202::duties).
    pub fn duties(&self) -> O::Duties {
        self.0.duties()
    }

    /// See [the blocking `brightness`](crate::Bd9202::brightness).
    pub fn brightness(&self) -> Brightness {
        self.0.brightness()
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// See [the blocking `init`](crate::Bd9202::init).
    pub async fn init(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.ask_init();
        self.flush().await
    }

    /// See [the blocking `reset`](crate::Bd9202::reset).
    pub async fn reset(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.clear::<O>();
        self.flush().await
    }

    /// See [the blocking `set_duty`](crate::Bd9202::set_duty).
    pub async fn set_duty(
        &mut self,
        channel: O::Channel,
        duty: Duty,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.set_duty::<O>(channel, duty);
        self.flush().await
    }

    /// See [the blocking `set_all`](crate::Bd9202::set_all).
    pub async fn set_all(
        &mut self,
        duties: &O::Duties,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.set_all::<O>(duties);
        self.flush().await
    }

    /// See [the blocking `set_brightness`](crate::Bd9202::set_brightness).
    pub async fn set_brightness(
        &mut self,
        brightness: Brightness,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.set_brightness::<O>(brightness);
        self.flush().await
    }

    /// See [the blocking `force_on`](crate::Bd9202::force_on).
    pub async fn force_on(
        &mut self,
        channels: &[O::Channel],
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.force_on::<O>(channels);
        self.flush().await
    }

    /// See [the blocking `blank`](crate::Bd9202::blank).
    pub async fn blank(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.set_light(Light::Blanked);
        self.flush().await
    }

    /// See [the blocking `unblank`](crate::Bd9202::unblank).
    pub async fn unblank(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.set_light(Light::Shown);
        self.flush().await
    }

    /// See [the blocking `refresh`](crate::Bd9202::refresh).
    pub async fn refresh(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.rewrite();
        self.flush().await
    }

    /// See [the blocking `write_register`](crate::Bd9202::write_register).
    pub async fn write_register<T: Into<u8>>(
        &mut self,
        register: Register<T>,
        value: T,
    ) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.ask_register(register.address(), value.into())?;
        self.flush().await
    }

    /// See [the blocking `clear_latch_by_reset`](crate::Bd9202::clear_latch_by_reset).
    pub async fn clear_latch_by_reset<F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
        delay: &mut impl DelayNs,
    ) -> Recovery<SPI::Error, EN::Error, F1::Error, F2::Error> {
        self.0.shadow.restart();
        self.restore().await.map_err(RecoveryError::Driver)?;
        if self.0.en.power() == Power::Off {
            return Ok(Protection::NotObservable);
        }
        delay.delay_us(pins.settle_time.get()).await;
        pins.protection().map_err(RecoveryError::FaultPins)
    }

    pub(crate) async fn flush(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        if self.prepare().await? == Power::Off {
            return Ok(());
        }
        if R::WIRED {
            if self.0.shadow.owes_adoption() {
                return Err(Error::NotAdopted);
            }
            if self.0.shadow.owes_link_test() {
                self.0.shadow.begin_frames();

                test_link(&mut self.0.spi, &self.0.layout).await?;
            }
        }
        self.0.shadow.begin_frames();
        if self.0.shadow.owes_control() {
            for (address, data) in self.0.shadow.control_writes() {
                send(&mut self.0.spi, self.0.layout.write(address, data)).await?;
            }
        }
        for (address, data) in self.0.shadow.duty_writes() {
            send(&mut self.0.spi, self.0.layout.write(address, data)).await?;
        }
        self.0.shadow.done();
        Ok(())
    }

    pub(crate) async fn close_cut_frame(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        if self.0.shadow.has_cut_frame() {
            self.0.spi.transaction(&mut []).await.map_err(Error::Spi)?;
            self.0.shadow.cut_frame_closed();
        }
        Ok(())
    }

    async fn prepare(&mut self) -> Result<Power, Error<SPI::Error, EN::Error>> {
        while let Some(time) = self.0.en.advance().map_err(Error::En)? {
            self.0.en.wait(time).await;
        }
        self.close_cut_frame().await?;
        Ok(self.0.en.power())
    }

    async fn flush_for_reading(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.flush().await?;
        if self.0.en.power() == Power::Off {
            return Err(Error::PoweredDown);
        }
        Ok(())
    }

    async fn read(&mut self, address: Address) -> Result<u8, Error<SPI::Error, EN::Error>> {
        self.0.shadow.begin_frames();
        let data = exchange(&mut self.0.spi, &self.0.layout, self.0.layout.read(address)).await?;
        self.0.shadow.end_frames();
        Ok(address.used_bits(data))
    }

    async fn witness_holds(&mut self) -> Result<bool, Error<SPI::Error, EN::Error>> {
        let (address, expected) = self.0.shadow.witness();
        Ok(self.read(address).await? == expected)
    }

    /// [`flush`](Self::flush) after a reset, with proof that it stuck where that can be had.
    async fn restore(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.flush().await?;
        if R::WIRED && self.0.en.power() == Power::On && !self.witness_holds().await? {
            self.0.shadow.rewrite();
            return Err(Error::NotRestored);
        }
        Ok(())
    }
}

impl<SPI: SpiDevice, EN: EnablePin, O: Outputs, L: Layout> Bd9202<SPI, EN, O, ReadBack, L> {
    /// See [the blocking `check`](crate::Bd9202::check).
    pub async fn check(&mut self) -> Result<Health, Error<SPI::Error, EN::Error>> {
        let intact = self.0.shadow.is_in_step() && self.witness_holds().await?;
        if !intact {
            self.0.shadow.rewrite();
        }
        self.0.shadow.distrust_overwritten_witness();
        if !self.0.shadow.is_in_step() {
            self.restore().await?;
        }
        if self.0.en.power() == Power::Off {
            return Err(Error::PoweredDown);
        }
        Ok(if intact {
            Health::Intact
        } else {
            Health::Restored
        })
    }

    /// See [the blocking `adopt`](crate::Bd9202::adopt).
    pub async fn adopt(&mut self) -> Result<(), Error<SPI::Error, EN::Error>> {
        self.0.shadow.ask_adoption();
        self.0.en.keep_on().map_err(Error::En)?;
        self.prepare().await?;
        let registers = self.read_all().await?;
        self.0.take_over(&registers)
    }

    /// See [the blocking `probe`](crate::Bd9202::probe).
    pub async fn probe(&mut self) -> Result<KnownLayout, Error<SPI::Error, EN::Error>> {
        self.0.en.ask(Power::On);
        self.0.shadow.restart();
        self.prepare().await?;
        self.0.shadow.begin_frames();

        for layout in KnownLayout::ALL {
            match test_link(&mut self.0.spi, &layout).await {
                Err(Error::Link(_)) => {}
                Err(other) => return Err(other),
                Ok(()) => {
                    self.0.shadow.end_frames();
                    return Ok(layout);
                }
            }
        }
        Err(Error::NoKnownLayout)
    }

    /// See [the blocking `read_duties`](crate::Bd9202::read_duties).
    pub async fn read_duties(&mut self) -> Result<O::Duties, Error<SPI::Error, EN::Error>> {
        self.flush_for_reading().await?;
        Ok(Shadow::from_snapshot(&self.read_all().await?).duties::<O>())
    }

    /// See [the blocking `read_register`](crate::Bd9202::read_register).
    pub async fn read_register<T: From<u8>>(
        &mut self,
        register: Register<T>,
    ) -> Result<T, Error<SPI::Error, EN::Error>> {
        self.flush_for_reading().await?;
        self.read(register.address()).await.map(T::from)
    }

    async fn read_all(&mut self) -> Result<Snapshot, Error<SPI::Error, EN::Error>> {
        let mut registers = Snapshot::default();
        for (address, value) in Address::all().rev().zip(registers.iter_mut().rev()) {
            *value = self.read(address).await?;
        }
        Ok(registers)
    }
}

impl<SPI: SpiDevice, P: OutputPin, D: DelayNs, O: Outputs, R: Cpudo, L: Layout>
    Bd9202<SPI, Enable<P, D>, O, R, L>
{
    /// See [the blocking `power_up`](crate::Bd9202::power_up).
    pub async fn power_up(&mut self) -> Result<(), Error<SPI::Error, P::Error>> {
        self.0.en.ask(Power::On);
        self.flush().await
    }

    /// See [the blocking `power_down`](crate::Bd9202::power_down).
    pub async fn power_down(&mut self) -> Result<(), Error<SPI::Error, P::Error>> {
        self.0.ask_power_down();
        self.flush().await
    }

    /// See [the blocking `clear_latch`](crate::Bd9202::clear_latch).
    pub async fn clear_latch<F1: OptionalInput, F2: OptionalInput>(
        &mut self,
        pins: &mut FaultPins<F1, F2>,
    ) -> Recovery<SPI::Error, P::Error, F1::Error, F2::Error> {
        self.0.en.switch.restart();
        self.0.shadow.restart();
        self.restore().await.map_err(RecoveryError::Driver)?;
        if self.0.en.power() == Power::Off {
            return Ok(Protection::NotObservable);
        }
        self.0.en.delay.delay_us(pins.settle_time.get()).await;
        pins.protection().map_err(RecoveryError::FaultPins)
    }
}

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

    async fn fade_to(
        &mut self,
        target: Brightness,
        duration: Millis,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        let from = self.duties();
        for (wait, elapsed) in fade_steps(duration) {
            delay.delay_ms(wait.get()).await;
            self.0
                .shadow
                .set_faded::<O>(&from, target, duration, elapsed);
            self.flush().await?;
        }
        Ok(())
    }
}

async fn send<SPI: SpiDevice, E>(
    spi: &mut SPI,
    mut frame: impl AsMut<[u8]>,
) -> Result<(), Error<SPI::Error, E>> {
    spi.write(frame.as_mut()).await.map_err(Error::Spi)
}

async fn exchange<SPI: SpiDevice, L: Layout, E>(
    spi: &mut SPI,
    layout: &L,
    mut frame: L::Frame,
) -> Result<u8, Error<SPI::Error, E>> {
    spi.transfer_in_place(frame.as_mut())
        .await
        .map_err(Error::Spi)?;
    Ok(layout.data(&frame))
}

async fn test_link<SPI: SpiDevice, E>(
    spi: &mut SPI,
    layout: &impl Layout,
) -> Result<(), Error<SPI::Error, E>> {
    for &pattern in layout.link_patterns() {
        let link::LinkTest { mut writes, read } = layout.link_test(pattern);
        for frame in &mut writes {
            send(spi, frame).await?;
        }
        link::judge(pattern, exchange(spi, layout, read).await?).map_err(Error::Link)?;
    }
    Ok(())
}
