//! Whether the last fault would show if it were still there, which is what earns a supervisor its tries
//! back.

use backlight_core::Verdict;

use super::health::{asked, quiet_verdict};
use super::shadow::Shadow;
use crate::duty::Duty;
use crate::fault::Protection;
use crate::led_pins::LedPins;
use crate::wiring::{Outputs, pins_of};

/// What the last fault of `N` chips needs to show.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LastFault<const N: usize> {
    None,
    /// FAIL1 needs only a load on the boost.
    Boost,
    /// FAIL2 fell while the `suspects` had at least this `duty`. Strings that were dimmer are far less
    /// likely, and under local dimming some always are.
    String {
        suspects: [LedPins; N],
        duty: Duty,
    },
}

impl<const N: usize> LastFault<N> {
    /// `chips` gives those on the line that has `shown` a fault.
    pub(crate) fn new<O: Outputs>(
        shown: Protection,
        chips: [Option<&Shadow>; N],
        least_tested: Duty,
    ) -> Self {
        if !shown.is_fail2_low() {
            return Self::Boost;
        }
        let duties = |chip| (0..O::COUNT).map(move |index| asked::<O>(chip, index));
        let brightest = chips.into_iter().flatten().flat_map(duties).max();
        let duty = brightest
            .unwrap_or(Duty::OFF)
            .min(least_tested)
            .max(Duty::LEAST);
        let suspects = chips.map(|chip| chip.map_or(LedPins::NONE, |chip| lit::<O>(chip, duty)));
        Self::String { suspects, duty }
    }

    /// What high FAIL pins are worth. `chips` gives those that are watched.
    pub(crate) fn quiet_verdict<O: Outputs, F>(
        &self,
        chips: [Option<&Shadow>; N],
        least_tested: Duty,
    ) -> Verdict<F> {
        let mut watched = chips.into_iter().flatten();
        let would_show = match *self {
            Self::None => return quiet_verdict::<O, F>(watched, least_tested),
            Self::Boost => watched
                .any(|chip| chip.is_in_step() && lit::<O>(chip, Duty::LEAST) != LedPins::NONE),
            Self::String { suspects, duty } => {
                chips.into_iter().zip(suspects).all(|(chip, suspects)| {
                    chip.is_none_or(|chip| {
                        let is_tested = chip.is_in_step() && !suspects.meets(!lit::<O>(chip, duty));
                        is_tested || suspects == LedPins::NONE
                    })
                })
            }
        };
        if would_show {
            Verdict::Healthy
        } else {
            Verdict::Blind
        }
    }
}

/// The pins that are asked for at least `duty`.
fn lit<O: Outputs>(chip: &Shadow, duty: Duty) -> LedPins {
    let lit = (0..O::COUNT).filter(|&index| asked::<O>(chip, index) >= duty);
    lit.fold(LedPins::NONE, |pins, index| pins | pins_of::<O>(index))
}
