//! The panel's type: how it is wired, and its calls that do no I/O.

use backlight_core::{AnalogOutput, Brightness, NoPin};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::ErrorType;

use super::super::chip::wiring::Bd9202;
use crate::chip::discharge::Discharging;
use crate::chip::enable::{Config, Enable};
use crate::chip::health;
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::panel::error::{Outcome, PanelError};
use crate::panel::fail_lines::PanelPins;
use crate::panel::line::Line;
use crate::panel::master::{Dimming, Master, NoMaster, Scene};
use crate::panel::state::{Chip, Duties, PanelState};
use crate::panel::vset::{Current, Vset, VsetRange};
use crate::panel::zone::{ChipIndex, Zone};
use crate::wiring::Outputs;
use crate::wiring::sealed::Outputs as _;

/// `N` drivers, each on its own chip select, as one panel for local dimming. One chip is a panel too.
///
/// `C` is a [`Bd9202`] of any wiring, `LINE` a [shared EN line](Self::with_enable), and `M` a
/// [master level](Self::with_master). Chips with an EN line each get it from their own
/// [`with_enable`](Bd9202::with_enable). Either way, all chips wait together.
///
/// Every call records its request on all chips before the first frame, and closes every cut frame
/// before it sends to any. A chip that fails does not stop the rest.
#[derive(Debug)]
pub struct Panel<C, const N: usize, LINE = NoPin, M = NoMaster> {
    pub(super) state: PanelState<C, N, LINE, M>,
}

impl<SPI, EN, O: Outputs, R, L> Chip for Bd9202<SPI, EN, O, R, L> {
    type Spi = SPI;
    type En = EN;
    type Outputs = O;
    type Cpudo = R;

    fn shadow(&self) -> &Shadow {
        &self.shadow
    }

    fn en(&self) -> &EN {
        &self.en
    }

    fn parts_mut(&mut self) -> (&mut Shadow, &mut EN) {
        (&mut self.shadow, &mut self.en)
    }

    fn discharging(&self) -> Discharging {
        self.discharging
    }

    fn set_discharging(&mut self, discharging: Discharging) {
        self.discharging = discharging;
    }
}

impl<C, const N: usize, LINE, M> Panel<C, N, LINE, M> {
    const fn from_parts(chips: [C; N], line: LINE, dimming: M) -> Self {
        let state = PanelState {
            chips,
            line,
            dimming,
        };
        Self { state }
    }
}

impl<SPI, EN, O: Outputs, R, L, const N: usize> Panel<Bd9202<SPI, EN, O, R, L>, N> {
    /// Takes the drivers, without I/O.
    pub const fn new(chips: [Bd9202<SPI, EN, O, R, L>; N]) -> Self {
        Self::from_parts(chips, NoPin, NoMaster)
    }

    /// Hands the drivers back.
    pub fn release(self) -> [Bd9202<SPI, EN, O, R, L>; N] {
        self.state.chips
    }

    /// The drivers, for what concerns one chip. A shared EN line or a master level takes this away,
    /// since a chip knows of neither.
    ///
    /// Nor does a chip know of another's cut frame. After a failed or dropped call on one of them,
    /// make the next call on the same chip or on the panel.
    pub const fn chips_mut(&mut self) -> &mut [Bd9202<SPI, EN, O, R, L>; N] {
        &mut self.state.chips
    }
}

impl<SPI, O, R, L, const N: usize, M> Panel<Bd9202<SPI, NoPin, O, R, L>, N, NoPin, M> {
    /// Lets the panel switch one EN line that all its chips share. It counts as powered down until
    /// `init`, `adopt` or `power_up`, and nothing is clocked while it is.
    pub fn with_enable<P, D>(
        self,
        en: P,
        delay: D,
        config: Config,
    ) -> Panel<Bd9202<SPI, NoPin, O, R, L>, N, Enable<P, D>, M> {
        let (mut chips, line) = (self.state.chips, Enable::new(en, delay, config));
        chips.iter_mut().for_each(|chip| chip.shadow.work.restart());
        Panel::from_parts(chips, line, self.state.dimming)
    }
}

impl<C, const N: usize, P: OutputPin, D> Panel<C, N, Enable<P, D>> {
    /// Hands the drivers and the shared EN line back, and leaves the chips as they are.
    pub fn release(self) -> ([C; N], Enable<P, D>) {
        (self.state.chips, self.state.line)
    }
}

impl<C: Chip, const N: usize, LINE> Panel<C, N, LINE> {
    /// Puts a master level over the zones, at 32 bytes of RAM for each chip.
    ///
    /// `set_duty` and `set_all` then set a pattern, and `set_brightness` and `fade_to` dim it as a
    /// whole: the ratios are kept, and no lit zone rounds to dark. A lit panel, such as an adopted
    /// one, keeps its duties as the pattern at a full level. A dark one starts with an even pattern
    /// and the level off.
    pub fn with_master(self) -> Panel<C, N, LINE, Master<N>> {
        let scene = Scene::showing::<C::Outputs>(&self.state.chips.each_ref().map(C::duties));
        let master = Master { scene, vset: NoPin };
        Panel::from_parts(self.state.chips, self.state.line, master)
    }
}

impl<C, const N: usize, LINE> Panel<C, N, LINE, Master<N>> {
    /// Lets the master level lower the current first, through an `output` that reaches every chip's
    /// VSET. The duties shrink only below that range, so the zones keep their resolution for longer.
    ///
    /// After a zone has fallen, a rise of the current waits 10.24 ms, the longest PWM period, so that
    /// the zone does not flash. A panel with no EN has no delay for that: supervise it, or leave a
    /// PWM period between a call that lowers a zone and one that raises the level. A chip that
    /// fails keeps its old duties at the new current.
    ///
    /// **VSET may not exceed VREG, which exists only while EN is high.** So it goes to 0 V before EN
    /// falls, and back after the start-up time; the strings then wait for its
    /// [rise](VsetRange::with_rise_time). If the output fails, EN stays high and the bus ends the light.
    /// Two kinds of board need a resistor in series with each VSET pin, and a Schottky diode from there
    /// to VREG:
    ///
    /// - With an EN line for each chip, VSET stays up while a supervisor restarts or gives up one.
    /// - A slow filter still holds its voltage when EN falls. It also lets a zone brighten for a
    ///   moment as the level falls.
    ///
    /// A sudden large fall of the current can trip FAIL2; see [the crate's page](crate#dim-by-current).
    #[doc(alias = "VSET")]
    pub fn with_vset<A: AnalogOutput>(
        self,
        output: A,
        range: VsetRange,
    ) -> Panel<C, N, LINE, Master<N, Vset<A>>> {
        let (scene, mut vset) = (self.state.dimming.scene, Vset::new(output, range));
        vset.set_starting(scene.level == Brightness::OFF);
        Panel::from_parts(self.state.chips, self.state.line, Master { scene, vset })
    }

    /// Gives the panel back without its master level. The zones keep the duties that they show.
    pub fn release(self) -> Panel<C, N, LINE> {
        Panel::from_parts(self.state.chips, self.state.line, NoMaster)
    }
}

impl<C, const N: usize, LINE, A> Panel<C, N, LINE, Master<N, Vset<A>>> {
    /// Gives the panel back without its master level, and the output on VSET.
    pub fn release(self) -> (Panel<C, N, LINE>, A) {
        let panel = Panel::from_parts(self.state.chips, self.state.line, NoMaster);
        (panel, self.state.dimming.vset.output)
    }
}

/// # Calibration and the cap
///
/// These do no I/O. The next call that writes shows their effect.
impl<C: Chip<Spi: ErrorType>, const N: usize, LINE: Line<C::En>, V: Current>
    Panel<C, N, LINE, Master<N, V>>
{
    /// Gives `zone` only the share `gain` of whatever it is asked for, to even out a brighter string.
    /// The default is `FULL`.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    #[doc(alias = "calibration", alias = "uniformity")]
    pub fn set_gain(&mut self, zone: Zone, gain: Brightness) -> Outcome<C, N, LINE, Master<N, V>> {
        let setting = self.state.dimming.scene.setting::<C::Outputs>(zone);
        setting.ok_or(PanelError::NoSuchZone(zone))?.gain = gain;
        Ok(())
    }

    /// Keeps the sum of the duties at or below `mean` for each zone, to protect the supply. A scene
    /// that asks for more is dimmed as a whole. The default of `FULL` is no cap.
    ///
    /// Zones that fall are written before those that rise. A chip that fails keeps its old duties,
    /// which the cap cannot count.
    pub const fn set_cap(&mut self, mean: Duty) {
        self.state.dimming.scene.cap = mean;
    }
}

/// # Questions, and retired zones
impl<C: Chip, const N: usize, LINE: Line<C::En>, M: Dimming<N>> Panel<C, N, LINE, M> {
    /// The duties last asked for, retired zones included. Under a master level that is the pattern.
    pub fn duties(&self) -> [Duties<C>; N] {
        match self.state.dimming.master() {
            Some(master) => master.scene.pattern::<C::Outputs>(),
            None => self.state.chips.each_ref().map(C::duties),
        }
    }

    /// The master level, or without one the brightness of the brightest zone.
    pub fn brightness(&self) -> Brightness {
        match self.state.dimming.master() {
            Some(master) => master.scene.level,
            None => (self.state.chips.iter())
                .map(|chip| chip.shadow().leds.brightness::<C::Outputs>())
                .fold(Brightness::OFF, Brightness::max),
        }
    }

    /// The least duty that a zone can show: one clock in 1024.
    pub const fn floor(&self) -> Brightness {
        Duty::LEAST.to_brightness()
    }

    /// The powered chips that do not yet hold what was last asked of them.
    pub fn out_of_step(&self) -> impl Iterator<Item = ChipIndex> {
        (self.state).chips_where(|chip| self.state.is_powered(chip) && !chip.shadow().is_in_step())
    }

    /// The chips that the last `check` restored.
    pub fn restored(&self) -> impl Iterator<Item = ChipIndex> {
        (self.state).chips_where(|chip| chip.shadow().status.restored())
    }

    /// Whether a fault of `zone`'s string may go unseen now; see [`Bd9202::is_blind`].
    pub fn is_blind(&self, zone: Zone, pins: &impl PanelPins<N>) -> bool {
        let (channel, least) = (zone.channel::<C::Outputs>(), pins.least_tested());
        let chip = self.state.chips.get(zone.chip::<C::Outputs>());
        chip.is_none_or(|chip| health::is_blind::<C::Outputs>(chip.shadow(), channel, least))
    }

    /// Holds `zone` dark whatever is asked, through resets and power cycles, until it is
    /// [restored](Self::restore). It does no I/O: the next call that writes darkens it.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn retire(&mut self, zone: Zone) -> Outcome<C, N, LINE, M>
    where
        C::Spi: ErrorType,
    {
        self.state.retire(zone).ok_or(PanelError::NoSuchZone(zone))
    }

    /// Lets a [retired](Self::retire) zone show what it was last asked for, from the next call that
    /// writes.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn restore(&mut self, zone: Zone) -> Outcome<C, N, LINE, M>
    where
        C::Spi: ErrorType,
    {
        self.state.restore(zone).ok_or(PanelError::NoSuchZone(zone))
    }

    /// The retired zones. Store them, and retire them again after a restart of the MCU.
    pub fn retired(&self) -> impl Iterator<Item = Zone> {
        (0..N).zip(&self.state.chips).flat_map(|(index, chip)| {
            let zones = (0..C::Outputs::COUNT).map(move |at| Zone::at::<C::Outputs>(index, at));
            let retired = chip.shadow().leds.retired();
            zones.filter(move |zone| retired.meets(zone.pins::<C::Outputs>()))
        })
    }
}
