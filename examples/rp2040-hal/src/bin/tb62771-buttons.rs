//! A TB62771 in a super-loop under a watchdog. Two buttons set its brightness, and it dims when idle.

#![no_std]
#![no_main]

use backlight_rp2040_hal::{Board, DIM, now, sleep};
use defmt::{info, unwrap};
use embedded_hal::digital::InputPin;
use rp2040_hal::fugit::MicrosDurationU32;
use tb62771_ctl::{
    Brightness, Config, FaultPins, Millis, NoDelay, Ohms, State, Supervisor, Tb62771, checked,
};
use {defmt_rtt as _, panic_probe as _};

/// The resistor on your board's RT pin.
const RT: Ohms = Ohms::new(7_500);
const CONFIG: Config = checked!(Config::new(RT, DIM));

const WATCHDOG: MicrosDurationU32 = MicrosDurationU32::millis(20);
/// How often a held button acts. It also hides the bounce.
const REPEAT: Millis = Millis::new(250);
const QUICK: Millis = Millis::new(100);
const SLOW: Millis = Millis::from_secs(1);
const IDLE_AFTER: Millis = Millis::from_secs(5);
/// The share of the light that is left when it is idle.
const IDLE: Brightness = Brightness::linear(u16::MAX / 6);
/// The chip goes far lower, but by day that looks like a dead screen.
const LEAST: Brightness = Brightness::linear(u16::MAX / 200);

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    board.watchdog.start(WATCHDOG);
    let chip = Tb62771::new(board.en, board.dim, NoDelay, CONFIG);
    let mut light = Supervisor::new(chip, FaultPins::new(board.flt)).with_least_brightness(LEAST);
    light.power_up();
    light.fade_to(Brightness::perceptual(u16::MAX / 2), QUICK);

    let mut last_press = now(&board.timer);
    let mut is_idle = false;
    loop {
        let now = now(&board.timer);
        let brighter = unwrap!(board.brighter.is_low());
        let darker = unwrap!(board.darker.is_low());
        if (brighter || darker) && now.since(last_press) >= REPEAT {
            last_press = now;
            // With its LED cable unplugged, a chip that is `Degraded` is dark too.
            if matches!(light.state(), State::Degraded | State::GaveUp) {
                light.try_again();
            }
            match (is_idle, brighter) {
                (true, _) => light.dim_to(Brightness::FULL, QUICK),
                (false, true) => light.step_up(QUICK),
                (false, false) => light.step_down(QUICK),
            }
            is_idle = false;
        } else if now.since(last_press) >= IDLE_AFTER {
            is_idle = true;
            light.dim_to(IDLE, SLOW);
        }

        light.poll(now);
        while let Some((_, event)) = light.next_event() {
            info!("{}", event);
        }
        board.watchdog.feed();
        sleep();
    }
}
