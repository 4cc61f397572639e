//! The handle through which pins, buses and delays share the world.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::access::{Error, Failure, Plan};
use crate::names::{ChipId, Pin};
use crate::trace::EventKind;
use crate::world::World;

#[derive(Clone)]
pub(crate) struct Board {
    world: Arc<Mutex<World>>,
}

impl Board {
    pub(crate) fn new() -> Self {
        let world = Arc::new(Mutex::new(World::new()));
        Self { world }
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.world, &other.world)
    }

    pub(crate) fn world(&self) -> MutexGuard<'_, World> {
        self.world.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Begins an access, which drives `inputs`. Fails if it is to have no effect,
    /// and otherwise gives the result to return once it has had its effect.
    pub(crate) fn access(
        &self,
        inputs: impl IntoIterator<Item = (ChipId, Pin)>,
    ) -> Result<Result<(), Error>, Error> {
        let mut failure = None;
        let mut world = self.world();
        while let Some(plan) = world.accesses.take_due() {
            match plan {
                Plan::Fail(planned) => failure = Some(planned),
                Plan::Run(hook) => {
                    drop(world);
                    hook();
                    world = self.world();
                }
            }
        }
        world.accesses.count += 1;
        let is_failing = |(id, pin): (ChipId, Pin)| world.chips[id.index].failing.contains(&pin);
        if inputs.into_iter().any(is_failing) {
            failure = Some(Failure::WithoutEffect);
        }
        let Some(failure) = failure else {
            return Ok(Ok(()));
        };
        world.record(EventKind::Failure(failure));
        match failure {
            Failure::WithoutEffect => Err(Error),
            Failure::AfterEffect => Ok(Err(Error)),
        }
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Board").finish_non_exhaustive()
    }
}
