//! bd9202's panels.

use bd9202::layout::KnownLayout;
use bd9202::*;
use bench::each;
use bench::probe::{call, display, future, iterator};
use bench::stub::{self, Dac, Delay, Gpio, Spi};

use crate::shared::{async_backlight, backlight};
use crate::supervisor::{async_supervisor, supervisor};

type En = Enable<Gpio, Delay>;
type Together = FaultPins<Gpio, Gpio>;
type PerChip = [FaultPins<Gpio, Gpio>; 3];
type OnlyFail2 = FaultPins<NoPin, Gpio>;

/// What every wiring has. `$io` is `call` or `future`.
macro_rules! panel {
    ($io:ident, $backlight:ident, $panel:ty, $pins:ty) => {
        each!(call, $panel: release, duties, brightness, floor, retire, restore);
        each!(iterator, $panel: out_of_step, restored, retired);
        call::<(_, _, &$pins), _>(<$panel>::is_blind);
        call(<$panel>::protection::<$pins>);
        each!($io, $panel: init, set_duty, set_all, set_brightness, blank, unblank, refresh);
        $io::<(_, &mut $pins, &mut Delay), _>(<$panel>::clear_latch_by_reset);
        $io::<(_, &mut $pins, &mut Delay), _>(<$panel>::retire_faulty_zone);
        $backlight::<$panel>();
    };
}

/// What EN adds, shared or not.
macro_rules! switched {
    ($io:ident, $panel:ty, $pins:ty) => {
        each!($io, $panel: power_up, power_down);
        $io(<$panel>::clear_latch::<$pins>);
    };
}

macro_rules! supervised {
    ($supervisor:ident, $panel:ty, $held:ty, $pins:ty) => {
        $supervisor::<$panel, $pins>();
        each!(call, $held: panel, release, set_all, set_duty, set_gain, set_cap, retire, restore);
    };
}

/// Five wirings, which between them have each value of each type parameter and each `release`.
macro_rules! shell {
    ($io:ident, $backlight:ident, $supervisor:ident) => {
        type Plain = Bd9202<Spi>;
        type Full = Bd9202<Spi, En, Paired, ReadBack, KnownLayout>;
        type Blind = Bd9202<Spi, En, Paired, WriteOnly>;

        type NoEn = Panel<Plain, 3>;
        type OwnEn = Panel<Full, 3>;
        type SharedEn = Panel<Plain, 3, En>;
        type Mastered = Panel<Blind, 3, NoPin, Master<3>>;
        type Analog = Panel<Plain, 3, En, Master<3, Vset<Dac>>>;

        each!(call, NoEn: new, chips_mut, with_master);
        each!(call, OwnEn: new, chips_mut, with_master);
        each!(call, SharedEn: with_master);
        call(NoEn::with_enable::<Gpio, Delay>);
        call(Mastered::with_vset::<Dac>);

        panel!($io, $backlight, NoEn, OnlyFail2);
        panel!($io, $backlight, OwnEn, PerChip);
        panel!($io, $backlight, SharedEn, PerChip);
        panel!($io, $backlight, Mastered, Together);
        panel!($io, $backlight, Analog, Together);
        switched!($io, OwnEn, PerChip);
        switched!($io, SharedEn, PerChip);
        switched!($io, Mastered, Together);
        switched!($io, Analog, Together);
        each!($io, NoEn: check, read_duties, dump_registers, adopt);
        each!($io, OwnEn: check, read_duties, dump_registers, adopt);
        each!($io, SharedEn: check, read_duties, dump_registers, adopt);
        each!($io, Analog: check, read_duties, dump_registers);
        each!(call, Mastered: set_gain, set_cap);
        each!(call, Analog: set_gain, set_cap);

        supervised!($supervisor, Panel<Plain, 1>, SupervisedPanel<Plain, 1>, OnlyFail2);
        supervised!($supervisor, Mastered, SupervisedPanel<Blind, 3>, PerChip);
        supervised!($supervisor, Analog, SupervisedPanel<Plain, 3, En, Vset<Dac>>, Together);
        each!($io, SupervisedPanel<Full, 3>: dump_registers);
        each!($io, SupervisedPanel<Plain, 3, En, Vset<Dac>>: dump_registers);
    };
}

fn blocking() {
    shell!(call, backlight, supervisor);
}

fn asynchronous() {
    use asynch::{Bd9202, Panel, SupervisedPanel};

    shell!(future, async_backlight, async_supervisor);
}

pub fn link() {
    blocking();
    asynchronous();

    each!(call, Zone: new, get);
    each!(call, ChipIndex: new, get);
    each!(call, VsetRange: new, from_0v6, with_rise_time);

    display::<PanelFault>();
    display::<PanelError<stub::Error, stub::Error, stub::Error>>();
}
