//! VREF, which sets the LED current: fixed by the board, set by hand, or part of the brightness.

use core::convert::Infallible;

use backlight_core::const_try;
use backlight_core::internal::{Sent, covers, within};

use crate::{AnalogOutput, Brightness, Millivolts, NoPin, RangeError};

/// A voltage that VREF may have: 0.6 V to 3.0 V.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Vref(u16);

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
    sent: Sent,
    /// The most that the pin may be at; after a failed write it is only a bound.
    ceiling: Vref,
}

impl<A> AnalogVref<A> {
    /// Takes the output, without I/O. It gets `level` before STB first rises.
    pub const fn new(output: A, level: Vref) -> Self {
        Self {
            output,
            level,
            sent: Sent::UNKNOWN,
            ceiling: Vref::MAX,
        }
    }

    /// Hands the output back.
    pub fn release(self) -> A {
        self.output
    }
}

impl<A: AnalogOutput> AnalogVref<A> {
    /// The nearest request to `vref` that the output's rounding cannot take out of range.
    fn guarded(&self, vref: Vref) -> u32 {
        let steps = 2 * u32::from(self.output.steps()).max(1);
        let margin = self.output.max_voltage().get() / steps;
        let top = u32::from(Vref::MAX.0).saturating_sub(margin);
        u32::from(vref.0)
            .min(top)
            .max(u32::from(Vref::MIN.0) + margin)
    }

    pub(crate) fn covers(&self, vref: Vref) -> bool {
        covers(&self.output, self.guarded(vref), Vref::MAX.0 - Vref::MIN.0)
    }
}

/// An analog output on VREF that the brightness drives: it lowers the current down to the 0.6 V
/// floor, and only then the duty, as one linear scale.
///
/// The groups share VREF, so the brightest sets it and the others are dimmed by PWM. When VREF and a
/// duty must move in opposite directions, the one that falls goes first, and the call waits the
/// [settle time](crate::Config::with_vref_settle_time) before the other rises.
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

    /// The brightness that 100 % duty gives when `brightest` sets the current.
    fn reference(&self, brightest: Brightness) -> u32 {
        let full = u32::from(self.0.level.0).max(1);
        let floor = (u32::from(Vref::MIN.0) * u32::from(u16::MAX)).div_ceil(full);
        floor.max(brightest.to_linear().into())
    }
}

/// What sets VREF: [`AnalogVref`], [`HybridVref`], or [`NoPin`] where the board does. The pin must
/// never float.
pub trait VrefSource: sealed::Current {}

impl VrefSource for NoPin {}
impl<A: AnalogOutput> VrefSource for AnalogVref<A> {}
impl<A: AnalogOutput> VrefSource for HybridVref<A> {}

pub(crate) mod sealed {
    use crate::{Brightness, Vref};

    pub trait Current {
        type Error: core::fmt::Debug;
        /// Whether a change of brightness can move VREF.
        const HYBRID: bool = false;

        fn is_covered(&self) -> bool;
        /// VREF for these brightnesses, of which `brightest` is the greatest.
        fn vref(&self, brightest: Brightness) -> Vref;
        /// The duty that gives `brightness` at that VREF.
        fn duty(&self, brightness: Brightness, _brightest: Brightness) -> Brightness {
            brightness
        }
        /// The most that VREF may be at.
        fn ceiling(&self) -> Vref;
        fn write(&mut self, vref: Vref) -> Result<(), Self::Error>;
    }
}

impl sealed::Current for NoPin {
    type Error = Infallible;

    fn is_covered(&self) -> bool {
        true
    }

    fn vref(&self, _: Brightness) -> Vref {
        Vref::MIN
    }

    fn ceiling(&self) -> Vref {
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

    fn ceiling(&self) -> Vref {
        self.ceiling
    }

    fn write(&mut self, vref: Vref) -> Result<(), A::Error> {
        let voltage = Millivolts::new(self.guarded(vref));
        self.ceiling = self.ceiling.max(vref);
        self.sent
            .update(vref.0, |_| self.output.set_voltage(voltage))?;
        self.ceiling = vref;
        Ok(())
    }
}

impl<A: AnalogOutput> sealed::Current for HybridVref<A> {
    type Error = A::Error;
    const HYBRID: bool = true;

    fn is_covered(&self) -> bool {
        self.0.is_covered()
    }

    fn vref(&self, brightest: Brightness) -> Vref {
        Vref(brightest.to_duty(self.0.level.0, Vref::MIN.0)).max(Vref::MIN)
    }

    fn duty(&self, brightness: Brightness, brightest: Brightness) -> Brightness {
        let light = u32::from(brightness.to_linear()) * u32::from(u16::MAX);
        Brightness::linear(light.checked_div(self.reference(brightest)).unwrap_or(0) as u16)
    }

    fn ceiling(&self) -> Vref {
        self.0.ceiling
    }

    fn write(&mut self, vref: Vref) -> Result<(), A::Error> {
        self.0.write(vref)
    }
}
