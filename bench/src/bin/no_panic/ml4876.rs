//! ml4876-ctl.

use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Dac, Delay, Gpio};
use ml4876_ctl::*;

use crate::shared::{async_backlight, backlight};

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $chip:ty) => {
        each!(call, $chip: new, release, mode, brightness);
        each!($io, $chip: power_up, standby, power_down, clear_latch);
    };
}

macro_rules! shell {
    ($io:ident, $backlight:ident, $driver:ident) => {{
        type Full = $driver<Gpio, Gpio, Adjust<Dac>, Adjust<Dac>, Delay>;

        chip!($io, $driver<Gpio, Gpio, NoPin, NoPin, Delay>);
        chip!($io, Full);
        each!($io, Full: set_brightness, set_contrast);
        each!(call, Full: contrast);
        $backlight::<Full>();
    }};
}

pub fn link() {
    use asynch::Ml4876 as Async;

    shell!(call, backlight, Ml4876);
    shell!(future, async_backlight, Async);

    each!(call, Config: new, default, with_low_time, with_start_up_time);
    each!(call, Contrast: new, get);
    each!(call, VoltageRange: new);
    each!(call, Adjust<Dac>: new, release);

    display::<Error<stub::Error, stub::Error, stub::Error, stub::Error>>();
}
