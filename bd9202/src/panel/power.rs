//! A panel's power: the order in which EN, VSET and the duties move.

use backlight_core::internal::{Power, Stopwatch};
use backlight_core::{Brightness, Micros};

use super::error::PanelError;
use super::line::Line;
use super::master::{Changes, Dimming, Master};
use super::state::{Chip, PanelState};
use super::vset::Current;
use crate::chip::enable::{Reach, Supply};

impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> PanelState<C, N, LINE, M> {
    /// Cycles EN of the chips that are `chosen`, and resets them. On a shared line that is all.
    pub(crate) fn ask_restart(&mut self, chosen: impl Fn(usize) -> bool) {
        self.ask_each(|index, shadow, en| {
            if (LINE::IS_SHARED || chosen(index)) && en.power() == Power::On {
                en.restart();
                shadow.work.restart();
            }
        });
        self.forget_vset();
    }

    pub(crate) fn forget_vset(&mut self) {
        if let Some(master) = self.dimming.master_mut() {
            master.vset.forget();
        }
    }

    pub(crate) fn set_vset_starting(&mut self, is_starting: bool) {
        if let Some(master) = self.dimming.master_mut() {
            master.vset.set_starting(is_starting);
        }
    }

    /// The wait for VSET that stands between [`lower_vset`](Self::lower_vset) and the frames.
    pub(crate) fn vset_start(&mut self) -> Option<(Micros, &mut Stopwatch)> {
        self.live_vset()?.0.start()
    }

    /// The part of a master level's work that comes before EN and the frames.
    pub(crate) fn begin_scene<S, E>(&mut self) -> Result<(), PanelError<S, E, M::Error>> {
        let is_powered = self.is_any_powered();
        let is_all_low = self.supplies().all(Supply::is_low);
        let Some(Master { scene, vset }) = self.dimming.master_mut() else {
            return Ok(());
        };
        let retired = self.chips.iter().map(|chip| chip.shadow().leds.retired());
        scene.fit::<C::Outputs>(vset.duty_share(scene.level), retired);
        if M::Vset::IS_WIRED && scene.may_lower::<C::Outputs>(self.chips.iter().map(C::shadow)) {
            vset.note_fall();
        }
        let first = if scene.is_capped() {
            Changes::Falls
        } else {
            Changes::All
        };
        let result = match vset.is_covered() {
            false if is_powered => Err(PanelError::AnalogRange),
            false => Ok(()),
            // VSET may not exceed VREG, which exists only while EN is high.
            true if is_all_low => vset.ground().map_err(PanelError::Vset),
            true => self.lower_vset().map_err(PanelError::Vset),
        };
        // VSET may be at 0 V under chips that are lit. Only EN can make sure that they come back dark.
        if is_all_low && result.is_err() {
            self.ask_each(|_, _, en| en.restart());
        }
        self.ask_scene(first);
        result
    }

    /// Asks for duties that suit whatever VSET is left at. `Power::Off` means that none may light.
    pub(crate) fn ask_scene_without_vset(&mut self) -> Power {
        if let Some(Master { scene, vset }) = self.dimming.master_mut()
            && M::Vset::IS_WIRED
        {
            let Some(share) = vset.share_as_it_is(scene.level) else {
                return Power::Off;
            };
            let retired = self.chips.iter().map(|chip| chip.shadow().leds.retired());
            scene.fit::<C::Outputs>(share, retired);
            self.ask_scene(Changes::Falls);
        }
        Power::On
    }

    /// Comes before the frames, and again once a wait of EN is over.
    pub(crate) fn lower_vset(&mut self) -> Result<(), M::Error> {
        (self.live_vset()).map_or(Ok(()), |(vset, level)| vset.lower(level))
    }

    /// Comes after the frames. `raise` is one of [`Current`]'s, and names any wait.
    pub(crate) fn raise_vset<T>(
        &mut self,
        raise: impl FnOnce(&mut M::Vset, Brightness) -> Result<Option<T>, M::Error>,
    ) -> Result<Option<T>, M::Error> {
        (self.live_vset()).map_or(Ok(None), |(vset, level)| raise(vset, level))
    }

    /// VSET and the level, once a chip has its VREG.
    fn live_vset(&mut self) -> Option<(&mut M::Vset, Brightness)> {
        let is_up = self.supplies().any(Supply::is_up);
        let master = self.dimming.master_mut().filter(|_| is_up)?;
        Some((&mut master.vset, master.scene.level))
    }

    fn supplies(&self) -> impl Iterator<Item = &LINE::Enable> {
        self.chips.iter().map(|chip| self.line.of(chip.en()))
    }

    pub(crate) fn is_any_stuck(&self) -> bool {
        self.supplies().any(|en| en.reach() == Reach::Stuck)
    }
}
