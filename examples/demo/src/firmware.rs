//! The main loop, which is the same for every chip: poll, report the events, sleep.

use anyhow::{Result, ensure};
use backlight_core::{Millis, State, Supervised, Supervisor};

use crate::narrator::Narrator;
use crate::stage::Stage;

/// Longer than any sequence, retry or search of the scenes.
const PATIENCE: Millis = Millis::from_secs(10);

pub struct Firmware<C: Supervised<P>, P> {
    pub light: Supervisor<C, P>,
    pub narrator: Narrator<C::Error>,
    pub stage: Stage,
}

impl<C: Supervised<P>, P> Firmware<C, P> {
    pub fn new(light: Supervisor<C, P>, stage: Stage) -> Self {
        Self {
            light,
            narrator: Narrator::new(),
            stage,
        }
    }

    /// Runs until `is_done`, which is asked after each poll, or for `time` at most.
    pub fn run(&mut self, time: Millis, mut is_done: impl FnMut(&Supervisor<C, P>) -> bool) {
        let start = self.stage.now();
        loop {
            let now = self.stage.now();
            let due = self.light.poll(now);
            while let Some((at, event)) = self.light.next_event() {
                self.narrator.tell(at, event, &mut self.stage);
            }
            let left = Millis::new(time.get().saturating_sub(now.since(start).get()));
            if is_done(&self.light) || left.get() == 0 {
                return;
            }
            self.stage.sleep(now, due.unwrap_or(left).min(left));
        }
    }

    pub fn run_ms(&mut self, ms: u32) {
        self.run(Millis::new(ms), |_| false);
    }

    /// Runs until the supervisor is in `state`, with no fade under way.
    pub fn reach(&mut self, state: State) -> Result<State> {
        self.run(PATIENCE, |light| {
            light.state() == state && !light.is_fading()
        });
        let found = self.light.state();
        ensure!(found == state, "the state is {found:?}, not {state:?}");
        Ok(found)
    }
}
