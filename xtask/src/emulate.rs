//! Runs the RP2040 example's ELF files in rp2040js, with its pins wired to the chip models.

mod image;
mod light;
mod meter;
mod pico;
mod pwm;
mod rig;
mod scenarios;
mod spi;

use std::time::Instant;

use anyhow::{Result, ensure};

use crate::firmware::Example;
use image::Image;

pub fn run() -> Result<()> {
    let folder = Example::Rp2040.build()?;
    let mut failed = 0;
    for &(program, name, scenario) in scenarios::ALL {
        let start = Instant::now();
        match scenario(&Image::load(&folder.join(program))?) {
            Ok(()) => println!("ok      {program}: {name} ({:.1?})", start.elapsed()),
            Err(error) => {
                failed += 1;
                println!("FAILED  {program}: {name}\n{error:#}\n");
            }
        }
    }
    let count = scenarios::ALL.len();
    ensure!(failed == 0, "{failed} of {count} scenarios failed");
    println!("all {count} scenarios passed");
    Ok(())
}
