//! One chip's frames: the pending work in its order, reads, and the aftermath of a cut transfer.
//!
//! Nothing here moves EN, which may be the chip's or a panel's; `E` is its error.

use backlight_core::internal::{Power, Stopwatch};
use backlight_core::{Instant, Micros, Millis};

use super::super::flavour::{CAN_BE_DROPPED, SpiDevice, maybe_async};
use super::wiring::Bd9202;
use crate::chip::discharge::Discharging;
use crate::chip::enable::{Reach, Supply};
use crate::chip::health;
use crate::chip::leds::Leds;
use crate::chip::pending::{Bus, DutyWrites, LEFTOVER_TIME, PinWrites, Work};
use crate::chip::shadow::Status;
use crate::error::Error;
use crate::fault::Health;
use crate::layout::Layout;
use crate::link;
use crate::registers::{Address, Half, PwmCnt, Snapshot};
use crate::wiring::{Cpudo, Outputs, running};

/// Writing.
#[maybe_async]
impl<SPI: SpiDevice, EN, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Does all the [pending](crate::chip::pending) work.
    pub(crate) async fn send_pending<E>(&mut self) -> Result<(), Error<SPI::Error, E>> {
        if self.shadow.work.has_control() {
            self.clear_the_way().await?;
            self.send_control().await.map_err(Error::Spi)?;
        }
        self.send_duties().await.map_err(Error::Spi)
    }

    /// Has the bus do the work of an EN that cannot move: the chip shows its duties, or is held in
    /// reset for `Power::Off`. All is sent again later, since EN may have been low by then.
    pub(crate) async fn do_without_en<E>(
        &mut self,
        power: Power,
    ) -> Result<(), Error<SPI::Error, E>> {
        self.close_cut_frame().await?;
        if power == Power::Off {
            self.shadow.work.restart();
            let reset = PwmCnt::RESET.into_bits();
            return self.write(Address::PWMCNT, reset).await.map_err(Error::Spi);
        }
        self.send_pending().await?;
        self.shadow.work.rewrite();
        Ok(())
    }

    /// Deals with what stands in the way of all writes.
    pub(crate) async fn clear_the_way<E>(&mut self) -> Result<(), Error<SPI::Error, E>> {
        self.drain().await?;
        if R::WIRED && self.shadow.work.adoption() {
            return Err(Error::NotAdopted);
        }
        if R::WIRED && self.shadow.work.link_test() {
            test_link(&mut self.spi, &mut self.shadow.status, &self.layout).await?;
        }
        Ok(())
    }

    async fn send_control(&mut self) -> Result<(), SPI::Error> {
        let (pwmcnt, leden) = (self.shadow.pwmcnt(), self.shadow.leden());
        let mut work = self.shadow.work;
        while let Some((address, data)) = work.next_control_write(pwmcnt, leden) {
            self.write(address, data).await?;
        }
        self.shadow.work = work.only_duties();
        Ok(())
    }

    async fn send_duties(&mut self) -> Result<(), SPI::Error> {
        let (mut left, mut pin) = (self.shadow.work.duties(), 0_usize);
        while left != DutyWrites::NONE {
            let (writes, rest) = left.split_first();
            if writes != PinWrites::NONE {
                let [low, high] = self.shadow.leds.setpwm(pin).to_le_bytes();
                if writes.high_first() {
                    let data = if writes.high_last() { 0 } else { high };
                    self.write(Address::setpwm(pin, Half::High), data).await?;
                }
                if writes.low() {
                    self.write(Address::setpwm(pin, Half::Low), low).await?;
                }
                if writes.high_last() {
                    self.write(Address::setpwm(pin, Half::High), high).await?;
                }
            }
            (left, pin) = (rest, pin.wrapping_add(1));
        }
        self.shadow.work = Work::NONE;
        Ok(())
    }

    /// Inlined, as is [`send`]: a call for each frame would add a third to the time of an update.
    #[inline(always)]
    pub(crate) async fn write(&mut self, address: Address, data: u8) -> Result<(), SPI::Error> {
        let frame = self.layout.write(address, data);
        send(&mut self.spi, &mut self.shadow.status, frame).await
    }
}

#[maybe_async]
impl<SPI: SpiDevice, EN: Supply, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Passes on what a move of the chip's own EN gave. If EN is stuck, the bus first does its work.
    pub(crate) async fn after_en<T>(
        &mut self,
        moved: Result<T, EN::Error>,
    ) -> Result<T, Error<SPI::Error, EN::Error>> {
        if moved.is_err() && self.en.reach() == Reach::Stuck {
            let _ = self.do_without_en::<EN::Error>(self.en.power()).await;
        }
        moved.map_err(Error::En)
    }
}

/// Reading. Callers make sure that CPUDO is wired, except where `R` is asked here.
#[maybe_async]
impl<SPI: SpiDevice, EN, O: Outputs, R: Cpudo, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// Finds out whether the chip was wiped or is in doubt, and if so restores it.
    pub(crate) async fn verify<E>(&mut self) -> Result<Health, Error<SPI::Error, E>> {
        let intact = self.shadow.is_in_step() && self.witness_holds().await.map_err(Error::Spi)?;
        if !intact || self.shadow.status.witness_overwritten() {
            self.shadow.status.set_witness_overwritten(false);
            self.shadow.work.refresh();
            self.restore().await?;
        }
        Ok(if intact {
            Health::Intact
        } else {
            Health::Restored
        })
    }

    /// Does the pending work, with proof that it stuck where that can be had.
    pub(crate) async fn restore<E>(&mut self) -> Result<(), Error<SPI::Error, E>> {
        self.send_pending().await?;
        if R::WIRED && !self.witness_holds().await.map_err(Error::Spi)? {
            self.shadow.work.rewrite();
            return Err(Error::NotRestored);
        }
        Ok(())
    }

    /// Makes what a running chip holds the request. Only a retired pin leads to a write.
    pub(crate) async fn take_over<E>(&mut self) -> Result<(), Error<SPI::Error, E>> {
        self.drain().await?;
        let (pwmcnt, found) = self.read_all().await?;
        if pwmcnt != running::<O>() {
            self.shadow.work.restart();
            return Err(Error::NotRunning);
        }
        self.shadow.take_over::<O>(found);
        self.discharging = Discharging::Unneeded;
        self.send_pending().await
    }

    pub(crate) async fn read_all<E>(&mut self) -> Result<(PwmCnt, Leds), Error<SPI::Error, E>> {
        let registers = self.read_snapshot().await?;
        let pwmcnt = PwmCnt::from_bits(registers[0]);
        Ok((pwmcnt, Leds::from_snapshot(&registers)))
    }

    /// PWMCNT is read last, so that it shows a wipe during the other reads.
    pub(super) async fn read_snapshot<E>(&mut self) -> Result<Snapshot, Error<SPI::Error, E>> {
        let mut registers = Snapshot::default();
        for (address, value) in Address::all().rev().zip(registers.iter_mut().rev()) {
            *value = self.read(address).await.map_err(Error::Spi)?;
        }
        Ok(registers)
    }

    pub(crate) async fn read(&mut self, address: Address) -> Result<u8, SPI::Error> {
        let mut frame = self.layout.read(address);
        exchange(&mut self.spi, &mut self.shadow.status, frame.as_mut()).await?;
        Ok(address.used_bits(self.layout.data(&frame)))
    }

    async fn witness_holds(&mut self) -> Result<bool, SPI::Error> {
        let (address, expected) = health::witness(&self.shadow);
        Ok(self.read(address).await? == expected)
    }
}

/// The way back to [`Bus::Idle`].
#[maybe_async]
impl<SPI: SpiDevice, EN, O, R, L: Layout> Bd9202<SPI, EN, O, R, L> {
    /// How long the bits of a dropped transfer may still be shifting. Whoever has a delay waits for
    /// that before EN or a chip select moves, since most HALs skip the empty write below.
    pub(crate) fn leftover_time(&self) -> Micros {
        match self.shadow.status.bus() {
            Bus::Dropped if CAN_BE_DROPPED => LEFTOVER_TIME,
            _ => Micros::new(0),
        }
    }

    /// What is left of that wait, by the caller's clock.
    pub(crate) fn leftover_wait(&mut self, now: Instant) -> Option<Millis> {
        let time = self.leftover_time();
        let stopwatch = self.since_drop.first_mut()?;
        stopwatch.start();
        stopwatch.left(time, now)
    }

    /// Releases a chip select that may be left asserted. It sends no clocks, so EN may be low.
    pub(crate) async fn close_cut_frame<E>(&mut self) -> Result<(), Error<SPI::Error, E>> {
        match self.shadow.status.bus() {
            Bus::Failed => {
                self.spi.transaction(&mut []).await.map_err(Error::Spi)?;
                self.shadow.status.set_bus(Bus::Idle);
                self.shadow.work.rewrite();
            }
            Bus::Dropped if CAN_BE_DROPPED => {
                // Unlike `flush`, a write makes embassy-rp wait for the bits that are still shifting.
                self.spi.write(&[]).await.map_err(Error::Spi)?;
                self.shadow.closed_after_drop();
                self.since_drop.fill(Stopwatch::Reset);
            }
            _ => {}
        }
        Ok(())
    }

    /// A write makes the HAL discard old answers, and a read frame changes no register.
    pub(crate) async fn drain<E>(&mut self) -> Result<(), Error<SPI::Error, E>> {
        if CAN_BE_DROPPED && self.shadow.status.bus() == Bus::Closed {
            let mut frame = self.layout.read(Address::PWMCNT);
            self.shadow.status.set_bus(Bus::Dropped);
            self.spi.write(frame.as_mut()).await.map_err(Error::Spi)?;
            self.shadow.status.set_bus(Bus::Idle);
        }
        Ok(())
    }
}

/// Proves that the chip speaks `layout`; see [`link`].
#[maybe_async]
pub(crate) async fn test_link<SPI: SpiDevice, E>(
    spi: &mut SPI,
    status: &mut Status,
    layout: &impl Layout,
) -> Result<(), Error<SPI::Error, E>> {
    for &pattern in layout.link_patterns() {
        let mut test = layout.link_test(pattern);
        for frame in &mut test.writes {
            send(spi, status, frame).await.map_err(Error::Spi)?;
        }
        let read = exchange(spi, status, test.read.as_mut()).await;
        read.map_err(Error::Spi)?;
        link::judge(pattern, layout.data(&test.read)).map_err(Error::Link)?;
    }
    Ok(())
}

/// Takes the frame by value, so that it is in RAM: some DMA engines cannot read flash.
#[maybe_async]
#[inline(always)]
async fn send<SPI: SpiDevice>(
    spi: &mut SPI,
    status: &mut Status,
    mut frame: impl AsMut<[u8]>,
) -> Result<(), SPI::Error> {
    if CAN_BE_DROPPED {
        status.set_bus(Bus::Dropped);
    }
    let result = spi.write(frame.as_mut()).await;
    end_transfer(status, result)
}

/// Replaces `frame` with the reply.
#[maybe_async]
#[inline]
async fn exchange<SPI: SpiDevice>(
    spi: &mut SPI,
    status: &mut Status,
    frame: &mut [u8],
) -> Result<(), SPI::Error> {
    if CAN_BE_DROPPED {
        status.set_bus(Bus::Dropped);
    }
    let result = spi.transfer_in_place(frame).await;
    end_transfer(status, result)
}

#[inline]
fn end_transfer<E>(status: &mut Status, result: Result<(), E>) -> Result<(), E> {
    if result.is_err() {
        status.set_bus(Bus::Failed);
    } else if CAN_BE_DROPPED {
        status.set_bus(Bus::Idle);
    }
    result
}
