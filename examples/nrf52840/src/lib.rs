//! What the programs in `bin/` share: the glue between embassy and the drivers.

#![no_std]

pub mod clock;
pub mod pwm;

use embassy_nrf::config::{Config, HfclkSource, LfclkSource};

/// Starts the HAL on the DK's two crystals, so that waits and PWM frequencies are what they say.
pub fn init() -> embassy_nrf::Peripherals {
    let mut config = Config::default();
    config.hfclk_source = HfclkSource::ExternalXtal;
    config.lfclk_source = LfclkSource::ExternalXtal;
    embassy_nrf::init(config)
}
