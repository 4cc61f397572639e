//! What a restart, a discharge and the trials of a search mean for a panel's chips.

use backlight_core::Micros;

use super::fail_lines::PanelPins;
use super::line::Line;
use super::master::Dimming;
use super::search::{End, Search};
use super::state::{Chip, PanelState};
use super::vset::Current;
use crate::chip::discharge::{Discharge, Discharging};
use crate::duty::Duty;
use crate::fault::Protection;

impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> PanelState<C, N, LINE, M> {
    /// Reads the pins, and advises a discharge for each chip on a line whose FAIL2 is low.
    pub(crate) fn read_after_restart<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Result<Protection, P::Error> {
        let mut all = Protection::NotObservable;
        if !self.is_any_powered() {
            return Ok(all);
        }
        for line in 0..P::COUNT {
            let shown = pins.read(line)?;
            for chip in self.chips.get_mut(P::chips_on(line)).unwrap_or_default() {
                chip.set_discharging(Discharging::after(shown));
            }
            all = all.and(shown);
        }
        Ok(all)
    }

    /// The longest discharge that is advised for a powered chip.
    pub(crate) fn discharge_time(&self, discharge: Discharge) -> Option<Micros> {
        let powered = self.chips.iter().filter(|chip| self.is_powered(chip));
        let advised = powered.filter(|chip| chip.discharging().is_advised());
        let times = advised.filter_map(|chip| discharge.time_for::<C::Outputs>(chip.shadow()));
        times.max()
    }

    /// The duty at which a zone shows all of the master level.
    pub(crate) fn level_duty(&self) -> Duty {
        (self.dimming.master()).map_or(Duty::FULL, |master| {
            master.vset.duty_share(master.scene.level).into()
        })
    }

    /// Starts a search among the chips of the first line whose FAIL2 is low, or else among all.
    /// `None` if FAIL2 could tell nothing.
    pub(crate) fn begin_search<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Result<Option<Search>, P::Error> {
        if !(P::HAS_FAIL2 && self.is_any_powered()) {
            return Ok(None);
        }
        let mut chips = 0..N;
        for line in (0..P::COUNT).rev() {
            if pins.read(line)?.is_fail2_low() {
                chips = P::chips_on(line);
            }
        }
        self.ask_restart(|chip| chips.contains(&chip));
        Ok(Some(Search::new(
            chips,
            pins.least_tested(),
            pins.discharge(),
        )))
    }

    /// Reads the result of a trial, and [notes](Self::note_trial) it.
    pub(crate) fn end_trial<P: PanelPins<N>>(
        &mut self,
        search: &mut Search,
        pins: &mut P,
    ) -> Result<Option<End>, P::Error> {
        let shown = pins.read_chips(search.chips.clone())?;
        Ok(self.note_trial(search, shown))
    }

    /// Takes what the pins have `shown` in a trial, and asks for the reset before the next. At the end of
    /// the search it retires the zone that was blamed.
    pub(crate) fn note_trial(&mut self, search: &mut Search, shown: Protection) -> Option<End> {
        for chip in self.chips.get_mut(search.chips.clone()).unwrap_or_default() {
            chip.parts_mut().0.work.restart();
        }
        // A discharge may end in OVP, and FAIL1 need not be wired.
        if shown.is_fault() || search.is_discharging() {
            self.ask_restart(|chip| search.chips.contains(&chip));
        }
        let end = (search.note::<C::Outputs>(shown, |chip| self.live_pins(chip))).err();
        if let Some(End::Blamed(zone)) = end {
            self.retire(zone);
        }
        end
    }
}
