//! What must hold of the light and of what the supervisor says.

use backlight_sim::{Breach, BreachKind};

use super::*;

/// The strings of a panel's second chip.
const SECOND_CHIP: std::ops::Range<usize> = 8..16;

/// A driver takes EN for dead once that many writes in a row have failed.
const WRITES_TO_PROVE_DEAD: usize = 3;

/// The bounds.
impl<B: Board> Viewer<B> {
    pub(super) fn look(&mut self) {
        let (peak, state) = (self.take_peak(), self.product.light.state());
        let most = at_least_the_floor::<B>(self.allowed.min(self.ceiling));
        assert!(peak <= most + ROUNDING, "{peak} flashes: {}", self.story());

        let lights = self.product.board.lights();
        for (string, &light) in lights.iter().enumerate() {
            let least = match self.may_dip(string) {
                None => self.least,
                Some(Excuse::DeadVref) => self.least / 5.0,
                Some(Excuse::DeadVset | Excuse::DeadEnWithVset) => self.least * 0.4,
                Some(_) => 0.0,
            };
            assert!(
                light >= least - ROUNDING,
                "string {string} dips: {}",
                self.story()
            );
        }
        if state != State::On {
            self.unnoticed = None;
        }
        if matches!(state, State::Off | State::GaveUp) {
            let is_dark = |(string, &light)| light == 0.0 || self.is_lost(string).is_some();
            let is_dark = lights.iter().enumerate().all(is_dark);
            assert!(is_dark, "it is lit: {}", self.story());
            assert_eq!(self.product.light.shown(), Brightness::OFF);
            if !self.lacks_a_chip() {
                self.allowed = self.asked.aim();
            }
        }
        let lag = self.may_lag();
        if !matches!(lag, Some(Excuse::PwmPeriod | Excuse::FailedAccess)) {
            self.narrow_the_bounds(&lights, lag);
        }
        if lag.is_none() {
            self.judge_lit(&lights, state);
            if !self.has_dead_output && !self.may_be_settling {
                self.dead_outputs.clear();
            }
            if !self.is_chip_away && is_steady(state) {
                self.losses.clear();
            }
        }
    }

    /// The most light since the last look, of the chips that have no excuse for it.
    fn take_peak(&self) -> f64 {
        let board = &self.product.board;
        if self.may_flash().is_none() {
            return board.take_peak();
        }
        let mut peaks = Vec::from_iter(board.bd9202s().iter().map(Board::take_peak));
        peaks.remove(1);
        peaks.into_iter().fold(0.0, f64::max)
    }

    fn narrow_the_bounds(&mut self, lights: &[f64], lag: Option<Excuse>) {
        if self.lacks_a_chip() {
            return;
        }
        if lag.is_none() {
            self.ceiling = self.asked.ceiling;
        }
        let is_healthy =
            !(self.ledger.has_a_cause() || self.is_wiped || self.product.board.is_latched());
        // A restart may bring back the light that a fault has taken.
        if self.product.light.state() != State::On || !is_healthy {
            return;
        }
        assert!(self.product.light.fault().is_none(), "{}", self.story());
        self.ledger.note_well();
        if lag.is_none() {
            self.least = lights.iter().copied().fold(self.asked.light(), f64::min);
        }
        // A fade runs on behind a ceiling.
        if !self.may_hide_a_fade {
            let shown = share(self.product.light.shown());
            let coming = if self.may_be_settling { shown } else { 0.0 };
            let brightest = lights.iter().copied().fold(0.0, f64::max);
            self.allowed = brightest
                .max(coming.min(self.allowed))
                .max(self.asked.aim());
        }
    }

    /// Every string shows what the supervisor says, and at the end of a fade that is what was asked.
    fn judge_lit(&self, lights: &[f64], state: State) {
        let light = &self.product.light;
        let is_only_a_chip_lost =
            state == State::Recovering && self.lacks_a_chip() && self.ledger.is_clean();
        if !(matches!(state, State::On | State::Derated | State::Degraded) || is_only_a_chip_lost) {
            return;
        }
        let shown = share(light.shown());
        for (string, &light) in lights.iter().enumerate() {
            let is_right = match self.may_differ(string) {
                Some(Excuse::LostChip) => true,
                Some(Excuse::Settling) => light <= shown + ROUNDING,
                Some(_) if light == 0.0 => true,
                _ => (light - shown).abs() <= ROUNDING,
            };
            assert!(is_right, "{string} is not {shown}: {}", self.story());
        }
        let asked = at_least_the_floor::<B>(self.asked.light());
        let least = match self.may_be_derated(state) {
            Some(_) => asked / 8.0,
            None => asked,
        };
        let is_there = (least - ROUNDING..=asked + ROUNDING).contains(&shown);
        let is_on_its_way = light.is_fading() || state == State::Recovering;
        assert!(is_there || is_on_its_way, "not as asked: {}", self.story());
    }

    /// Asserts that the light is at rest as it was asked, so that only a dark string may have an excuse.
    pub fn assert_at_rest(&mut self) {
        let (light, story) = (&self.product.light, self.story());
        let state = light.state();
        let is_dark = matches!(state, State::Off | State::GaveUp);
        assert!(
            is_steady(state) && (is_dark || !light.is_fading()),
            "{story}"
        );
        assert_eq!(state == State::Off, !self.asked.is_on, "{story}");
        assert_ne!(state, State::Derated, "{story}");
        self.may_be_settling = false;
        self.judge_lit(&self.product.board.lights(), state);
    }

    /// Asserts that a panel which lacks a chip, and has no other trouble, shows what was asked.
    pub fn assert_the_others_follow(&self) {
        if self.ledger.is_clean() && self.ledger.wipes == 0 {
            let asked = at_least_the_floor::<B>(self.asked.light());
            let mut lights = self.product.board.lights();
            lights.drain(SECOND_CHIP);
            lights.push(share(self.product.light.shown()));
            let is_right = lights.iter().all(|light| (light - asked).abs() <= ROUNDING);
            assert!(is_right, "{}", self.story());
        }
    }

    pub(super) fn judge_events(&mut self) {
        // A restart may not have reached the chip.
        if (self.has_failed || self.lacks_a_chip()) && self.product.board.is_latched() {
            self.ledger.note_fault();
        }
        for event in self.product.events() {
            let has_reason = self.ledger.admits(&event, self.has_failed);
            assert!(has_reason, "{event} is needless: {}", self.story());
        }
        let has_given_up = matches!(self.product.light.state(), State::Degraded | State::GaveUp);
        assert!(
            self.ledger.has_given_up || !has_given_up,
            "{}",
            self.story()
        );
    }

    /// A poll that comes a whole interval after a fault must find it.
    pub(super) fn judge_pins(&mut self, poll_at: Duration, state: State) {
        let is_watching = state == State::On && self.waiting.0 == 0 && !self.has_failed;
        if !(is_watching && (self.is_wiped || self.product.board.shows_fault())) {
            self.unnoticed = None;
            return;
        }
        let from_now = Unnoticed {
            since: poll_at,
            misreadings: noise::misreadings(),
            may_wait: self.product.refreshes,
        };
        let unnoticed = self.unnoticed.get_or_insert(from_now);
        if poll_at - unnoticed.since < INTERVAL {
            return;
        }
        match first([
            (
                unnoticed.misreadings != from_now.misreadings,
                Excuse::Hidden,
            ),
            (unnoticed.may_wait, Excuse::ShortWait),
        ]) {
            Some(Excuse::Hidden) => *unnoticed = from_now,
            Some(_) => (unnoticed.since, unnoticed.may_wait) = (poll_at, false),
            None => {
                let shows_fault = self.product.board.shows_fault();
                assert!(self.is_wiped || !shows_fault, "unread: {}", self.story());
                (self.is_wiped, self.unnoticed) = (false, None);
            }
        }
    }
}

/// The excuses.
impl<B: Board> Viewer<B> {
    /// Why the light may not show the last request yet.
    fn may_lag(&self) -> Option<Excuse> {
        first([
            (self.has_failed, Excuse::FailedAccess),
            (self.product.sim.now() < self.taken_up_at, Excuse::PwmPeriod),
            (self.has_request, Excuse::NextPoll),
            (self.waiting.0 != 0, Excuse::ShortWait),
        ])
    }

    /// Why a panel's second chip may be brighter than both where it was and where it is going.
    fn may_flash(&self) -> Option<Excuse> {
        (self.losses.contains(&Loss::Missing)).then_some(Excuse::OldDuties)
    }

    /// Why a string may be darker than both where it was and where it is going.
    fn may_dip(&self, string: usize) -> Option<Excuse> {
        let was_dead = |pin| B::SETTLES && self.dead_outputs.contains(&pin);
        let has_bus = self.product.board.bd9202().is_some();
        self.is_lost(string).or(first([
            (self.product.sim.now() < self.taken_up_at, Excuse::PwmPeriod),
            (has_bus && self.has_cut_a_write, Excuse::HalfWritten),
            (was_dead(Pin::Vref), Excuse::DeadVref),
            (was_dead(Pin::Vset), Excuse::DeadVset),
            (was_dead(Pin::En), Excuse::DeadEnWithVset),
        ]))
    }

    /// Why a string may not show what the supervisor says.
    fn may_differ(&self, string: usize) -> Option<Excuse> {
        let (board, ledger) = (&self.product.board, &self.ledger);
        let chip = board.bd9202s().get(string / 8);
        let is_latched = match chip {
            Some(chip) => chip.is_latched(),
            None => ledger.broken.is_there || ledger.broken.has_been_there && board.is_latched(),
        };
        let is_wiped = chip.is_some_and(|chip| chip.chip() == board.chip()) && self.is_wiped;
        let is_off = chip.is_some_and(|chip| B::HAS_OWN_EN && !chip.0.en().is_driven_high());
        let is_faulty = string == B::OPEN_ZONE && ledger.open.has_been_there;
        self.is_lost(string).or(first([
            (self.may_be_settling, Excuse::Settling),
            (is_latched, Excuse::Latched),
            (is_wiped, Excuse::Wiped),
            (is_faulty, Excuse::FaultyString),
            (is_off && ledger.has_given_up, Excuse::GivenUp),
        ]))
    }

    fn may_be_derated(&self, state: State) -> Option<Excuse> {
        (state == State::Derated).then_some(Excuse::Derated)
    }

    pub(super) fn lacks_a_chip(&self) -> bool {
        !self.losses.is_empty()
    }

    fn is_lost(&self, string: usize) -> Option<Excuse> {
        (self.lacks_a_chip() && SECOND_CHIP.contains(&string)).then_some(Excuse::LostChip)
    }

    /// Why a chip that is off may have been sent frames in a poll with so many `failures`.
    fn may_clock_while_off(failures: usize) -> Option<Excuse> {
        (failures >= WRITES_TO_PROVE_DEAD).then_some(Excuse::FramesWhileOff)
    }

    /// Forgets the breaches `since` that time which have this excuse.
    pub(super) fn excuse_breaches(&mut self, since: Duration, failures: usize) {
        if Self::may_clock_while_off(failures).is_none() {
            return;
        }
        let is_excused =
            |it: &Breach| it.time() >= since && it.kind() == BreachKind::ClockWhileDisabled;
        if self.product.sim.breaches().iter().all(is_excused) {
            self.product.sim.clear_breaches();
        }
    }
}

fn first<const N: usize>(excuses: [(bool, Excuse); N]) -> Option<Excuse> {
    (excuses.into_iter()).find_map(|(applies, excuse)| applies.then_some(excuse))
}

fn at_least_the_floor<B: Board>(light: f64) -> f64 {
    if light == 0.0 {
        0.0
    } else {
        light.max(B::FLOOR)
    }
}
