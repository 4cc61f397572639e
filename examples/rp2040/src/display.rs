//! An ST7789 of 320 x 240 pixels, on an SPI bus of its own.

use defmt::unwrap;
use embassy_rp::Peri;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::{PIN_14, PIN_15, PIN_26, PIN_27, SPI1};
use embassy_rp::spi::{self, Blocking, Spi};
use embassy_time::Delay;
use embedded_hal_bus::spi::{ExclusiveDevice, NoDelay};
use mipidsi::interface::SpiInterface;
use mipidsi::models::ST7789;
use mipidsi::options::{Orientation, Rotation};
use mipidsi::{Builder, NoResetPin};

type Device = ExclusiveDevice<Spi<'static, SPI1, Blocking>, Output<'static>, NoDelay>;
/// It borrows a buffer, in which it gathers pixels for the bus.
pub type Display<'a> =
    mipidsi::Display<SpiInterface<'a, Device, Output<'static>>, ST7789, NoResetPin>;

/// Resets the display and switches it on, which takes 0.3 s. It shows noise until it is drawn on.
pub fn start<'a>(
    spi: Peri<'static, SPI1>,
    clk: Peri<'static, PIN_14>,
    mosi: Peri<'static, PIN_15>,
    cs: Peri<'static, PIN_26>,
    dc: Peri<'static, PIN_27>,
    buffer: &'a mut [u8],
) -> Display<'a> {
    let mut config = spi::Config::default(); // Mode 0.
    config.frequency = 62_500_000;
    let bus = Spi::new_blocking_txonly(spi, clk, mosi, config);
    let Ok(device) = ExclusiveDevice::new_no_delay(bus, Output::new(cs, Level::High));
    let interface = SpiInterface::new(device, Output::new(dc, Level::High), buffer);
    // If your module shows a negative, add `invert_colors`: what is drawn black must be black.
    let landscape = Orientation::new().rotate(Rotation::Deg90);
    let display = Builder::new(ST7789, interface).orientation(landscape);
    unwrap!(display.init(&mut Delay).ok())
}
