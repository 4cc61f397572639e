//! The `Supervisor`, and the traits under it, for any driver.

use backlight_core::asynch::{self, FaultSignal};
use backlight_core::{Driver, IntoDriver, Supervised, Supervisor};
use bench::each;
use bench::probe::{call, future};
use bench::stub::Delay;

/// `$io` is `call` or `future`.
macro_rules! shell {
    ($io:ident, $supervisor:ty) => {
        call(I::into_driver);
        each!(call, I::Driver: ask, is_on, brightness, floor, fade_out_level, settle_time, limit);
        each!($io, I::Driver: step, inspect);

        call::<(I, P), _>(<$supervisor>::new);
        each!(call, $supervisor: with_retry_policy, with_check_interval, release, chip, chip_mut);
        each!(call, $supervisor: with_least_brightness, with_cooling_time, dim_to, shown, fault);
        each!(call, $supervisor: power_up, adopt, power_down, fade_out, refresh, try_again);
        each!(call, $supervisor: set_brightness, fade_to, step_up, step_down, set_ceiling);
        each!(call, $supervisor: brightness, is_fading, state, next_event, parts_mut);
        each!($io, $supervisor: poll);
    };
}

/// A supervisor that is made from an `I` and the fault pins `P`.
pub fn supervisor<I: IntoDriver<Driver: Supervised<P>>, P>() {
    shell!(call, Supervisor<I::Driver, P>);
}

/// As [`supervisor`].
pub fn async_supervisor<I: IntoDriver<Driver: asynch::Supervised<P>>, P: FaultSignal>() {
    use asynch::{Supervised, Supervisor};

    shell!(future, Supervisor<I::Driver, P>);
    future::<(_, &mut Delay), _>(Supervisor::<I::Driver, P>::sleep);
    future(P::signalled);
}
