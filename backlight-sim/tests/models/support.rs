use std::pin::pin;
use std::task::{Context, Waker};
use std::time::Duration;

use backlight_sim::bd9202::{Bd9202, Config};
use backlight_sim::{BreachKind, ControlPin, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

pub const fn us(count: u64) -> Duration {
    Duration::from_micros(count)
}

pub const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-9, "{actual} != {expected}");
}

/// Asserts that `happened` turns true within `slack` of `expected` from now.
#[track_caller]
pub fn assert_after(sim: &Sim, expected: Duration, slack: Duration, happened: impl Fn() -> bool) {
    sim.advance(expected - slack);
    assert!(!happened(), "too early");
    sim.advance(2 * slack);
    assert!(happened(), "too late");
}

pub fn breach_kinds(sim: &Sim) -> Vec<BreachKind> {
    sim.breaches().iter().map(|breach| breach.kind()).collect()
}

pub fn pulse_low(sim: &Sim, pin: &mut ControlPin, span: Duration) {
    pin.set_low().unwrap();
    sim.advance(span);
    pin.set_high().unwrap();
}

/// Polls `future` at most `polls` times and drops it.
pub fn poll_times<F: Future>(future: F, polls: usize) -> Option<F::Output> {
    let mut future = pin!(future);
    let mut cx = Context::from_waker(Waker::noop());
    (0..polls).find_map(|_| match future.as_mut().poll(&mut cx) {
        std::task::Poll::Ready(output) => Some(output),
        std::task::Poll::Pending => None,
    })
}

pub fn bd9202(config: Config) -> (Sim, Bd9202) {
    let sim = Sim::new();
    let chip = Bd9202::new(&sim, config);
    (sim, chip)
}

pub fn send(chip: &Bd9202, frames: &[[u8; 2]]) {
    for frame in frames {
        chip.spi().write(frame).unwrap();
    }
}

pub fn transfer(chip: &Bd9202, mut frame: [u8; 2]) -> [u8; 2] {
    chip.spi().transfer_in_place(&mut frame).unwrap();
    frame
}

pub fn read(chip: &Bd9202, address: u8) -> u8 {
    transfer(chip, [0x80 | address, 0])[1]
}
