//! VSET, which dims all of a panel's strings by their current.

use core::convert::Infallible;
use core::fmt::Debug;

use backlight_core::internal::{HeldVoltage, covers, inside, ratio};
use backlight_core::{AnalogOutput, Brightness, Millivolts, NoPin, Ohms, RangeError, const_try};

use crate::board;

/// The most that the pin may be given.
const GREATEST_MV: u16 = 2_400;
/// The current does not rise above this.
const CLAMP_MV: u32 = 2_000;

/// The voltages between which VSET dims. Make it a `const` with [`checked!`](crate::checked).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VsetRange {
    /// Where the datasheet's formula gives no current. The current is in proportion to the rest.
    zero_mv: u16,
    least_mv: u16,
    full_mv: u16,
}

impl VsetRange {
    /// From the 0.9 V of the operating conditions up to `full`, on chips with `rset` on ISET. Above
    /// 2 V the current rises no further, so no more than that is used.
    ///
    /// # Errors
    /// As for [`board::led_current`], at either end.
    #[inline]
    pub const fn new(rset: Ohms, full: Millivolts) -> Result<Self, RangeError> {
        const_try!(board::led_current(full, rset));
        Self::with_least(rset, Millivolts::new(900), full)
    }

    /// [`new`](Self::new), but from the 0.6 V that the datasheet's text allows.
    ///
    /// # Errors
    /// As for [`board::led_current_from_0v6`], at either end.
    #[inline]
    pub const fn from_0v6(rset: Ohms, full: Millivolts) -> Result<Self, RangeError> {
        const_try!(board::led_current_from_0v6(full, rset));
        Self::with_least(rset, Millivolts::new(600), full)
    }

    #[inline]
    const fn with_least(
        rset: Ohms,
        least: Millivolts,
        full: Millivolts,
    ) -> Result<Self, RangeError> {
        const_try!(board::led_current_from_0v6(least, rset));
        let full_mv = if full.get() < CLAMP_MV {
            full.get()
        } else {
            CLAMP_MV
        };
        Ok(Self {
            zero_mv: ratio(8 * (rset.get() as u64 + 20_000), 7_980) as u16,
            least_mv: least.get() as u16,
            full_mv: full_mv as u16,
        })
    }

    /// The voltage for `level`, or the least if that is too much.
    fn millivolts(self, level: Brightness) -> u16 {
        let above_zero = level.to_duty(self.full_mv.saturating_sub(self.zero_mv), 0);
        self.zero_mv.saturating_add(above_zero).max(self.least_mv)
    }

    /// What is left of `level` for the duties to do.
    fn duty_share(self, level: Brightness) -> Brightness {
        let full = u32::from(self.full_mv.saturating_sub(self.zero_mv));
        let least = u32::from(self.least_mv.saturating_sub(self.zero_mv));
        let share = (u32::from(level.to_linear()) * full).checked_div(least);
        Brightness::linear(
            share
                .and_then(|share| share.try_into().ok())
                .unwrap_or(u16::MAX),
        )
    }
}

/// An analog output on VSET. See [`Panel::with_vset`](crate::Panel::with_vset).
#[derive(Debug)]
pub struct Vset<A> {
    pub(crate) output: A,
    range: VsetRange,
    held: HeldVoltage,
}

impl<A> Vset<A> {
    pub(crate) const fn new(output: A, range: VsetRange) -> Self {
        Self {
            output,
            range,
            held: HeldVoltage::UNKNOWN,
        }
    }
}

impl<A: AnalogOutput> Vset<A> {
    fn write(&mut self, millivolts: u16) -> Result<(), A::Error> {
        self.held.update(millivolts, |millivolts| {
            let voltage = inside(&self.output, millivolts, self.range.least_mv..=GREATEST_MV);
            self.output.set_voltage(voltage)
        })
    }
}

/// What sets the current: a [`Vset`], or [`NoPin`] where the board does, for which the provided
/// methods stand.
///
/// So that no zone flashes, the current is lowered before the duties change and raised after.
pub trait Current {
    type Error: Debug;

    fn is_covered(&self) -> bool {
        true
    }
    fn duty_share(&self, level: Brightness) -> Brightness {
        level
    }
    fn lower(&mut self, _level: Brightness) -> Result<(), Self::Error> {
        Ok(())
    }
    fn raise(&mut self, _level: Brightness) -> Result<(), Self::Error> {
        Ok(())
    }
    /// Has the voltage written again.
    fn forget(&mut self) {}
}

impl Current for NoPin {
    type Error = Infallible;
}

impl<A: AnalogOutput> Current for Vset<A> {
    type Error = A::Error;

    fn is_covered(&self) -> bool {
        let span = GREATEST_MV.saturating_sub(self.range.least_mv);
        covers(&self.output, self.range.full_mv.into(), span)
    }

    fn duty_share(&self, level: Brightness) -> Brightness {
        self.range.duty_share(level)
    }

    fn lower(&mut self, level: Brightness) -> Result<(), A::Error> {
        self.write(self.held.without_rising(self.range.millivolts(level)))
    }

    fn raise(&mut self, level: Brightness) -> Result<(), A::Error> {
        self.write(self.range.millivolts(level))
    }

    fn forget(&mut self) {
        self.held.forget();
    }
}
