//! A step's result in more detail than [`Progress`] has.

use crate::Millis;
use crate::driver::Progress;

/// How far the chips that work have got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// They are dark, on their way up.
    Starting,
    /// They keep the light that they had, and cannot follow yet, as after a refresh.
    Held,
    /// The brightness shows, but there is more to do.
    Busy,
    /// They are as asked.
    Done,
    /// None works.
    Failed,
}

impl Stage {
    /// Whether the light cannot change yet.
    pub const fn is_waiting(self) -> bool {
        matches!(self, Self::Starting | Self::Held)
    }
}

/// What a step did. On a panel, one chip's error comes with the progress of the others.
#[derive(Debug)]
pub struct Stepped<E> {
    /// How far it got.
    pub stage: Stage,
    /// The time until the next step has something to do.
    pub wait: Option<Millis>,
    /// The first thing that failed.
    pub error: Option<E>,
    /// A chip has lost its registers. That is said once for each loss.
    pub found_wipe: bool,
    /// A chip has its registers back.
    pub has_restored: bool,
}

impl<E> Stepped<E> {
    /// With nothing left to do.
    pub const DONE: Self = Self {
        stage: Stage::Done,
        wait: None,
        error: None,
        found_wipe: false,
        has_restored: false,
    };

    /// With `left` to wait.
    pub fn waiting(stage: Stage, left: Millis) -> Self {
        Self {
            stage,
            wait: Some(left),
            ..Self::DONE
        }
    }

    /// With nothing that works.
    pub fn failed(error: E) -> Self {
        Self {
            stage: Stage::Failed,
            error: Some(error),
            ..Self::DONE
        }
    }

    /// Stopped at a wipe. The next step restores the chip, so the light can be lowered first.
    pub fn at_wipe() -> Self {
        Self {
            found_wipe: true,
            ..Self::waiting(Stage::Busy, Millis::new(0))
        }
    }

    /// What [`Supervised::step`](crate::Supervised::step) says of it.
    pub fn into_progress(self) -> Result<Progress, E> {
        match (self.error, self.wait) {
            (Some(error), _) => Err(error),
            (None, Some(left)) if self.stage.is_waiting() => Ok(Progress::Starting(left)),
            (None, _) if self.has_restored => Ok(Progress::Restored),
            (None, Some(left)) => Ok(Progress::Busy(left)),
            (None, None) => Ok(Progress::Done),
        }
    }
}

impl<E> From<Result<Progress, E>> for Stepped<E> {
    fn from(result: Result<Progress, E>) -> Self {
        match result {
            Ok(Progress::Done) => Self::DONE,
            Ok(Progress::Restored) => Self {
                found_wipe: true,
                has_restored: true,
                ..Self::DONE
            },
            Ok(Progress::Starting(left)) => Self::waiting(Stage::Starting, left),
            Ok(Progress::Busy(left)) => Self::waiting(Stage::Busy, left),
            Err(error) => Self::failed(error),
        }
    }
}
