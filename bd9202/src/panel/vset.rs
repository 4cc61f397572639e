//! VSET, which dims all of a panel's strings by their current.

use core::convert::Infallible;
use core::fmt::Debug;

use backlight_core::internal::{HeldVoltage, Stopwatch, covers, inside, ratio, twice};
use backlight_core::{
    AnalogOutput, Brightness, Instant, Micros, Millis, Millivolts, NoPin, Ohms, RangeError,
    const_try,
};

use crate::board;

/// The most that the pin may be given.
const GREATEST_MV: u16 = 2_400;
/// The current does not rise above this.
const CLAMP_MV: u32 = 2_000;
/// A chip takes a duty up when its counter wraps: within 1024 clocks of at least 100 kHz.
const LONGEST_PWM_PERIOD: Micros = Micros::new(10_240);

/// The voltages between which VSET dims. Make it a `const` with [`checked!`](crate::checked).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VsetRange {
    /// Where the datasheet's formula gives no current. The current is in proportion to the rest.
    zero_mv: u16,
    least_mv: u16,
    full_mv: u16,
    rise_time: Micros,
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
            rise_time: Micros::from_millis(10),
        })
    }

    /// How long VSET takes to rise from 0 V: five time constants of any filter. No string lights
    /// before that, since at too little current a healthy one reads as shorted. The default is an
    /// assumed 10 ms.
    #[must_use]
    pub const fn with_rise_time(mut self, time: Micros) -> Self {
        self.rise_time = time;
        self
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
        let share = share.and_then(|share| share.try_into().ok());
        Brightness::linear(share.unwrap_or(u16::MAX))
    }
}

/// An analog output on VSET. See [`Panel::with_vset`](crate::Panel::with_vset).
#[derive(Debug)]
pub struct Vset<A> {
    pub(crate) output: A,
    range: VsetRange,
    held: HeldVoltage,
    /// The output is known to be at 0 V.
    is_grounded: bool,
    /// The chips are dark, and stay so until the pin has had its rise time.
    start: Option<Stopwatch>,
    /// A duty has fallen, and no wait has begun since.
    has_fallen: bool,
    rise: Option<Rise>,
}

/// A voltage that waits for the chips to take up the duties that were sent with it. Later falls hold
/// back only later rises, so a moving picture cannot keep the current down.
#[derive(Debug)]
struct Rise {
    millivolts: u16,
    stopwatch: Stopwatch,
}

impl<A> Vset<A> {
    pub(crate) const fn new(output: A, range: VsetRange) -> Self {
        Self {
            output,
            range,
            held: HeldVoltage::UNKNOWN,
            is_grounded: false,
            start: None,
            has_fallen: false,
            rise: None,
        }
    }
}

impl<A: AnalogOutput> Vset<A> {
    /// The error of a glitch is reported too, but the voltage is then known, and the duties can suit it.
    fn write(&mut self, millivolts: u16) -> Result<(), A::Error> {
        self.is_grounded = false;
        let mut write = || {
            self.held.update(millivolts, |millivolts| {
                let voltage = inside(&self.output, millivolts, self.range.least_mv..=GREATEST_MV);
                self.output.set_voltage(voltage)
            })
        };
        write().inspect_err(|_| drop(twice(write)))
    }
}

/// What sets the current: a [`Vset`], or [`NoPin`] where the board does, for which the provided
/// items stand.
///
/// So that no zone flashes, the current is lowered before the duties change, and raised only once
/// those that fell are showing.
pub trait Current {
    type Error: Debug;
    const IS_WIRED: bool = false;

    fn is_covered(&self) -> bool {
        true
    }
    fn duty_share(&self, level: Brightness) -> Brightness {
        level
    }
    /// The `duty_share` that is safe if the current cannot be changed, or `None` if the pin may be at 0 V.
    fn share_as_it_is(&self, level: Brightness) -> Option<Brightness> {
        Some(level)
    }
    /// Goes to 0 V, for an EN that is low.
    fn ground(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
    /// Notes whether the pin may be at 0 V under dark chips, which must then wait for it.
    fn set_starting(&mut self, _: bool) {}
    /// The time of that wait, if it is due, and its stopwatch.
    fn start(&mut self) -> Option<(Micros, &mut Stopwatch)> {
        None
    }
    fn lower(&mut self, _level: Brightness) -> Result<(), Self::Error> {
        Ok(())
    }
    /// Notes that a duty falls with the next frames.
    fn note_fall(&mut self) {}
    /// Goes to `level`, or names the wait that must come first.
    fn raise(&mut self, _level: Brightness) -> Result<Option<Micros>, Self::Error> {
        Ok(None)
    }
    /// `raise`, once that wait is over.
    fn raise_after_wait(&mut self, _level: Brightness) -> Result<Option<Micros>, Self::Error> {
        Ok(None)
    }
    /// Both, by the caller's clock.
    fn raise_at(&mut self, _level: Brightness, _: Instant) -> Result<Option<Millis>, Self::Error> {
        Ok(None)
    }
    /// Has the voltage written again.
    fn forget(&mut self) {}
}

impl Current for NoPin {
    type Error = Infallible;
}

impl<A: AnalogOutput> Current for Vset<A> {
    type Error = A::Error;
    const IS_WIRED: bool = true;

    fn is_covered(&self) -> bool {
        let span = GREATEST_MV.saturating_sub(self.range.least_mv);
        covers(&self.output, self.range.full_mv.into(), span)
    }

    fn duty_share(&self, level: Brightness) -> Brightness {
        self.range.duty_share(level)
    }

    fn share_as_it_is(&self, level: Brightness) -> Option<Brightness> {
        match self.start {
            Some(_) => None,
            None if self.held.may_fall_to(self.range.millivolts(level)) => Some(level),
            None => Some(self.duty_share(level)),
        }
    }

    fn ground(&mut self) -> Result<(), A::Error> {
        if !self.is_grounded {
            self.held.forget();
            self.set_starting(true);
            self.output.set_voltage(Millivolts::new(0))?;
            // The chips come back dark, so the next voltage can show no flash.
            self.held = HeldVoltage::UNKNOWN;
            (self.is_grounded, self.has_fallen, self.rise) = (true, false, None);
        }
        Ok(())
    }

    fn set_starting(&mut self, is_starting: bool) {
        self.start = is_starting.then_some(Stopwatch::Reset);
    }

    fn start(&mut self) -> Option<(Micros, &mut Stopwatch)> {
        Some((self.range.rise_time, self.start.as_mut()?))
    }

    fn lower(&mut self, level: Brightness) -> Result<(), A::Error> {
        let target = self.range.millivolts(level);
        if let Some(rise) = &mut self.rise {
            rise.millivolts = rise.millivolts.min(target);
        }
        self.write(self.held.without_rising(target))
    }

    fn note_fall(&mut self) {
        self.has_fallen = true;
    }

    fn raise(&mut self, level: Brightness) -> Result<Option<Micros>, A::Error> {
        let millivolts = self.range.millivolts(level);
        let is_a_rise = self.held.without_rising(millivolts) < millivolts;
        if is_a_rise && self.has_fallen && self.rise.is_none() {
            self.has_fallen = false;
            self.rise = Some(Rise {
                millivolts,
                stopwatch: Stopwatch::Reset,
            });
        }
        if is_a_rise && self.rise.is_some() {
            return Ok(Some(LONGEST_PWM_PERIOD));
        }
        self.write(millivolts).map(|()| None)
    }

    fn raise_after_wait(&mut self, level: Brightness) -> Result<Option<Micros>, A::Error> {
        if let Some(rise) = self.rise.take() {
            self.write(rise.millivolts)?;
        }
        self.raise(level)
    }

    fn raise_at(&mut self, level: Brightness, now: Instant) -> Result<Option<Millis>, A::Error> {
        let mut due = self.raise(level)?;
        while let (Some(time), Some(rise)) = (due, &mut self.rise) {
            if let Some(left) = rise.stopwatch.left(time, now) {
                return Ok(Some(left));
            }
            due = self.raise_after_wait(level)?;
        }
        Ok(None)
    }

    fn forget(&mut self) {
        self.held.forget();
        self.is_grounded = false;
    }
}
