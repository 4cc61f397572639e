//! Runs a panel of 160 with one EN line, a master level and a cap.

#![no_std]
#![no_main]

use bench::mastered::serve;
use panic_halt as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    serve::<160>()
}
