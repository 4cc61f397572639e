//! bd9420-ctl.

use bd9420_ctl::*;
use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Adc, Dac, Delay, Gpio, Pwm};

use crate::shared::{async_backlight, backlight};

type Two = TwoGroups<NoPin, Pwm, Pwm>;
type Three = ThreeGroups<Gpio, Pwm, Pwm, Pwm>;

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $backlight:ident, $chip:ty, $rt:ty, $ovp:ty) => {
        each!(call, $chip: new, release, poll_power_down, brightness, group_brightness, is_blind);
        each!($io, $chip: power_up, power_down, set_brightness, set_group_brightness);
        $io(<$chip>::protection::<$rt, $ovp>);
        $io(<$chip>::clear_latch::<$rt, $ovp>);
        $backlight::<$chip>();
    };
}

macro_rules! shell {
    ($io:ident, $backlight:ident, $driver:ident) => {
        chip!($io, $backlight, $driver<Gpio, Two, NoPin, Delay>, NoPin, NoPin);
        chip!($io, $backlight, $driver<Gpio, Three, AnalogVref<Dac>, Delay>, Gpio, Adc);
        chip!($io, $backlight, $driver<Gpio, Three, HybridVref<Dac>, Delay>, Gpio, &mut Adc);
        each!($io, $driver<Gpio, Three, AnalogVref<Dac>, Delay>: set_vref);
        each!(call, $driver<Gpio, Three, AnalogVref<Dac>, Delay>: vref);
    };
}

pub fn link() {
    use asynch::Bd9420 as Async;

    shell!(call, backlight, Bd9420);
    shell!(future, async_backlight, Async);

    call(board::switching_frequency);
    call(board::rt_for);
    call(board::soft_start_time);
    call(board::discharge_time);
    call(board::led_current);
    call(board::ovp_threshold);
    call(board::ovp_release);
    call(board::scp_threshold);
    call(board::short_threshold);

    each!(call, Config: new, with_low_time, with_start_up_time, with_discharge_time);
    each!(call, Config: with_vref_settle_time);
    each!(call, Two: new, release);
    each!(call, Three: new, release);
    each!(call, Vref: new, get);
    each!(call, AnalogVref<Dac>: new, release);
    each!(call, HybridVref<Dac>: new, release);
    each!(call, FaultPins<Gpio, Adc>: new, with_settle_time, release);
    each!(future, FaultPins<Gpio, Adc>: wait_for_fault);
    each!(call, Protection: is_fault);
    each!(call, table::Fault: release, scope, latch_time);

    display::<Error<stub::Error, stub::Error, stub::Error>>();
    display::<GroupError<stub::Error, stub::Error, stub::Error, stub::Error>>();
    display::<FaultPinError<stub::Error, stub::Error>>();
}
