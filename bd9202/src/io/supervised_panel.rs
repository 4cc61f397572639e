//! A panel under a `Supervisor`.

use backlight_core::internal::Power;
use backlight_core::{
    Brightness, Driver, Instant, IntoDriver, Micros, NoPin, Progress, Request, Verdict,
};
use embedded_hal::spi::ErrorType;

use super::Supervised;
use super::chip::Bd9202;
use super::flavour::{SpiDevice, maybe_async};
use super::panel::Panel;
use crate::containment::{ChipRecord, Containment, LowLine, Searching, Trial};
use crate::duty::Duty;
use crate::enable::{Line, Supply};
use crate::fault::Protection;
use crate::layout::Layout;
use crate::master::Master;
use crate::panel_error::PanelError;
use crate::panel_pins::{PanelFault, PanelPins};
use crate::pins::LedPins;
use crate::requests;
use crate::search::{Finding, Search};
use crate::vset::Current;
use crate::wiring::{Cpudo, Outputs, pins_of};
use crate::zone::Zone;

/// A [`Panel`] as a `Supervisor` holds it, which `chip_mut` gives you.
///
/// The supervisor's brightness is the panel's [master level](Panel::with_master). The calls here do
/// no I/O: the next `poll` carries them out.
///
/// Once the tries are used up on an open or shorted string, it searches for that string and retires
/// it. A chip with any other lasting fault is left dark, and the rest stay lit.
#[derive(Debug)]
pub struct SupervisedPanel<Chip, const N: usize, LINE = NoPin, V = NoPin> {
    panel: Panel<Chip, N, LINE, Master<N, V>>,
    records: [ChipRecord; N],
    containment: Containment,
}

impl<SPI, EN, O: Outputs, R: Cpudo, L, const N: usize, LINE: Line<EN>, V: Current> IntoDriver
    for Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, Master<N, V>>
{
    type Driver = SupervisedPanel<Bd9202<SPI, EN, O, R, L>, N, LINE, V>;

    fn into_driver(self) -> Self::Driver {
        SupervisedPanel {
            panel: self,
            records: [ChipRecord::HEALTHY; N],
            containment: Containment::Idle,
        }
    }
}

impl<SPI, EN, O: Outputs, R: Cpudo, L, const N: usize, LINE: Line<EN>> IntoDriver
    for Panel<Bd9202<SPI, EN, O, R, L>, N, LINE>
{
    type Driver = SupervisedPanel<Bd9202<SPI, EN, O, R, L>, N, LINE>;

    fn into_driver(self) -> Self::Driver {
        self.with_master().into_driver()
    }
}

impl<SPI: ErrorType, EN, O: Outputs, R, L, const N: usize, LINE: Line<EN>, V: Current>
    SupervisedPanel<Bd9202<SPI, EN, O, R, L>, N, LINE, V>
{
    /// The panel, for its questions, such as [`duties`](Panel::duties) and [`retired`](Panel::retired).
    pub const fn panel(&self) -> &Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, Master<N, V>> {
        &self.panel
    }

    /// Hands the panel back.
    pub fn release(self) -> Panel<Bd9202<SPI, EN, O, R, L>, N, LINE, Master<N, V>> {
        self.panel
    }

    /// Sets the pattern, with one array for each chip.
    pub fn set_all(&mut self, duties: &[O::Duties; N]) {
        self.panel.ask_all(duties);
    }

    /// Sets one zone of the pattern.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn set_duty(
        &mut self,
        zone: Zone,
        duty: Duty,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, V::Error>> {
        (self.panel.ask_duty(zone, duty)).ok_or(PanelError::NoSuchZone(zone))
    }

    /// Calibrates one zone; see [`Panel::set_gain`].
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn set_gain(
        &mut self,
        zone: Zone,
        gain: Brightness,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, V::Error>> {
        self.panel.set_gain(zone, gain)
    }

    /// Limits the mean duty; see [`Panel::set_cap`].
    pub const fn set_cap(&mut self, mean: Duty) {
        self.panel.set_cap(mean);
    }

    /// Holds one zone dark; see [`Panel::retire`]. Unlike a zone that the supervisor has retired, it
    /// stays so after `try_again`.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn retire(
        &mut self,
        zone: Zone,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, V::Error>> {
        if let Some(record) = self.records.get_mut(zone.chip::<O>()) {
            record.found = record.found & !pins_of::<O>(zone.channel::<O>());
        }
        self.panel.retire(zone)
    }

    /// Lets a retired zone light again.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn restore(
        &mut self,
        zone: Zone,
    ) -> Result<(), PanelError<SPI::Error, LINE::Error, V::Error>> {
        self.panel.restore(zone)
    }
}

impl<SPI, EN, O: Outputs, R: Cpudo, L, const N: usize, LINE: Line<EN>, V: Current> Driver
    for SupervisedPanel<Bd9202<SPI, EN, O, R, L>, N, LINE, V>
{
    fn ask(&mut self, request: Request) {
        match request {
            Request::Brightness(level) | Request::Adopt(level) => self.panel.ask_brightness(level),
            Request::Contain => self.containment = Containment::Asked,
            Request::PowerDown => {
                self.containment = Containment::Idle;
                // The next power-up lights every chip, so every chip must be watched again.
                for record in &mut self.records {
                    record.is_given_up = false;
                }
            }
            Request::PowerUp | Request::Refresh => self.panel.forget_vset(),
            Request::ClearLatch => {
                let is_faulty = |chip| {
                    self.records
                        .get(chip)
                        .is_some_and(|record: &ChipRecord| record.is_faulty)
                };
                return self.panel.ask_restart(is_faulty);
            }
            Request::TryAgain => {
                self.containment = Containment::Idle;
                for (shadow, record) in self.panel.shadows().zip(&mut self.records) {
                    shadow.set_retired(shadow.retired() & !record.found);
                    *record = ChipRecord::HEALTHY;
                }
            }
            _ => {}
        }
        self.panel
            .ask_each(|_, shadow, en| requests::ask::<R, _>(request, shadow, en));
    }

    fn is_on(&self) -> bool {
        let Panel { chips, line, .. } = &self.panel;
        (chips.iter()).any(|chip| requests::is_on(&chip.shadow, line.of(&chip.en)))
    }

    fn brightness(&self) -> Brightness {
        self.panel.brightness()
    }

    fn floor(&self) -> Brightness {
        self.panel.floor()
    }
}

#[maybe_async(AFIT)]
impl<SPI, EN, O, R, L, const N: usize, LINE, V, P> Supervised<P>
    for SupervisedPanel<Bd9202<SPI, EN, O, R, L>, N, LINE, V>
where
    SPI: SpiDevice,
    O: Outputs,
    R: Cpudo,
    L: Layout,
    LINE: Line<EN>,
    V: Current,
    P: PanelPins<N>,
{
    type Error = PanelError<SPI::Error, LINE::Error, V::Error>;
    type PinError = P::Error;
    type Fault = PanelFault;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        let panel = &mut self.panel;
        match &mut self.containment {
            Containment::Searching(searching) if searching.trial == Trial::Due => {
                let result = panel.step(now, Some(searching)).await;
                searching.trial = match result {
                    Ok(Progress::Done) => Trial::Shown,
                    Ok(_) => Trial::Due,
                    Err(_) => Trial::Failed,
                };
                result
            }
            // The trial must stand undisturbed until it is read.
            Containment::Searching(_) => Ok(Progress::Done),
            Containment::Idle | Containment::Asked => panel.step(now, None).await,
        }
    }

    async fn inspect(&mut self, pins: &mut P) -> Result<Verdict<PanelFault>, P::Error> {
        if let Some(verdict) = self.carry_on_searching(pins)? {
            return Ok(verdict);
        }
        let low = self.read_lines(pins)?;
        let was_asked = matches!(self.containment, Containment::Asked);
        self.containment = Containment::Idle;
        Ok(match low {
            None => {
                let shadows = self.panel.chips.iter().map(|chip| &chip.shadow);
                requests::quiet_verdict::<O, _>(shadows, pins.least_tested())
            }
            Some(low) if !was_asked => Verdict::Fault(low.fault()),
            Some(low) if low.shown == Protection::LedOpenOrShort => {
                self.panel.ask_restart(|chip| low.chips.contains(&chip));
                let search = Search::new::<O>(low.chips);
                self.containment =
                    Containment::Searching(Searching::new(search, pins.least_tested()));
                Verdict::Searching
            }
            Some(low) => self.give_up_on(&low),
        })
    }

    fn settle_time(&self, pins: &P) -> Micros {
        pins.settle_time()
    }
}

/// The parts of `inspect`.
impl<SPI, EN, O: Outputs, R, L, const N: usize, LINE: Line<EN>, V: Current>
    SupervisedPanel<Bd9202<SPI, EN, O, R, L>, N, LINE, V>
{
    /// Notes which chips show a fault, and gives the first line that does.
    fn read_lines<P: PanelPins<N>>(&mut self, pins: &mut P) -> Result<Option<LowLine>, P::Error> {
        let mut first = None;
        for line in 0..P::COUNT {
            let chips = P::chips_on(line);
            let records = self.records.get_mut(chips.clone()).unwrap_or_default();
            if records.iter().all(|record| record.is_given_up) {
                continue;
            }
            let shown = pins.read(line)?;
            for record in records {
                record.is_faulty = shown.is_fault();
            }
            if shown.is_fault() && first.is_none() {
                first = Some(LowLine { chips, shown });
            }
        }
        Ok(first)
    }

    /// Reads the result of a trial, if a search is under way.
    fn carry_on_searching<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
    ) -> Result<Option<Verdict<PanelFault>>, P::Error> {
        let Containment::Searching(searching) = &mut self.containment else {
            return Ok(None);
        };
        let chips = searching.search.chips.clone();
        let finding = if searching.must_repeat() {
            self.panel.ask_restart(|chip| chips.contains(&chip));
            None
        } else {
            self.panel.end_trial(&mut searching.search, pins)?
        };
        let Some(finding) = finding else {
            searching.trial = Trial::Due;
            return Ok(Some(Verdict::Searching));
        };
        self.containment = Containment::Idle;
        let Finding::Retired(zone) = finding else {
            let shown = Protection::LedOpenOrShort;
            return Ok(Some(self.give_up_on(&LowLine { chips, shown })));
        };
        if let Some(record) = self.records.get_mut(zone.chip::<O>()) {
            record.found |= pins_of::<O>(zone.channel::<O>());
        }
        Ok(Some(self.verdict_on(PanelFault::Zone(zone))))
    }

    /// Leaves the chips of a line latched, and powers a single one down if it has an EN of its own.
    fn give_up_on(&mut self, low: &LowLine) -> Verdict<PanelFault> {
        for record in self.records.get_mut(low.chips.clone()).unwrap_or_default() {
            (record.is_faulty, record.is_given_up) = (false, true);
        }
        if low.chips.len() > 1 {
            // A latch stops only its own chip, so the line's others are taken to be lit.
            return Verdict::Contained(low.fault());
        }
        self.panel.ask_each(|chip, shadow, en| {
            if !LINE::IS_SHARED && low.chips.contains(&chip) {
                en.ask(Power::Off);
                shadow.restart();
            }
        });
        self.verdict_on(low.fault())
    }

    /// Whether any light is left without the part that has `fault`.
    fn verdict_on(&self, fault: PanelFault) -> Verdict<PanelFault> {
        let is_lit = |(chip, record): (usize, &ChipRecord)| {
            !record.is_given_up && self.panel.live_pins(chip) != LedPins::NONE
        };
        if (0..N).zip(&self.records).any(is_lit) {
            Verdict::Contained(fault)
        } else {
            Verdict::Fault(fault)
        }
    }
}
