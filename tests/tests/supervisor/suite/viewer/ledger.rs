//! Holds the supervisor's events against what was done to the board, so that nothing is restarted,
//! derated or given up without a reason.

/// The default retry policy's.
const TRIES: u32 = 3;
const WIPES_TO_DERATE: u32 = 3;

/// A fault that the test sets and removes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cause {
    pub is_there: bool,
    /// It has been there since the last `try_again` that reached the chips.
    pub has_been_there: bool,
}

impl Cause {
    pub fn set(&mut self, is_there: bool) {
        self.is_there = is_there;
        self.has_been_there |= is_there;
    }
}

#[derive(Debug, Default)]
pub struct Ledger {
    pub broken: Cause,
    pub open: Cause,
    pub wipes: u32,
    /// A fault was there, or its latch, since the light was last well.
    has_had_a_fault: bool,
    /// The same, since the last try.
    has_outlived_the_try: bool,
    tries: u32,
    pub has_given_up: bool,
}

impl Ledger {
    pub fn has_a_cause(&self) -> bool {
        self.broken.is_there || self.open.is_there
    }

    /// Whether there has been no fault since the light was last well.
    pub fn is_clean(&self) -> bool {
        !self.has_had_a_fault
    }

    /// Notes that a fault is there, or that its latch has outlasted a restart.
    pub fn note_fault(&mut self) {
        (self.has_had_a_fault, self.has_outlived_the_try) = (true, true);
    }

    /// Notes that the light is on as a whole, with no fault.
    pub fn note_well(&mut self) {
        self.has_had_a_fault = false;
        self.broken.has_been_there = false;
        self.open.has_been_there = false;
    }

    pub fn try_again(&mut self) {
        (self.tries, self.has_given_up) = (0, false);
    }

    /// Whether there was a reason for the event of this name. A restart that an output `has_failed` to
    /// make is reported as a fault.
    pub fn admits(&mut self, event: &str, has_failed: bool) -> bool {
        match event {
            "Fault" => self.has_had_a_fault || has_failed,
            "Restarted" => {
                self.tries += 1;
                self.has_outlived_the_try = self.has_a_cause();
                self.has_had_a_fault
            }
            "Degraded" | "GaveUp" => {
                self.has_given_up = true;
                std::mem::take(&mut self.tries) >= TRIES && self.has_outlived_the_try
            }
            "Derated" => self.wipes >= WIPES_TO_DERATE,
            _ => true,
        }
    }
}
