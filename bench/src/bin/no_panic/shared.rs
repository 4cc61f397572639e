//! backlight-core.

use core::convert::Infallible;
use core::hint::black_box;

use backlight_core::*;
use bench::each;
use bench::probe::{call, display, future, iterator};
use bench::stub::{Dac, Delay, Gpio, Pwm};
use embedded_hal::pwm::SetDutyCycle;

/// A driver's `Backlight`, directly and through `&mut`.
pub fn backlight<T: Backlight>() {
    each!(call, T: set_brightness, brightness, floor, fade_to);
    each!(call, &mut T: set_brightness, brightness, floor, fade_to);
}

/// As [`backlight`].
pub fn async_backlight<T: asynch::Backlight>() {
    use asynch::Backlight;

    each!(call, T: brightness, floor);
    each!(call, &mut T: brightness, floor);
    each!(future, T: set_brightness);
    each!(future, &mut T: set_brightness);
    future::<(_, _, _, &mut Delay), _>(T::fade_to);
    future::<(_, _, _, &mut Delay), _>(<&mut T>::fade_to);
}

/// A user's own `Backlight`. The drivers override the provided methods, so only this links them.
struct Lamp(Brightness);

impl Backlight for Lamp {
    type Error = Infallible;

    fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Infallible> {
        self.0 = black_box(brightness);
        Ok(())
    }

    fn brightness(&self) -> Brightness {
        self.0
    }
}

impl asynch::Backlight for Lamp {
    type Error = Infallible;

    async fn set_brightness(&mut self, brightness: Brightness) -> Result<(), Infallible> {
        Backlight::set_brightness(self, brightness)
    }

    fn brightness(&self) -> Brightness {
        self.0
    }
}

macro_rules! units {
    ($($unit:ident $(: $($multiple:ident),+)?;)*) => {$(
        each!(call, $unit: new, get $($(, $multiple)+)?);
        display::<$unit>();
    )*};
}

fn history<const N: usize>() {
    each!(call, FaultHistory<bd9202::Protection, N>: new, default, record, total, clone);
    iterator(FaultHistory::<bd9202::Protection, N>::iter);
    iterator(|history: &'static FaultHistory<bd9202::Protection, N>| history.iter().rev());
}

pub fn link() {
    units! {
        Ohms: from_kilohms;
        Milliohms;
        Picofarads: from_nanofarads, from_microfarads;
        Millivolts;
        Microamps;
        Hertz: from_kilohertz;
        Micros: from_millis;
        Millis: from_secs;

    }
    each!(call, Instant: from_millis, as_millis, since, saturating_since);
    each!(call, Brightness: linear, perceptual, to_linear, to_perceptual, to_duty);
    each!(call, Brightness: linear_percent, to_linear_percent);
    each!(call, Brightness: perceptual_percent, to_perceptual_percent);
    each!(call, Fade: new, with_floor, at, is_done, retarget);
    each!(call, RetryPolicy: new, with_longest_wait, with_forgive_after);
    each!(call, Retry: new, on_fault, on_no_fault, has_given_up, rearm);
    history::<1>();
    history::<5>();
    history::<8>();
    backlight::<Lamp>();
    async_backlight::<Lamp>();

    each!(call, FilteredPwm<Pwm>: new, release, max_voltage, steps, set_voltage);
    each!(call, &mut Dac: max_voltage, steps, set_voltage);
    each!(call, InvertedPwm<Pwm>: new, release, max_duty_cycle, set_duty_cycle);
    call(<Gpio as OptionalInput>::level);
    call(<Gpio as OptionalOutput>::drive);
    call(<Pwm as OptionalPwm>::drive);

    call(RangeError::rule);
    display::<State>();
    display::<RangeError>();
    display::<RecoveryError<RangeError, RangeError>>();
}
