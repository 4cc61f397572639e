//! What a panel holds, and what was asked of its zones.

use backlight_core::Brightness;
use backlight_core::internal::Power;

use super::line::Line;
use super::master::{Changes, Dimming};
use super::zone::{ChipIndex, Zone};
use crate::chip::discharge::Discharging;
use crate::chip::enable::Supply;
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::led_pins::LedPins;
use crate::wiring::Outputs;

/// A `Bd9202` of any wiring and either flavour, as a panel's decisions see it.
pub trait Chip {
    type Spi;
    type En;
    type Outputs: Outputs;
    type Cpudo;

    fn shadow(&self) -> &Shadow;
    fn en(&self) -> &Self::En;
    fn parts_mut(&mut self) -> (&mut Shadow, &mut Self::En);
    fn discharging(&self) -> Discharging;
    fn set_discharging(&mut self, discharging: Discharging);

    fn duties(&self) -> Duties<Self> {
        self.shadow().leds.duties::<Self::Outputs>()
    }
}

pub(crate) type Duties<C> = <<C as Chip>::Outputs as Outputs>::Duties;

/// The inside of a `Panel`. Its methods record requests, which the calls with I/O then carry out.
#[derive(Debug)]
pub(crate) struct PanelState<C, const N: usize, LINE, M> {
    pub(crate) chips: [C; N],
    pub(crate) line: LINE,
    pub(crate) dimming: M,
}

impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> PanelState<C, N, LINE, M> {
    pub(crate) fn shadows(&mut self) -> impl Iterator<Item = &mut Shadow> {
        self.chips.iter_mut().map(|chip| chip.parts_mut().0)
    }

    /// Each chip's request, if `test` picks its index.
    pub(crate) fn shadows_where(&self, test: impl Fn(usize) -> bool) -> [Option<&Shadow>; N] {
        core::array::from_fn(|index| self.chips.get(index).filter(|_| test(index)).map(C::shadow))
    }

    fn shadow_of(&mut self, zone: Zone) -> Option<&mut Shadow> {
        Some(self.chips.get_mut(zone.chip::<C::Outputs>())?.parts_mut().0)
    }

    pub(crate) fn chips_where(&self, test: impl Fn(&C) -> bool) -> impl Iterator<Item = ChipIndex> {
        let chips = (0..N).zip(&self.chips);
        chips.filter_map(move |(index, chip)| test(chip).then_some(ChipIndex(index)))
    }

    pub(crate) fn is_powered(&self, chip: &C) -> bool {
        self.line.of(chip.en()).power() == Power::On
    }

    pub(crate) fn is_any_powered(&self) -> bool {
        self.chips.iter().any(|chip| self.is_powered(chip))
    }

    /// The pins of a chip that can be lit.
    pub(crate) fn live_pins(&self, index: usize) -> LedPins {
        match self.chips.get(index) {
            Some(chip) if self.is_powered(chip) => !chip.shadow().leds.retired(),
            _ => LedPins::NONE,
        }
    }

    /// Calls `ask` with each chip's index, what it was asked, and what drives its EN.
    pub(crate) fn ask_each(&mut self, mut ask: impl FnMut(usize, &mut Shadow, &mut LINE::Enable)) {
        for (index, (shadow, own)) in (0..N).zip(self.chips.iter_mut().map(C::parts_mut)) {
            ask(index, shadow, self.line.of_mut(own));
        }
    }

    /// `None` if there is no such zone, as for `retire` and `restore`.
    pub(crate) fn ask_duty(&mut self, zone: Zone, duty: Duty) -> Option<()> {
        let channel = zone.channel::<C::Outputs>();
        match self.dimming.master_mut() {
            Some(master) => master.scene.setting::<C::Outputs>(zone)?.pattern = duty,
            None => self.shadow_of(zone)?.set_duty::<C::Outputs>(channel, duty),
        }
        Some(())
    }

    pub(crate) fn retire(&mut self, zone: Zone) -> Option<()> {
        let shadow = self.shadow_of(zone)?;
        shadow.set_retired(shadow.leds.retired() | zone.pins::<C::Outputs>());
        Some(())
    }

    pub(crate) fn restore(&mut self, zone: Zone) -> Option<()> {
        let shadow = self.shadow_of(zone)?;
        shadow.set_retired(shadow.leds.retired() & !zone.pins::<C::Outputs>());
        Some(())
    }

    pub(crate) fn ask_all(&mut self, duties: &[Duties<C>; N]) {
        match self.dimming.master_mut() {
            Some(master) => master.scene.set_pattern::<C::Outputs>(duties),
            None => (self.shadows().zip(duties))
                .for_each(|(chip, duties)| chip.set_all::<C::Outputs>(duties)),
        }
    }

    pub(crate) fn ask_brightness(&mut self, level: Brightness) {
        match self.dimming.master_mut() {
            Some(master) => master.scene.level = level,
            None => (self.shadows()).for_each(|chip| chip.set_brightness::<C::Outputs>(level)),
        }
    }

    /// Turns the scene, as it was last fitted, into each chip's duties.
    pub(crate) fn ask_scene(&mut self, changes: Changes) {
        if let Some(master) = self.dimming.master() {
            let shadows = self.chips.iter_mut().map(|chip| chip.parts_mut().0);
            master.scene.ask::<C::Outputs>(shadows, changes);
        }
    }
}
