//! Several chips on one bus as one panel of zones: its wiring, and all that needs no I/O.

use backlight_core::internal::Power;
use backlight_core::{AnalogOutput, Brightness, NoPin};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::ErrorType;

use super::chip::Bd9202;
use crate::duty::Duty;
use crate::enable::{Config, Enable, Line, Supply};
use crate::master::{Changes, Dimming, Master, NoMaster, Scene, ZoneSetting};
use crate::panel_error::PanelError;
use crate::panel_pins::PanelPins;
use crate::pins::LedPins;
use crate::shadow::Shadow;
use crate::vset::{Current, Vset, VsetRange};
use crate::wiring::{Outputs, pins_of};
use crate::zone::{ChipIndex, Zone};

/// `N` drivers, each on its own chip select, as one panel for local dimming. One chip is a panel too.
///
/// The type records a shared EN line, `LINE` ([`with_enable`](Self::with_enable)), and a master level,
/// `M` ([`with_master`](Self::with_master)). Chips with an EN line each get it from their own
/// [`with_enable`](Bd9202::with_enable). Either way, all chips wait together.
///
/// Every call records its request on all chips before the first frame, and closes every cut frame
/// before it sends to any. A chip that fails does not stop the rest.
#[derive(Debug)]
pub struct Panel<Chip, const N: usize, LINE = NoPin, M = NoMaster> {
    pub(super) chips: [Chip; N],
    pub(super) line: LINE,
    pub(super) dimming: M,
}

impl<SPI, EN, O: Outputs, R, L, const N: usize> Panel<Bd9202<SPI, EN, O, R, L>, N> {
    /// Takes the drivers, without I/O.
    pub const fn new(chips: [Bd9202<SPI, EN, O, R, L>; N]) -> Self {
        Self {
            chips,
            line: NoPin,
            dimming: NoMaster,
        }
    }

    /// Hands the drivers back.
    pub fn release(self) -> [Bd9202<SPI, EN, O, R, L>; N] {
        self.chips
    }

    /// The drivers, for what concerns one chip. A shared EN line or a master level takes this away,
    /// since a chip knows of neither.
    ///
    /// Nor does a chip know of another's cut frame. After a failed or dropped call on one of them,
    /// make the next call on the same chip or on the panel.
    pub const fn chips_mut(&mut self) -> &mut [Bd9202<SPI, EN, O, R, L>; N] {
        &mut self.chips
    }
}

impl<SPI, O, R, L, const N: usize, M> Panel<Bd9202<SPI, NoPin, O, R, L>, N, NoPin, M> {
    /// Lets the panel switch one EN line that all its chips share. It counts as powered down until
    /// `init`, `adopt` or `power_up`, and nothing is clocked while it is.
    pub fn with_enable<P, D>(
        mut self,
        en: P,
        delay: D,
        config: Config,
    ) -> Panel<Bd9202<SPI, NoPin, O, R, L>, N, Enable<P, D>, M> {
        self.chips.iter_mut().for_each(|chip| chip.shadow.restart());
        Panel {
            chips: self.chips,
            line: Enable::new(en, delay, config),
            dimming: self.dimming,
        }
    }
}

impl<Chip, const N: usize, P: OutputPin, D> Panel<Chip, N, Enable<P, D>> {
    /// Hands the drivers and the shared EN line back, and leaves the chips as they are.
    pub fn release(self) -> ([Chip; N], Enable<P, D>) {
        (self.chips, self.line)
    }
}

impl<SPI, EN, O: Outputs, R, L, const N: usize, LINE> Panel<Bd9202<SPI, EN, O, R, L>, N, LINE> {
    /// Puts a master level over the zones, at 32 bytes of RAM for each chip.
    ///
    /// `set_duty` and `set_all` then set a pattern, and `set_brightness` and `fade_to` dim it as a
    /// whole: the ratios are kept, and no lit zone rounds to dark. A lit panel, such as an adopted
    /// one, keeps its duties as the pattern at a full level. A dark one starts with an even pattern
    /// and the level off.
    pub fn with_master(self) -> Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, Master<N>> {
        let scene = Scene::showing::<O>(&self.chips.each_ref().map(Bd9202::duties));
        Panel {
            chips: self.chips,
            line: self.line,
            dimming: Master { scene, vset: NoPin },
        }
    }
}

impl<Chip, const N: usize, LINE> Panel<Chip, N, LINE, Master<N>> {
    /// Lets the master level lower the current first, through an `output` that reaches every chip's
    /// VSET. The duties shrink only below that range, so the zones keep their resolution for longer.
    ///
    /// The voltage is set before EN rises, so the low time must cover the output's filter.
    #[doc(alias = "VSET")]
    pub fn with_vset<A: AnalogOutput>(
        self,
        output: A,
        range: VsetRange,
    ) -> Panel<Chip, N, LINE, Master<N, Vset<A>>> {
        Panel {
            chips: self.chips,
            line: self.line,
            dimming: Master {
                scene: self.dimming.scene,
                vset: Vset::new(output, range),
            },
        }
    }

    /// Gives the panel back without its master level. The zones keep the duties that they show.
    pub fn release(self) -> Panel<Chip, N, LINE> {
        Panel {
            chips: self.chips,
            line: self.line,
            dimming: NoMaster,
        }
    }
}

impl<Chip, const N: usize, LINE, A> Panel<Chip, N, LINE, Master<N, Vset<A>>> {
    /// Gives the panel back without its master level, and the output on VSET.
    pub fn release(self) -> (Panel<Chip, N, LINE>, A) {
        let panel = Panel {
            chips: self.chips,
            line: self.line,
            dimming: NoMaster,
        };
        (panel, self.dimming.vset.output)
    }
}

/// # Calibration and the cap
///
/// These do no I/O. The next call that writes shows their effect.
impl<SPI: ErrorType, EN, O: Outputs, R, L, const N: usize, LINE: Line<EN>, V: Current>
    Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, Master<N, V>>
{
    /// Gives `zone` only the share `gain` of whatever it is asked for, to even out a brighter string.
    /// The default is `FULL`.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    #[doc(alias = "calibration", alias = "uniformity")]
    pub fn set_gain(
        &mut self,
        zone: Zone,
        gain: Brightness,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, V::Error>> {
        let setting = setting::<O, N>(&mut self.dimming.scene, zone);
        setting.ok_or(PanelError::NoSuchZone(zone))?.gain = gain;
        Ok(())
    }

    /// Keeps the sum of the duties at or below `mean` for each zone, to protect the supply. A scene
    /// that asks for more is dimmed as a whole. The default of `FULL` is no cap.
    ///
    /// Zones that fall are written before those that rise. A chip that fails keeps its old duties,
    /// which the cap cannot count.
    pub const fn set_cap(&mut self, mean: Duty) {
        self.dimming.scene.cap = mean;
    }
}

/// # Questions, and retired zones
impl<SPI, EN, O: Outputs, R, L, const N: usize, LINE: Line<EN>, M: Dimming<N>>
    Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
{
    /// The duties last asked for, retired zones included. Under a master level that is the pattern.
    pub fn duties(&self) -> [O::Duties; N] {
        match self.dimming.master() {
            Some(master) => master.scene.pattern::<O>(),
            None => self.chips.each_ref().map(Bd9202::duties),
        }
    }

    /// The master level, or without one the brightness of the brightest zone.
    pub fn brightness(&self) -> Brightness {
        match self.dimming.master() {
            Some(master) => master.scene.level,
            None => {
                (self.chips.iter().map(Bd9202::brightness)).fold(Brightness::OFF, Brightness::max)
            }
        }
    }

    /// The least duty that a zone can show: one clock in 1024.
    pub const fn floor(&self) -> Brightness {
        Duty::LEAST.to_brightness()
    }

    /// The powered chips that do not yet hold what was last asked of them.
    pub fn out_of_step(&self) -> impl Iterator<Item = ChipIndex> {
        self.chips_where(|panel, chip| panel.is_powered(chip) && !chip.shadow.is_in_step())
    }

    /// The chips that the last `check` restored.
    pub fn restored(&self) -> impl Iterator<Item = ChipIndex> {
        self.chips_where(|_, chip| chip.shadow.status.restored())
    }

    /// Whether a fault of `zone`'s string may go unseen now; see [`Bd9202::is_blind`].
    pub fn is_blind(&self, zone: Zone, pins: &impl PanelPins<N>) -> bool {
        self.chips.get(zone.chip::<O>()).is_none_or(|chip| {
            chip.shadow
                .is_blind::<O>(zone.channel::<O>(), pins.least_tested())
        })
    }

    /// Holds `zone` dark whatever is asked, through resets and power cycles, until it is
    /// [restored](Self::restore). It does no I/O: the next call that writes darkens it.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn retire(
        &mut self,
        zone: Zone,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>>
    where
        SPI: ErrorType,
    {
        let shadow = self.shadow_of(zone).ok_or(PanelError::NoSuchZone(zone))?;
        shadow.set_retired(shadow.retired() | pins_of::<O>(zone.channel::<O>()));
        Ok(())
    }

    /// Lets a [retired](Self::retire) zone show what it was last asked for, from the next call that
    /// writes.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn restore(
        &mut self,
        zone: Zone,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, M::Error>>
    where
        SPI: ErrorType,
    {
        let shadow = self.shadow_of(zone).ok_or(PanelError::NoSuchZone(zone))?;
        shadow.set_retired(shadow.retired() & !pins_of::<O>(zone.channel::<O>()));
        Ok(())
    }

    /// The retired zones. Store them, and retire them again after a restart of the MCU.
    pub fn retired(&self) -> impl Iterator<Item = Zone> {
        (0..N).zip(&self.chips).flat_map(|(index, chip)| {
            let retired = chip.shadow.retired();
            let channels = (0..O::COUNT).filter(move |&at| retired.meets(pins_of::<O>(at)));
            channels.map(move |channel| Zone::at::<O>(index, channel))
        })
    }

    fn chips_where(
        &self,
        test: impl Fn(&Self, &Bd9202<SPI, EN, O, R, L>) -> bool,
    ) -> impl Iterator<Item = ChipIndex> {
        let chips = (0..N).zip(&self.chips);
        chips.filter_map(move |(index, chip)| test(self, chip).then_some(ChipIndex(index)))
    }

    fn is_powered(&self, chip: &Bd9202<SPI, EN, O, R, L>) -> bool {
        self.line.of(&chip.en).power() == Power::On
    }

    pub(super) fn is_any_powered(&self) -> bool {
        self.chips.iter().any(|chip| self.is_powered(chip))
    }

    /// The pins of a chip that can be lit.
    pub(super) fn live_pins(&self, index: usize) -> LedPins {
        match self.chips.get(index) {
            Some(chip) if self.is_powered(chip) => !chip.shadow.retired(),
            _ => LedPins::NONE,
        }
    }
}

/// Requests, which the calls with I/O then carry out.
impl<SPI, EN, O: Outputs, R, L, const N: usize, LINE: Line<EN>, M: Dimming<N>>
    Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, M>
{
    pub(super) fn shadows(&mut self) -> impl Iterator<Item = &mut Shadow> {
        self.chips.iter_mut().map(|chip| &mut chip.shadow)
    }

    pub(super) fn shadow_of(&mut self, zone: Zone) -> Option<&mut Shadow> {
        Some(&mut self.chips.get_mut(zone.chip::<O>())?.shadow)
    }

    /// Calls `ask` with each chip's index, what it was asked, and what drives its EN.
    pub(super) fn ask_each(&mut self, mut ask: impl FnMut(usize, &mut Shadow, &mut LINE::Enable)) {
        for (index, chip) in (0..N).zip(&mut self.chips) {
            ask(index, &mut chip.shadow, self.line.of_mut(&mut chip.en));
        }
    }

    /// `None` if there is no such zone.
    pub(super) fn ask_duty(&mut self, zone: Zone, duty: Duty) -> Option<()> {
        match self.dimming.master_mut() {
            Some(master) => setting::<O, N>(&mut master.scene, zone)?.pattern = duty,
            None => self
                .shadow_of(zone)?
                .set_duty::<O>(zone.channel::<O>(), duty),
        }
        Some(())
    }

    pub(super) fn ask_all(&mut self, duties: &[O::Duties; N]) {
        match self.dimming.master_mut() {
            Some(master) => master.scene.set_pattern::<O>(duties),
            None => {
                (self.shadows().zip(duties)).for_each(|(chip, duties)| chip.set_all::<O>(duties))
            }
        }
    }

    pub(super) fn ask_brightness(&mut self, brightness: Brightness) {
        match self.dimming.master_mut() {
            Some(master) => master.scene.level = brightness,
            None => (self.shadows()).for_each(|chip| chip.set_brightness::<O>(brightness)),
        }
    }

    pub(super) fn ask_power_down(&mut self) {
        self.ask_each(|_, shadow, en| {
            en.ask(Power::Off);
            shadow.restart();
        });
    }

    /// Cycles EN of the chips that are `chosen`, and resets them. On a shared line that is all.
    pub(super) fn ask_restart(&mut self, chosen: impl Fn(usize) -> bool) {
        self.ask_each(|index, shadow, en| {
            if (LINE::IS_SHARED || chosen(index)) && en.power() == Power::On {
                en.restart();
                shadow.restart();
            }
        });
        self.forget_vset();
    }

    pub(super) fn forget_vset(&mut self) {
        if let Some(master) = self.dimming.master_mut() {
            master.vset.forget();
        }
    }

    /// Turns what was asked of the master level into each chip's duties.
    pub(super) fn ask_scene(&mut self, changes: Changes) {
        if let Some(Master { scene, vset }) = self.dimming.master() {
            let retired = self.chips.iter().map(|chip| chip.shadow.retired());
            let share = scene.capped::<O>(vset.duty_share(scene.level), retired);
            let shadows = self.chips.iter_mut().map(|chip| &mut chip.shadow);
            scene.ask::<O>(shadows, share, changes);
        }
    }
}

fn setting<O: Outputs, const N: usize>(
    scene: &mut Scene<N>,
    zone: Zone,
) -> Option<&mut ZoneSetting> {
    let chip = scene.zones.get_mut(zone.chip::<O>())?;
    chip.get_mut(zone.channel::<O>())
}
