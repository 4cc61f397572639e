//! A TB62771 in a super-loop under a watchdog, with two buttons for its brightness.

#![no_std]
#![no_main]

use backlight_rp2040_hal::{Board, DIM, sleep};
use defmt::{info, unwrap};
use embedded_hal::digital::InputPin;
use rp2040_hal::fugit::MicrosDurationU32;
use tb62771_ctl::{Brightness, Config, Ohms, Tb62771, checked};
use {defmt_rtt as _, panic_probe as _};

/// The resistor on your board's RT pin.
const RT: Ohms = Ohms::new(7_500);
const CONFIG: Config = checked!(Config::new(RT, DIM));

const WATCHDOG: MicrosDurationU32 = MicrosDurationU32::millis(20);
/// What a held button changes in a tick: from dark to full light in about a second.
const STEP: u16 = 64;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let mut chip = Tb62771::new(board.en, board.dim, board.timer, CONFIG);
    // This waits out the soft start, which is longer than the watchdog allows.
    unwrap!(chip.power_up());
    board.watchdog.start(WATCHDOG);
    info!("lit");

    let mut lightness = u16::MAX / 2;
    loop {
        if unwrap!(board.brighter.is_low()) {
            lightness = lightness.saturating_add(STEP);
        }
        if unwrap!(board.darker.is_low()) {
            lightness = lightness.saturating_sub(STEP);
        }
        unwrap!(chip.set_brightness(Brightness::perceptual(lightness)));
        board.watchdog.feed();
        sleep();
    }
}
