//! tb62771-ctl.

use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Delay, Gpio, Pwm};
use tb62771_ctl::*;

use crate::shared::{async_backlight, backlight};
use crate::supervisor::{async_supervisor, supervisor};

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $supervisor:ident, $chip:ty, $flt:ty) => {
        each!(call, $chip: new, release, mode, brightness, floor, control_mode, blind);
        call(<$chip>::protection::<$flt>);
        each!($io, $chip: power_up, adopt, power_down, refresh);
        $io(<$chip>::clear_latch::<$flt>);
        $supervisor::<$chip, FaultPins<$flt>>();
    };
}

macro_rules! shell {
    ($io:ident, $backlight:ident, $supervisor:ident, $driver:ident) => {
        chip!($io, $supervisor, $driver<Gpio, NoPin, Delay>, NoPin);
        chip!($io, $supervisor, $driver<Gpio, Pwm, Delay>, Gpio);
        each!($io, $driver<Gpio, Pwm, Delay>: set_brightness, standby);
        $backlight::<$driver<Gpio, Pwm, Delay>>();
    };
}

pub fn link() {
    use asynch::Tb62771 as Async;

    shell!(call, backlight, supervisor, Tb62771);
    shell!(future, async_backlight, async_supervisor, Async);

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

    display::<Protection>();
    display::<Error<stub::Error, stub::Error>>();
    display::<FaultPinError<stub::Error>>();
}
