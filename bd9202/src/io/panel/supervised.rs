//! A panel under a `Supervisor`.

use backlight_core::internal::Stepped;
use backlight_core::{
    Brightness, Driver, Instant, IntoDriver, Micros, NoPin, Progress, Request, Verdict,
};
use embedded_hal::spi::ErrorType;

use super::super::Supervised;
use super::super::flavour::maybe_async;
use super::frames::OnBus;
use super::wiring::Panel;
use crate::chip::enable::Supply;
use crate::chip::requests;
use crate::chip::shadow::Shadow;
use crate::duty::Duty;
use crate::error::Error;
use crate::panel::containment::Containment;
use crate::panel::error::{ErrorOf, Outcome, PanelError};
use crate::panel::fail_lines::{PanelFault, PanelPins};
use crate::panel::line::Line;
use crate::panel::master::Master;
use crate::panel::round::Round;
use crate::panel::state::{Chip, Duties, PanelState};
use crate::panel::vset::Current;
use crate::panel::zone::Zone;
use crate::wiring::Cpudo;

/// A [`Panel`] as a `Supervisor` holds it, which `chip_mut` gives you.
///
/// The supervisor's brightness is the panel's [master level](Panel::with_master). But for
/// [`dump_registers`](Self::dump_registers), the calls here do no I/O: the next `poll` carries them out.
///
/// Once the tries are used up on an open or shorted string, it searches for that string and retires
/// it. No trial is brighter than the master level. A chip with any other lasting fault is left dark,
/// and the rest go on as they are asked. So they do beside a chip that does not answer, which
/// [`out_of_step`](Panel::out_of_step) names.
#[derive(Debug)]
pub struct SupervisedPanel<C, const N: usize, LINE = NoPin, V = NoPin> {
    pub(super) panel: Panel<C, N, LINE, Master<N, V>>,
    containment: Containment<N>,
}

impl<C: Chip<Cpudo: Cpudo>, const N: usize, LINE: Line<C::En>, V: Current> IntoDriver
    for Panel<C, N, LINE, Master<N, V>>
{
    type Driver = SupervisedPanel<C, N, LINE, V>;

    fn into_driver(self) -> Self::Driver {
        SupervisedPanel {
            panel: self,
            containment: Containment::new(),
        }
    }
}

impl<C: Chip<Cpudo: Cpudo>, const N: usize, LINE: Line<C::En>> IntoDriver for Panel<C, N, LINE> {
    type Driver = SupervisedPanel<C, N, LINE>;

    fn into_driver(self) -> Self::Driver {
        self.with_master().into_driver()
    }
}

impl<C: Chip<Spi: ErrorType>, const N: usize, LINE: Line<C::En>, V: Current>
    SupervisedPanel<C, N, LINE, V>
{
    /// The panel, for its questions, such as [`duties`](Panel::duties) and [`retired`](Panel::retired).
    pub const fn panel(&self) -> &Panel<C, N, LINE, Master<N, V>> {
        &self.panel
    }

    /// Hands the panel back.
    pub fn release(self) -> Panel<C, N, LINE, Master<N, V>> {
        self.panel
    }

    /// Sets the pattern, with one array for each chip.
    pub fn set_all(&mut self, duties: &[Duties<C>; N]) {
        self.panel.state.ask_all(duties);
    }

    /// Sets one zone of the pattern.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn set_duty(&mut self, zone: Zone, duty: Duty) -> Outcome<C, N, LINE, Master<N, V>> {
        (self.panel.state.ask_duty(zone, duty)).ok_or(PanelError::NoSuchZone(zone))
    }

    /// Calibrates one zone; see [`Panel::set_gain`].
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn set_gain(&mut self, zone: Zone, gain: Brightness) -> Outcome<C, N, LINE, Master<N, V>> {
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
    pub fn retire(&mut self, zone: Zone) -> Outcome<C, N, LINE, Master<N, V>> {
        self.containment.disown::<C::Outputs>(zone);
        self.panel.retire(zone)
    }

    /// Lets a retired zone light again.
    ///
    /// # Errors
    /// [`PanelError::NoSuchZone`].
    pub fn restore(&mut self, zone: Zone) -> Outcome<C, N, LINE, Master<N, V>> {
        self.panel.restore(zone)
    }
}

impl<C: Chip<Cpudo: Cpudo>, const N: usize, LINE: Line<C::En>, V: Current> Driver
    for SupervisedPanel<C, N, LINE, V>
{
    fn ask(&mut self, request: Request) {
        self.containment.ask(request, &mut self.panel.state);
    }

    fn is_on(&self) -> bool {
        let PanelState { chips, line, .. } = &self.panel.state;
        (chips.iter()).any(|chip| requests::is_on(chip.shadow(), line.of(chip.en())))
    }

    fn brightness(&self) -> Brightness {
        self.panel.brightness()
    }

    fn floor(&self) -> Brightness {
        self.panel.floor()
    }
}

#[maybe_async(AFIT)]
impl<C: OnBus, const N: usize, LINE: Line<C::En>, V: Current, P: PanelPins<N>> Supervised<P>
    for SupervisedPanel<C, N, LINE, V>
{
    type Error = ErrorOf<C, N, LINE, Master<N, V>>;
    type PinError = P::Error;
    type Fault = PanelFault;

    async fn step(&mut self, now: Instant) -> Result<Progress, Self::Error> {
        let mut step = self.take_step(now).await;
        if step.found_wipe {
            let first = core::mem::replace(&mut step, self.take_step(now).await);
            step.error = first.error.or(step.error);
        }
        step.into_progress()
    }

    async fn step_in_detail(&mut self, now: Instant) -> Stepped<Self::Error> {
        self.take_step(now).await
    }

    async fn inspect(&mut self, pins: &mut P) -> Result<Verdict<PanelFault>, P::Error> {
        self.containment.inspect(&mut self.panel.state, pins)
    }

    /// FAIL pins that are wired together cannot tell that every chip has stopped.
    fn limit(&self, fault: Option<PanelFault>) -> Brightness {
        if fault.is_some() && P::COUNT == N && self.containment.has_no_chip_left() {
            return Brightness::OFF;
        }
        self.panel.state.dimming.limit()
    }

    fn settle_time(&self, pins: &P) -> Micros {
        let time = pins.settle_time();
        (self.containment.search()).map_or(time, |search| search.time(time))
    }
}

#[maybe_async]
impl<C: OnBus, const N: usize, LINE: Line<C::En>, V: Current> SupervisedPanel<C, N, LINE, V> {
    async fn take_step(&mut self, now: Instant) -> Stepped<ErrorOf<C, N, LINE, Master<N, V>>> {
        let (panel, mut round) = (&mut self.panel, Round::NEW);
        self.containment.limit(panel.state.level_duty());
        let search = self.containment.search();
        let trial = |chip, shadow: &Shadow| search?.duties::<C::Outputs>(chip, shadow);
        let step = panel.step(now, trial, &mut round).await;
        // Where the bus cannot end the light, a restart does.
        let must_end = LINE::Enable::is_wired() && panel.brightness() == Brightness::OFF;
        if must_end
            && matches!(
                step.error,
                Some(PanelError::Chip(_, Error::Spi(_) | Error::NotRestored))
            )
        {
            panel.state.ask_restart(|chip| round.has_failed(chip));
        }
        self.containment.note_step(step.stage, &round);
        step
    }
}
