//! Panics that the no-panic check must find, and a clean async function that it must let pass.

#![no_std]
#![no_main]

use bench::harness::halt;
use bench::probe::{call, future, panicked};
use bench::stub::Delay;
use embedded_hal_async::delay::DelayNs;

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    panicked(info)
}

fn planted_index(duties: &[u16; 8], channel: usize) -> u16 {
    duties[channel]
}

fn planted_overflow(duty: u16) -> u16 {
    duty + 1
}

async fn planted_async(delay: &mut Delay, duty: Option<u16>) -> u16 {
    delay.delay_us(1).await;
    duty.unwrap()
}

async fn clean_async(delay: &mut Delay) {
    delay.delay_us(1).await;
}

#[cortex_m_rt::entry]
fn main() -> ! {
    call(planted_index);
    call(planted_overflow);
    future(planted_async);
    future(clean_async);
    halt()
}
