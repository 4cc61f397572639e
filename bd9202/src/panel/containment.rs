//! What a supervised panel knows of its faults, and how far it is with containing one.

use core::ops::Range;

use backlight_core::internal::{Power, Stage, confirmed};
use backlight_core::{Request, Verdict};

use super::fail_lines::{PanelFault, PanelPins};
use super::line::Line;
use super::master::Dimming;
use super::round::Round;
use super::search::{End, Search};
use super::state::{Chip, PanelState};
use super::zone::{ChipIndex, Zone};
use crate::chip::enable::Supply;
use crate::chip::last_fault::LastFault;
use crate::chip::requests;
use crate::duty::Duty;
use crate::fault::Protection;
use crate::led_pins::LedPins;
use crate::wiring::{Cpudo, Outputs};

/// What is known of one chip.
#[derive(Clone, Copy, Debug, Default)]
struct ChipRecord {
    /// Its FAIL pins were low when they were last read.
    is_faulty: bool,
    /// Its fault could not be narrowed down, so it is left latched and its pins are not read.
    is_given_up: bool,
    /// The pins that a search has retired, as opposed to the user.
    found: LedPins,
}

/// A pair of FAIL inputs that shows a fault.
#[derive(Clone, Debug)]
struct LowLine {
    chips: Range<usize>,
    shown: Protection,
    history: History,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum History {
    /// It was high at the last look.
    JustFell,
    StillLow,
    /// A restart has reached none of its chips, so it needs no other. One chip that no restart reaches
    /// must not hold up the others on its line.
    AwaitsRestart,
}

impl LowLine {
    fn fault(&self) -> PanelFault {
        match self.chips.len() {
            1 => PanelFault::Chip(ChipIndex(self.chips.start), self.shown),
            _ => PanelFault::Somewhere(self.shown),
        }
    }
}

/// ```text
/// Idle --the tries are used up--> Asked --FAIL2 alone is low--> Searching --> Idle
///                                   ^-----the fault did not stay-----'
/// ```
#[derive(Debug)]
enum Task {
    Idle,
    Asked,
    Searching(Searching),
}

#[derive(Debug)]
struct Searching {
    search: Search,
    trial: Trial,
    /// How often a spoilt trial may still be made again. After that its result is taken as it is, so
    /// that one broken chip cannot hold the search up for good.
    repeats_left: u8,
}

impl Searching {
    const fn new(search: Search) -> Self {
        Self {
            search,
            trial: Trial::Due,
            repeats_left: 3,
        }
    }

    /// Whether the present trial is to be sent again, and not read.
    fn must_repeat(&mut self) -> bool {
        let must_repeat = self.trial != Trial::Shown && self.repeats_left != 0;
        self.repeats_left = self.repeats_left.saturating_sub(must_repeat.into());
        must_repeat
    }
}

/// Whether the present trial has been sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Trial {
    Due,
    Shown,
    /// It may not have stood for all of its time.
    Spoilt,
}

#[derive(Debug)]
pub(crate) struct Containment<const N: usize> {
    records: [ChipRecord; N],
    task: Task,
    /// The searches since the last try in which the fault did not stay.
    vain_searches: u8,
    last_fault: LastFault<N>,
}

impl<const N: usize> Containment<N> {
    pub(crate) fn new() -> Self {
        Self {
            records: [ChipRecord::default(); N],
            task: Task::Idle,
            vain_searches: 0,
            last_fault: LastFault::None,
        }
    }

    pub(crate) const fn search(&self) -> Option<&Search> {
        match &self.task {
            Task::Searching(searching) => Some(&searching.search),
            _ => None,
        }
    }

    /// Whether each chip has latched or been given up, as far as its line tells.
    pub(crate) fn has_no_chip_left(&self) -> bool {
        (self.records.iter()).all(|record| record.is_faulty || record.is_given_up)
    }

    /// Keeps a search from showing more than `duty`. A fault that has tripped at the master level does
    /// so in a trial too, and one that no longer does leaves the panel lit.
    pub(crate) fn limit(&mut self, duty: Duty) {
        if let Task::Searching(searching) = &mut self.task {
            searching.search.limit(duty);
        }
    }

    /// Notes what a step has done to the present trial, if any.
    pub(crate) fn note_step(&mut self, stage: Stage, round: &Round<N>) {
        let Task::Searching(Searching { search, trial, .. }) = &mut self.task else {
            return;
        };
        let has_failed = search.chips.clone().any(|chip| round.has_failed(chip));
        *trial = match (*trial, stage) {
            _ if has_failed || stage == Stage::Failed => Trial::Spoilt,
            (Trial::Due, Stage::Done) => Trial::Shown,
            (Trial::Shown, _) if stage.is_waiting() => Trial::Spoilt,
            (trial, _) => trial,
        };
    }

    /// Makes a retired `zone` the user's, so that `TryAgain` leaves it alone.
    pub(crate) fn disown<O: Outputs>(&mut self, zone: Zone) {
        if let Some(record) = self.records.get_mut(zone.chip::<O>()) {
            record.found = record.found & !zone.pins::<O>();
        }
    }

    pub(crate) fn ask<C: Chip<Cpudo: Cpudo>>(
        &mut self,
        request: Request,
        panel: &mut PanelState<C, N, impl Line<C::En>, impl Dimming<N>>,
    ) {
        match request {
            Request::Brightness(level) => panel.ask_brightness(level),
            Request::Adopt(level) => {
                panel.ask_brightness(level);
                panel.set_vset_starting(false);
            }
            Request::Contain => self.task = Task::Asked,
            Request::PowerDown => {
                self.task = Task::Idle;
                // The next power-up lights every chip, so every chip must be watched again.
                for record in &mut self.records {
                    (record.is_faulty, record.is_given_up) = (false, false);
                }
            }
            Request::PowerUp | Request::Refresh => {
                panel.forget_vset();
                // With no EN nothing grounds VSET, but a sleep may have stopped its output.
                if panel.shadows().all(|shadow| shadow.is_blank()) {
                    panel.set_vset_starting(true);
                }
            }
            Request::ClearLatch => {
                self.vain_searches = 0;
                let record = |chip: usize| self.records.get(chip);
                return panel.ask_restart(|chip| record(chip).is_some_and(|it| it.is_faulty));
            }
            Request::TryAgain => {
                for (shadow, record) in panel.shadows().zip(&self.records) {
                    shadow.set_retired(shadow.leds.retired() & !record.found);
                }
                *self = Self::new();
            }
            _ => {}
        }
        panel.ask_each(|_, shadow, en| requests::ask::<C::Cpudo, _>(request, shadow, en));
    }

    pub(crate) fn inspect<C: Chip, P: PanelPins<N>>(
        &mut self,
        panel: &mut PanelState<C, N, impl Line<C::En>, impl Dimming<N>>,
        pins: &mut P,
    ) -> Result<Verdict<PanelFault>, P::Error> {
        if let Task::Searching(searching) = &mut self.task {
            let chips = searching.search.chips.clone();
            let end = if searching.must_repeat() {
                panel.ask_restart(|chip| chips.contains(&chip));
                None
            } else {
                let shown = confirmed(|| pins.read_chips(chips.clone()), |_| false)?;
                panel.note_trial(&mut searching.search, shown)
            };
            searching.trial = Trial::Due;
            return Ok(end.map_or(Verdict::Searching, |end| self.end_search(panel, chips, end)));
        }
        let low = self.read_lines(pins, |index| {
            let chip = panel.chips.get(index);
            chip.is_some_and(|chip| {
                requests::awaits_restart(chip.shadow(), panel.line.of(chip.en()))
            })
        })?;
        let was_asked = matches!(self.task, Task::Asked);
        if let Some(low) = low
            .as_ref()
            .filter(|low| low.history == History::AwaitsRestart)
        {
            return Ok(Verdict::Pending(low.fault()));
        }
        self.task = Task::Idle;
        // Each chip may need a search to discharge it. More than that and one would only blink.
        let may_search = |low: &LowLine| usize::from(self.vain_searches) <= low.chips.len();
        Ok(match low {
            None => {
                let watched = panel.shadows_where(|index| {
                    self.records.get(index).is_some_and(|it| !it.is_given_up)
                });
                (self.last_fault).quiet_verdict::<C::Outputs, _>(watched, pins.least_tested())
            }
            Some(low) if !was_asked => {
                // While it is latched, the pattern may move on from the one that tripped it.
                if low.history == History::JustFell {
                    let on_line = panel.shadows_where(|index| low.chips.contains(&index));
                    self.last_fault =
                        LastFault::new::<C::Outputs>(low.shown, on_line, pins.least_tested());
                }
                Verdict::Fault(low.fault())
            }
            Some(low) if low.shown == Protection::LedOpenOrShort && may_search(&low) => {
                panel.ask_restart(|chip| low.chips.contains(&chip));
                let search = Search::new(
                    low.chips,
                    pins.least_tested(),
                    pins.discharge().supervised(),
                );
                self.task = Task::Searching(Searching::new(search));
                Verdict::Searching
            }
            Some(low) => self.give_up_on(panel, &low),
        })
    }

    /// Notes which chips show a fault, and gives the first line that does. One that awaits a restart comes
    /// last, so that it hides no other.
    fn read_lines<P: PanelPins<N>>(
        &mut self,
        pins: &mut P,
        awaits_restart: impl Fn(usize) -> bool,
    ) -> Result<Option<LowLine>, P::Error> {
        let mut first: Option<LowLine> = None;
        for line in 0..P::COUNT {
            let chips = P::chips_on(line);
            let records = self.records.get_mut(chips.clone()).unwrap_or_default();
            if records.iter().all(|record| record.is_given_up) {
                continue;
            }
            let was_high = !records.iter().any(|record| record.is_faulty);
            let shown = confirmed(|| pins.read(line), |shown| was_high && !shown.is_fault())?;
            let history = if was_high {
                History::JustFell
            } else if chips.clone().all(&awaits_restart) {
                History::AwaitsRestart
            } else {
                History::StillLow
            };
            for record in records {
                record.is_faulty = shown.is_fault();
            }
            let is_first =
                (first.as_ref()).is_none_or(|first| first.history == History::AwaitsRestart);
            if shown.is_fault() && is_first {
                first = Some(LowLine {
                    chips,
                    shown,
                    history,
                });
            }
        }
        Ok(first)
    }

    fn end_search<C: Chip>(
        &mut self,
        panel: &mut PanelState<C, N, impl Line<C::En>, impl Dimming<N>>,
        chips: Range<usize>,
        end: End,
    ) -> Verdict<PanelFault> {
        self.task = Task::Idle;
        match end {
            End::Blamed(zone) => {
                self.vain_searches = 0;
                if let Some(record) = self.records.get_mut(zone.chip::<C::Outputs>()) {
                    record.found |= zone.pins::<C::Outputs>();
                }
                self.verdict_on(PanelFault::Zone(zone), |chip| panel.live_pins(chip))
            }
            // The panel is relit, and the next look at the pins tells how that went.
            End::NeverTripped | End::Slipped => {
                self.vain_searches = self.vain_searches.saturating_add(1);
                self.task = Task::Asked;
                Verdict::Searching
            }
            End::Hopeless => {
                let low = LowLine {
                    chips,
                    shown: Protection::LedOpenOrShort,
                    history: History::StillLow,
                };
                self.give_up_on(panel, &low)
            }
        }
    }

    /// Leaves the chips of a line latched, and powers a single one down if it has an EN of its own.
    fn give_up_on<C: Chip, LINE: Line<C::En>>(
        &mut self,
        panel: &mut PanelState<C, N, LINE, impl Dimming<N>>,
        low: &LowLine,
    ) -> Verdict<PanelFault> {
        for record in self.records.get_mut(low.chips.clone()).unwrap_or_default() {
            (record.is_faulty, record.is_given_up) = (false, true);
        }
        if low.chips.len() > 1 {
            // A latch stops only its own chip. The others may be lit, or have latched too.
            return Verdict::Contained(low.fault());
        }
        panel.ask_each(|chip, shadow, en| {
            if !LINE::IS_SHARED && low.chips.contains(&chip) {
                en.ask(Power::Off);
                shadow.work.restart();
            }
        });
        self.verdict_on(low.fault(), |chip| panel.live_pins(chip))
    }

    /// Whether any light is left without the part that has `fault`.
    fn verdict_on(
        &self,
        fault: PanelFault,
        live: impl Fn(usize) -> LedPins,
    ) -> Verdict<PanelFault> {
        let mut chips = (0..N).zip(&self.records);
        if chips.any(|(chip, record)| !record.is_given_up && live(chip) != LedPins::NONE) {
            Verdict::Contained(fault)
        } else {
            Verdict::Fault(fault)
        }
    }
}
