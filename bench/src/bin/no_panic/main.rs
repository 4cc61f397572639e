//! Links the public API of every driver, of core and of zones, for `cargo xtask no-panic`.

#![no_std]
#![no_main]

mod bd9202;
mod bd9420;
mod m62295;
mod ml4876;
mod panel;
mod shared;
mod supervisor;
mod tb62771;
mod zones;

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    bench::probe::panicked(info)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    shared::link();
    bd9202::link();
    panel::link();
    tb62771::link();
    bd9420::link();
    ml4876::link();
    m62295::link();
    zones::link();
    bench::harness::halt()
}
