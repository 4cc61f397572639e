//! m62295-ctl.

use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Dac, Delay, Gpio};
use m62295_ctl::*;

use crate::shared::{async_backlight, backlight};
use crate::supervisor::{async_supervisor, supervisor};

/// `$io` is `call` or `future`.
macro_rules! shell {
    ($io:ident, $backlight:ident, $supervisor:ident, $chip:ty) => {
        each!(call, $chip: new, release, brightness, floor);
        each!($io, $chip: power_up, power_down, set_brightness, refresh, clear_latch);
        $backlight::<$chip>();
        $supervisor::<$chip, NoPin>();
    };
}

pub fn link() {
    shell!(call, backlight, supervisor, M62295<Gpio, Dac, Delay>);
    shell!(future, async_backlight, async_supervisor, asynch::M62295<Gpio, Dac, Delay>);

    call(board::switching_frequency);
    call(board::dimming_frequency);
    call(board::cscp1_latch_time);
    call(board::cscp2_latch_time);
    call(board::cscp2_latch_time_by_table);

    each!(call, Config: new, default, with_low_time, with_full_voltage);
    each!(call, table::Fault: trigger, timer);

    display::<Error<stub::Error, stub::Error>>();
}
