//! ml4876-ctl.

use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Dac, Delay, Gpio};
use ml4876_ctl::*;

use crate::shared::{async_backlight, backlight};
use crate::supervisor::{async_supervisor, supervisor};

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $supervisor:ident, $chip:ty) => {
        each!(call, $chip: new, release, mode, brightness, floor);
        each!($io, $chip: power_up, standby, power_down, refresh, clear_latch);
        $supervisor::<$chip, NoPin>();
    };
}

macro_rules! shell {
    ($io:ident, $backlight:ident, $supervisor:ident, $driver:ident) => {{
        type Full = $driver<Gpio, Gpio, Adjust<Dac>, Adjust<Dac>, Delay>;

        chip!($io, $supervisor, $driver<Gpio, Gpio, NoPin, NoPin, Delay>);
        chip!($io, $supervisor, Full);
        each!($io, Full: set_brightness, set_contrast);
        each!(call, Full: contrast);
        $backlight::<Full>();
    }};
}

pub fn link() {
    use asynch::Ml4876 as Async;

    shell!(call, backlight, supervisor, Ml4876);
    shell!(future, async_backlight, async_supervisor, Async);

    each!(call, Config: new, default, with_low_time, with_start_up_time);
    each!(call, Contrast: new, get);
    each!(call, VoltageRange: new);
    each!(call, Adjust<Dac>: new, release);

    display::<Error<stub::Error, stub::Error, stub::Error, stub::Error>>();
}
