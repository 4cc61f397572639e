//! Puts a supervisor's events into words.

use std::fmt::{Debug, Display};

use backlight_core::{Event, Instant};

use crate::recording::Kind;
use crate::stage::Stage;

/// `E` is the driver's error.
pub struct Narrator<E> {
    pub describe_error: fn(&E) -> String,
    /// The instant and the text of the event before.
    last: Option<(Instant, String)>,
}

impl<E: Display> Narrator<E> {
    pub fn new() -> Self {
        Self {
            describe_error: E::to_string,
            last: None,
        }
    }

    pub fn tell(
        &mut self,
        at: Instant,
        event: Event<impl Debug, E, impl Display>,
        stage: &mut Stage,
    ) {
        let (last_at, last_text) = self.last.take().unwrap_or((at, String::new()));
        let (kind, text) = match event {
            Event::Fault(fault) => (Kind::Reading, format!("Fault: {fault:?}")),
            Event::Restarted => {
                let wait = at.since(last_at);
                (
                    Kind::Action,
                    format!("Restarted: the retry policy waits {wait} first"),
                )
            }
            Event::Recovered => (Kind::Reading, "Recovered: the fault is gone".into()),
            Event::Restored => (
                Kind::Reading,
                "Restored: lost registers are written again".into(),
            ),
            Event::Degraded(fault) => {
                (Kind::Action, format!("Degraded: goes on without {fault:?}"))
            }
            Event::Derated => (Kind::Action, "Derated: halves the light".into()),
            Event::GaveUp => (Kind::Action, "GaveUp: powered down".into()),
            Event::Error(error) => (
                Kind::Reading,
                format!("Error: {}", (self.describe_error)(&error)),
            ),
            Event::PinError(error) => (Kind::Reading, format!("PinError: {error}")),
            _ => (Kind::Reading, "an unknown event".into()),
        };
        // An error comes again at each try.
        if text != last_text {
            stage.note(kind, &text);
        }
        self.last = Some((at, text));
    }
}
