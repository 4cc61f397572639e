//! tb62771-ctl.

use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Delay, Gpio, Pwm};
use tb62771_ctl::*;

use crate::shared::{async_backlight, backlight};

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $chip:ty, $flt:ty) => {
        each!(call, $chip: new, release, mode, brightness, control_mode, blind);
        call(<$chip>::protection::<$flt>);
        each!($io, $chip: power_up, power_down);
        $io(<$chip>::clear_latch::<$flt>);
    };
}

macro_rules! shell {
    ($io:ident, $backlight:ident, $driver:ident) => {
        chip!($io, $driver<Gpio, NoPin, Delay>, NoPin);
        chip!($io, $driver<Gpio, Pwm, Delay>, Gpio);
        each!($io, $driver<Gpio, Pwm, Delay>: set_brightness, standby);
        $backlight::<$driver<Gpio, Pwm, Delay>>();
    };
}

pub fn link() {
    use asynch::Tb62771 as Async;

    shell!(call, backlight, Tb62771);
    shell!(future, async_backlight, Async);

    call(board::switching_frequency);
    call(board::rt_for);
    call(board::led_current);
    call(board::led_current_by_table);
    call(board::short_threshold);
    call(board::ovp_threshold);

    each!(call, Config: new, synchronized, dim_tied_high, with_low_time, with_start_up_time);
    each!(call, Config: without_short_detection);
    each!(call, FaultPins<Gpio>: new, with_settle_time, release);
    each!(future, FaultPins<Gpio>: wait_for_fault);
    each!(call, Protection: is_fault);

    display::<Error<stub::Error, stub::Error>>();
    display::<FaultPinError<stub::Error>>();
}
