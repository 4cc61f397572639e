//! bd9202.

use bd9202::layout::{DefaultLayout, KnownLayout, Layout};
use bd9202::registers::{self, Address, LedEn, PwmCnt, Register, SetPwm1, SetPwm2};
use bd9202::*;
use bench::each;
use bench::probe::{call, display, future, iterator};
use bench::stub::{self, Delay, Gpio, Spi};
use embedded_hal::pwm::SetDutyCycle;

use crate::shared::{async_backlight, backlight};

type En = Enable<Gpio, Delay>;

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! chip {
    ($io:ident, $backlight:ident, $panel:ident, $chip:ty) => {
        each!(call, $chip: release, duties, brightness);
        call(<$chip>::with_layout::<KnownLayout>);
        each!($io, $chip: init, reset, set_duty, set_all, set_brightness, force_on);
        each!($io, $chip: blank, unblank, refresh);
        $io(<$chip>::write_register::<PwmCnt>);
        $io::<(_, _, &mut Delay), _>(<$chip>::clear_latch_by_reset::<Gpio, Gpio>);
        $backlight::<$chip>();

        each!(call, $panel<$chip, 3>: new, release, chips_mut, brightness);
        each!(iterator, $panel<$chip, 3>: out_of_step);
        each!($io, $panel<$chip, 3>: init, set_duty, set_all, set_brightness);
        each!($io, $panel<$chip, 3>: blank, unblank, refresh);
        $backlight::<$panel<$chip, 3>>();
    };
}

/// What a wired CPUDO adds.
macro_rules! reads {
    ($io:ident, $panel:ident, $chip:ty) => {
        each!(call, $chip: write_only);
        each!($io, $chip: check, adopt, probe, read_duties);
        $io(<$chip>::read_register::<PwmCnt>);
        each!($io, $panel<$chip, 3>: check);
    };
}

/// Three wirings, which between them have each value of each type parameter.
macro_rules! shell {
    ($io:ident, $backlight:ident, $panel:ident, $driver:ident) => {
        type Plain = $driver<Spi>;
        type Full = $driver<Spi, En, Paired, ReadBack, KnownLayout>;
        type Blind = $driver<Spi, En, Independent, WriteOnly>;

        each!(call, Plain: new, paired);
        call(Plain::with_enable::<Gpio, Delay>);
        chip!($io, $backlight, $panel, Plain);
        chip!($io, $backlight, $panel, Full);
        chip!($io, $backlight, $panel, Blind);
        reads!($io, $panel, Plain);
        reads!($io, $panel, Full);
        each!($io, Full: power_up, power_down);
        each!($io, Blind: power_up, power_down);
        each!($io, $panel<Full, 3>: power_up, power_down);
        $io(Full::clear_latch::<Gpio, Gpio>);
        $io(Blind::clear_latch::<Gpio, Gpio>);
    };
}

fn blocking() {
    shell!(call, backlight, Panel, Bd9202);
    each!(call, ChannelPwm<'_, Plain>: new, max_duty_cycle, set_duty_cycle);
    each!(call, ChannelPwm<'_, Full, Pair>: new, max_duty_cycle, set_duty_cycle);
}

fn asynchronous() {
    use asynch::{Bd9202, Panel};

    shell!(future, async_backlight, Panel, Bd9202);
    each!(future, FaultPins<Gpio, Gpio>: wait_for_fault, wait_for_change);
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
    call(board::ovp_threshold);

    each!(call, Duty: new, from_percent, from_brightness, to_brightness, get);
    call(<Duty as From<Brightness>>::from);
    call(<Duty as core::fmt::Debug>::fmt);
    each!(call, Config: new, default, with_low_time, with_start_up_time);
    each!(call, En: release);
    each!(call, FaultPins<Gpio, Gpio>: new, with_settle_time, release, protection);
    each!(call, Protection: is_fault);
    each!(call, KnownLayout: new, spare_bit, read_bit, write, read, data);
    each!(call, DefaultLayout: write, read, data);
    each!(call, Zone: new, get);
    each!(call, ChipIndex: get);

    display::<Error<stub::Error, stub::Error>>();
    display::<LinkFault>();
    display::<FaultPinError<stub::Error, stub::Error>>();
    display::<PanelError<stub::Error, stub::Error>>();
    display::<PwmError<stub::Error, stub::Error>>();
}
