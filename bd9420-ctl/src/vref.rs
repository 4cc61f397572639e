//! VREF, which sets the LED current: fixed by the board, set by hand, or part of the brightness.

use core::convert::Infallible;

use backlight_core::const_try;
use backlight_core::internal::{covers, inside, within};

use crate::{AnalogOutput, Brightness, Millivolts, NoPin, RangeError};

/// A voltage that VREF may have: 0.6 V to 3.0 V.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Vref(pub(crate) u16);

impl Vref {
    /// 0.6 V.
    pub const MIN: Self = Self(600);
    /// 3.0 V.
    pub const MAX: Self = Self(3_000);

    /// Checks `voltage`.
    ///
    /// # Errors
    /// It is outside 0.6 V to 3.0 V.
    #[inline]
    pub const fn new(voltage: Millivolts) -> Result<Self, RangeError> {
        let range = Self::MIN.0 as u32..=Self::MAX.0 as u32;
        let rule = "VREF must be 0.6 V to 3.0 V";
        Ok(Self(
            const_try!(within(voltage.get() as u64, range, rule)) as u16
        ))
    }

    /// The voltage.
    pub const fn get(self) -> Millivolts {
        Millivolts::new(self.0 as u32)
    }
}

/// An analog output on VREF, set with [`set_vref`](crate::Bd9420::set_vref). Brightness is then a
/// share of the current that it gives.
#[derive(Debug)]
pub struct AnalogVref<A> {
    output: A,
    pub(crate) level: Vref,
}

impl<A> AnalogVref<A> {
    /// Takes the output, without I/O. It gets `level` before STB first rises.
    pub const fn new(output: A, level: Vref) -> Self {
        Self { output, level }
    }

    /// Hands the output back.
    pub fn release(self) -> A {
        self.output
    }
}

impl<A: AnalogOutput> AnalogVref<A> {
    /// Near 3.0 V the output may fall half a step short, since it could not use a higher step.
    pub(crate) fn covers(&self, vref: Vref) -> bool {
        let steps = u32::from(self.output.steps()).max(1);
        let half_step = self.output.max_voltage().get() / (2 * steps);
        let top = u32::from(Vref::MAX.0).saturating_sub(half_step);
        let needed = top.min(vref.0.into()).max(Vref::MIN.0.into());
        covers(&self.output, needed, Vref::MAX.0 - Vref::MIN.0)
    }
}

/// An analog output on VREF that the brightness drives: it lowers the current down to the 0.6 V
/// floor, and only then the duty, as one linear scale.
///
/// The groups share VREF, so the brightest sets it and the others are dimmed by PWM. When VREF and a
/// duty must move in opposite directions, the one that falls goes first, and the call waits the
/// [settle time](crate::Config::with_vref_settle_time) before the other rises.
///
/// It holds 100 % duty over most of its range, where the chip finds only one faulty string. See
/// [`with_pwm_gap`](crate::Config::with_pwm_gap).
#[derive(Debug)]
pub struct HybridVref<A>(AnalogVref<A>);

impl<A> HybridVref<A> {
    /// Takes the output, without I/O. `full` is VREF at full brightness.
    pub const fn new(output: A, full: Vref) -> Self {
        Self(AnalogVref::new(output, full))
    }

    /// Hands the output back.
    pub fn release(self) -> A {
        self.0.release()
    }
}

/// What sets VREF: [`AnalogVref`], [`HybridVref`], or [`NoPin`] where the board does. The pin must
/// never float.
pub trait VrefSource: sealed::Current {}

impl VrefSource for NoPin {}
impl<A: AnalogOutput> VrefSource for AnalogVref<A> {}
impl<A: AnalogOutput> VrefSource for HybridVref<A> {}

pub(crate) mod sealed {
    use super::{Brightness, Vref};

    pub trait Current {
        type Error: core::fmt::Debug;
        const WIRED: bool = true;
        /// Whether a change of brightness can move VREF.
        const HYBRID: bool = false;

        fn is_covered(&self) -> bool;
        /// VREF for these brightnesses, of which `brightest` is the greatest.
        fn vref(&self, brightest: Brightness) -> Vref;
        /// The duty that gives `brightness` at that VREF.
        fn duty(&self, brightness: Brightness, _brightest: Brightness) -> Brightness {
            brightness
        }
        /// The light of 100 % duty at the least current that a brightness leads to.
        fn least_current(&self) -> Brightness {
            Brightness::FULL
        }
        /// The level that gives no more light at any VREF than `level` is to give at `vref`.
        fn at_greatest_current(level: Brightness, _vref: Vref) -> Brightness {
            level
        }
        fn write(&mut self, vref: Vref) -> Result<(), Self::Error>;
    }
}

impl sealed::Current for NoPin {
    type Error = Infallible;
    const WIRED: bool = false;

    fn is_covered(&self) -> bool {
        true
    }

    fn vref(&self, _: Brightness) -> Vref {
        Vref::MIN
    }

    fn write(&mut self, _: Vref) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<A: AnalogOutput> sealed::Current for AnalogVref<A> {
    type Error = A::Error;

    fn is_covered(&self) -> bool {
        self.covers(self.level)
    }

    fn vref(&self, _: Brightness) -> Vref {
        self.level
    }

    fn at_greatest_current(level: Brightness, vref: Vref) -> Brightness {
        let light = u32::from(level.to_linear()) * u32::from(vref.0);
        Brightness::linear(light.div_ceil(Vref::MAX.0.into()) as u16)
    }

    fn write(&mut self, vref: Vref) -> Result<(), A::Error> {
        let voltage = inside(&self.output, vref.0, Vref::MIN.0..=Vref::MAX.0);
        self.output.set_voltage(voltage)
    }
}

impl<A: AnalogOutput> sealed::Current for HybridVref<A> {
    type Error = A::Error;
    const HYBRID: bool = true;

    fn is_covered(&self) -> bool {
        self.0.is_covered()
    }

    #[inline(never)] // One copy serves both moves of VREF.
    fn vref(&self, brightest: Brightness) -> Vref {
        Vref(brightest.to_duty(self.0.level.0, Vref::MIN.0)).max(Vref::MIN)
    }

    fn duty(&self, brightness: Brightness, brightest: Brightness) -> Brightness {
        let at_full_duty = brightest.max(self.least_current()).to_linear();
        let light = u32::from(brightness.to_linear()) * u32::from(u16::MAX);
        Brightness::linear(light.checked_div(at_full_duty.into()).unwrap_or(0) as u16)
    }

    #[inline(never)] // One copy of the division serves the duties and the floor.
    fn least_current(&self) -> Brightness {
        let full = u32::from(self.0.level.0).max(1);
        Brightness::linear((u32::from(Vref::MIN.0) * u32::from(u16::MAX)).div_ceil(full) as u16)
    }

    fn write(&mut self, vref: Vref) -> Result<(), A::Error> {
        self.0.write(vref)
    }
}
