//! The brightness and contrast adjustment points.

use core::convert::Infallible;

use backlight_core::const_try;
use backlight_core::internal::{Sent, covers, within};

use crate::{AnalogOutput, Brightness, Millivolts, NoPin, RangeError};

/// A place in the contrast output's range, in 16 bits.
///
/// Which end is darker depends on the panel and on the polarity of the board's contrast supply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Contrast(u16);

impl Contrast {
    /// The middle of the range, where a new driver starts.
    pub const MIDDLE: Self = Self(0x8000);

    /// 0 is the range's low voltage and 65535 its high one.
    pub const fn new(place: u16) -> Self {
        Self(place)
    }

    /// The place in the range.
    pub const fn get(self) -> u16 {
        self.0
    }
}

/// The voltages between which an adjustment point works. The board's resistors decide them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VoltageRange {
    low_mv: u16,
    span_mv: u16,
}

impl VoltageRange {
    /// From `low` to `high`. For brightness, `low` is full light.
    ///
    /// # Errors
    /// `low` is not below `high`, or `high` is above 65 V.
    #[inline]
    pub const fn new(low: Millivolts, high: Millivolts) -> Result<Self, RangeError> {
        let rule = "a voltage range must rise, and end at 65 V or below";
        const_try!(within(
            high.get() as u64,
            low.get().saturating_add(1)..=65_000,
            rule
        ));
        Ok(Self {
            low_mv: low.get() as u16,
            span_mv: high.get().wrapping_sub(low.get()) as u16,
        })
    }

    fn millivolts_at(self, place: u16) -> u16 {
        let above = Brightness::linear(place).to_duty(self.span_mv, 0);
        self.low_mv.saturating_add(above)
    }
}

/// An analog output on an adjustment point, with the range in which it works there.
///
/// The output's rounding can add half a step at either end. It keeps its voltage while the chip is
/// shut down, so it must reach the chip through the series resistor of the datasheet's circuit.
#[derive(Debug)]
pub struct Adjust<A> {
    output: A,
    range: VoltageRange,
}

impl<A> Adjust<A> {
    /// Takes the output, without I/O.
    pub const fn new(output: A, range: VoltageRange) -> Self {
        Self { output, range }
    }

    /// Hands the output back.
    pub fn release(self) -> A {
        self.output
    }
}

/// An [`Adjust`], or [`NoPin`] where the board sets the voltage itself.
pub trait OptionalAdjust: sealed::Point {}

impl OptionalAdjust for NoPin {}
impl<A: AnalogOutput> OptionalAdjust for Adjust<A> {}

mod sealed {
    pub trait Point {
        type Error: core::fmt::Debug;
        const WIRED: bool;

        fn is_covered(&self) -> bool;
        fn write(&mut self, place: u16, sent: &mut super::Sent) -> Result<(), Self::Error>;
    }
}

impl sealed::Point for NoPin {
    type Error = Infallible;
    const WIRED: bool = false;

    fn is_covered(&self) -> bool {
        true
    }

    fn write(&mut self, _: u16, _: &mut Sent) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<A: AnalogOutput> sealed::Point for Adjust<A> {
    type Error = A::Error;
    const WIRED: bool = true;

    fn is_covered(&self) -> bool {
        let high = u32::from(self.range.low_mv) + u32::from(self.range.span_mv);
        covers(&self.output, high, self.range.span_mv)
    }

    fn write(&mut self, place: u16, sent: &mut Sent) -> Result<(), A::Error> {
        sent.update(self.range.millivolts_at(place), |millivolts| {
            self.output.set_voltage(Millivolts::new(millivolts.into()))
        })
    }
}
