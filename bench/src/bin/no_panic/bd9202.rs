//! bd9202, but for its panels.

use bd9202::layout::{DefaultLayout, KnownLayout, Layout};
use bd9202::registers::{self, Address, LedEn, PwmCnt, Register, SetPwm1, SetPwm2};
use bd9202::*;
use bench::each;
use bench::probe::{call, display, future};
use bench::stub::{self, Delay, Gpio, Spi};
use embedded_hal::pwm::SetDutyCycle;

use crate::shared::{async_backlight, backlight};
use crate::supervisor::{async_supervisor, supervisor};

type En = Enable<Gpio, Delay>;

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $backlight:ident, $chip:ty) => {
        each!(call, $chip: release, duties, brightness, floor);
        call(<$chip>::is_blind::<Gpio, Gpio>);
        call(<$chip>::with_layout::<KnownLayout>);
        each!($io, $chip: init, reset, set_duty, set_all, set_brightness, force_on);
        each!($io, $chip: blank, unblank, refresh);
        $io(<$chip>::write_register::<PwmCnt>);
        $io::<(_, _, &mut Delay), _>(<$chip>::clear_latch_by_reset::<Gpio, Gpio>);
        $backlight::<$chip>();
    };
}

/// What a wired CPUDO adds.
macro_rules! reads {
    ($io:ident, $chip:ty) => {
        each!(call, $chip: write_only);
        each!($io, $chip: check, adopt, probe, read_duties, dump_registers);
        $io(<$chip>::read_register::<PwmCnt>);
    };
}

/// Three wirings, which between them have each value of each type parameter.
macro_rules! shell {
    ($io:ident, $backlight:ident, $supervisor:ident, $driver:ident) => {
        type Plain = $driver<Spi>;
        type Full = $driver<Spi, En, Paired, ReadBack, KnownLayout>;
        type Blind = $driver<Spi, En, Independent, WriteOnly>;

        each!(call, Plain: new, paired);
        call(Plain::with_enable::<Gpio, Delay>);
        chip!($io, $backlight, Plain);
        chip!($io, $backlight, Full);
        chip!($io, $backlight, Blind);
        reads!($io, Plain);
        reads!($io, Full);
        each!($io, Full: power_up, power_down);
        each!($io, Blind: power_up, power_down);
        $io(Full::clear_latch::<Gpio, Gpio>);
        $io(Blind::clear_latch::<Gpio, Gpio>);
        $supervisor::<Plain, FaultPins<NoPin, NoPin>>();
        $supervisor::<Full, FaultPins<Gpio, Gpio>>();
        $supervisor::<Blind, FaultPins<Gpio, NoPin>>();
    };
}

fn blocking() {
    shell!(call, backlight, supervisor, Bd9202);
    each!(call, ChannelPwm<'_, Plain>: new, max_duty_cycle, set_duty_cycle);
    each!(call, ChannelPwm<'_, Full, Pair>: new, max_duty_cycle, set_duty_cycle);
}

fn asynchronous() {
    use asynch::Bd9202;

    shell!(future, async_backlight, async_supervisor, Bd9202);
    each!(future, FaultPins<Gpio, Gpio>: wait_for_fault, wait_for_change);
    each!(future, FaultPins<NoPin, Gpio>: wait_for_fault, wait_for_change);
}

macro_rules! bitfield {
    ($type:ty: $($get:ident $with:ident $set:ident),+) => {
        each!(call, $type: new, default, from_bits, into_bits, $($get, $with, $set),+);
        call(<$type as From<u8>>::from);
        call(<u8 as From<$type>>::from);
    };
}

fn register_map() {
    call(Address::get);
    call(Register::<PwmCnt>::address);
    call(registers::setpwm1);
    call(registers::setpwm2);
    bitfield!(PwmCnt:
        pwmen with_pwmen set_pwmen,
        paradrv with_paradrv set_paradrv,
        pwmrst with_pwmrst set_pwmrst
    );
    bitfield!(LedEn:
        led1en with_led1en set_led1en,
        led2en with_led2en set_led2en,
        led3en with_led3en set_led3en,
        led4en with_led4en set_led4en,
        led5en with_led5en set_led5en,
        led6en with_led6en set_led6en,
        led7en with_led7en set_led7en,
        led8en with_led8en set_led8en
    );
    bitfield!(SetPwm1: low with_low set_low);
    bitfield!(SetPwm2: bit8 with_bit8 set_bit8, bit9 with_bit9 set_bit9);
}

pub fn link() {
    blocking();
    asynchronous();
    register_map();

    call(board::led_current);
    call(board::led_current_from_0v6);
    call(board::switching_frequency);
    call(board::pwm_clock);
    call(board::pwm_frequency);
    call(board::filter_time);
    call(board::least_tested_duty);
    call(board::ovp_threshold);

    each!(call, Duty: new, from_percent, from_brightness, to_brightness, get);
    call(<Duty as From<Brightness>>::from);
    call(<Duty as core::fmt::Debug>::fmt);
    each!(call, Config: new, default, with_low_time, with_start_up_time);
    each!(call, En: release);
    each!(call, FaultPins<Gpio, Gpio>: new, with_settle_time, with_least_tested_duty);
    each!(call, FaultPins<Gpio, Gpio>: with_discharge_time, release, protection);
    each!(call, Protection: is_fault);
    each!(call, KnownLayout: new, spare_bit, read_bit, write, read, data);
    each!(call, DefaultLayout: write, read, data);

    display::<Error<stub::Error, stub::Error>>();
    display::<LinkFault>();
    display::<Protection>();
    display::<FaultPinError<stub::Error, stub::Error>>();
    display::<PwmError<stub::Error, stub::Error>>();
}
