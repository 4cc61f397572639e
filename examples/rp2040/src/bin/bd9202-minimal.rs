//! The smallest BD9202 program: blocking, with no executor. It lights LED1 fully and LED2 at 25 %.

#![no_std]
#![no_main]

use bd9202::{Bd9202, Channel, Config, Duty, Health};
use defmt::{Display2Format, info, unwrap, warn};
use embassy_rp::gpio::{Level, Output};
use embassy_rp::spi::{self, Spi};
use embassy_time::{Delay, Duration, block_for};
use embedded_hal_bus::spi::ExclusiveDevice;
use {defmt_rtt as _, panic_probe as _};

const QUARTER: Duty = Duty::from_percent(25).unwrap();

#[cortex_m_rt::entry]
fn main() -> ! {
    let p = embassy_rp::init(Default::default());
    let en = Output::new(p.PIN_20, Level::Low);
    // A GPIO, because the SPI block's own chip select pulses between the two bytes of a frame.
    let cs = Output::new(p.PIN_17, Level::High);
    let config = spi::Config::default(); // Mode 0, 1 MHz.
    let bus = Spi::new_blocking(p.SPI0, p.PIN_18, p.PIN_19, p.PIN_16, config);
    let Ok(spi) = ExclusiveDevice::new_no_delay(bus, cs);

    let mut chip = Bd9202::new(spi).with_enable(en, Delay, Config::new());
    if let Err(error) = chip.init() {
        defmt::panic!("{}. Try `bringup`.", Display2Format(&error));
    }
    unwrap!(chip.set_duty(Channel::Led1, Duty::FULL));
    unwrap!(chip.set_duty(Channel::Led2, QUARTER));
    info!("lit");

    // Heat or a brown-out wipes the registers, and no pin shows it.
    loop {
        block_for(Duration::from_millis(100));
        match chip.check() {
            Ok(Health::Intact) => {}
            Ok(Health::Restored) => warn!("registers restored"),
            Err(error) => warn!("{}", Display2Format(&error)),
        }
    }
}
