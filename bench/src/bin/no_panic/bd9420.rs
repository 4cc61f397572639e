//! bd9420-ctl.

use bd9420_ctl::*;
use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Adc, Dac, Delay, Gpio, Pwm};

use crate::shared::{async_backlight, backlight};
use crate::supervisor::{async_supervisor, supervisor};

type One = OneGroup<Pwm>;
type Two = TwoGroups<NoPin, Pwm, Pwm>;
type Three = ThreeGroups<Gpio, Pwm, Pwm, Pwm>;

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $backlight:ident, $supervisor:ident, $chip:ty, $rt:ty, $ovp:ty) => {
        each!(call, $chip: new, release, poll_power_down);
        each!(call, $chip: brightness, group_brightness, floor, is_blind);
        each!($io, $chip: power_up, adopt, power_down, refresh);
        each!($io, $chip: set_brightness, set_group_brightness);
        $io(<$chip>::protection::<$rt, $ovp>);
        $io(<$chip>::clear_latch::<$rt, $ovp>);
        $backlight::<$chip>();
        $supervisor::<$chip, FaultPins<$rt, $ovp>>();
    };
}

macro_rules! shell {
    ($io:ident, $backlight:ident, $supervisor:ident, $driver:ident) => {{
        type Tied = $driver<Gpio, One, NoPin, Delay>;
        type Fixed = $driver<Gpio, Two, NoPin, Delay>;
        type Analog = $driver<Gpio, Three, AnalogVref<Dac>, Delay>;
        type Hybrid = $driver<Gpio, Three, HybridVref<Dac>, Delay>;

        chip!($io, $backlight, $supervisor, Tied, NoPin, NoPin);
        chip!($io, $backlight, $supervisor, Fixed, NoPin, NoPin);
        chip!($io, $backlight, $supervisor, Analog, Gpio, Adc);
        chip!($io, $backlight, $supervisor, Hybrid, Gpio, &mut Adc);
        each!($io, Analog: set_vref);
        each!(call, Analog: vref);
    }};
}

pub fn link() {
    use asynch::Bd9420 as Async;

    shell!(call, backlight, supervisor, Bd9420);
    shell!(future, async_backlight, async_supervisor, Async);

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
    each!(call, Config: with_vref_settle_time, with_pwm_gap, with_fade_out_level);
    each!(call, One: new, release);
    each!(call, Two: new, release);
    each!(call, Three: new, release);
    each!(call, Vref: new, get);
    each!(call, AnalogVref<Dac>: new, release);
    each!(call, HybridVref<Dac>: new, release);
    each!(call, FaultPins<Gpio, Adc>: new, with_settle_time, release);
    each!(future, FaultPins<Gpio, Adc>: wait_for_fault);
    each!(call, Protection: is_fault);
    each!(call, table::Fault: release, scope, latch_time);

    display::<Protection>();
    display::<Error<stub::Error, stub::Error, stub::Error>>();
    display::<GroupError<stub::Error, stub::Error, stub::Error, stub::Error>>();
    display::<FaultPinError<stub::Error, stub::Error>>();
}
