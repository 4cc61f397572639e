//! Outputs of a chip.

use embedded_hal::digital::{ErrorType, InputPin};
use embedded_hal_async::digital::Wait;

use super::wire::Wire;
use crate::access::Error;
use crate::signal::Signal;
use crate::tasks;
use crate::world::World;

/// An `InputPin` and `Wait` wired to an output of a chip, with a pull-up where it needs one.
///
/// A wait misses no pulse, however short. It leaves the clock to any delay that is under way; only
/// after 100 polls in which nothing at all happens does it run the chips' own timers on.
#[derive(Clone, Debug)]
pub struct StatusPin {
    wire: Wire,
}

impl StatusPin {
    pub(crate) fn new(wire: Wire) -> Self {
        Self { wire }
    }

    /// Whether the wire is high. This is not an access.
    pub fn is_driven_high(&self) -> bool {
        self.sample(&mut self.wire.board.world()).0
    }

    /// The level, and the number of edges so far.
    fn sample(&self, world: &mut World) -> (bool, u64) {
        let line = world.chips[self.wire.chip.index].line(self.wire.pin);
        (line.signal == Signal::Level(true), line.edges)
    }

    /// Waits for as many edges as `needed` asks, given whether the pin is high now.
    async fn wait(&self, needed: fn(bool) -> u64) -> Result<(), Error> {
        let board = &self.wire.board;
        board.access(None)??;
        let (high, edges) = self.sample(&mut board.world());
        let goal = edges + needed(high);
        tasks::pause(board).await;
        tasks::until(board, |world| self.sample(world).1 >= goal).await;
        Ok(())
    }
}

impl ErrorType for StatusPin {
    type Error = Error;
}

impl InputPin for StatusPin {
    fn is_high(&mut self) -> Result<bool, Error> {
        self.wire.board.access(None)??;
        Ok(self.is_driven_high())
    }

    fn is_low(&mut self) -> Result<bool, Error> {
        self.is_high().map(|high| !high)
    }
}

impl Wait for StatusPin {
    async fn wait_for_high(&mut self) -> Result<(), Error> {
        self.wait(|high| if high { 0 } else { 1 }).await
    }

    async fn wait_for_low(&mut self) -> Result<(), Error> {
        self.wait(|high| if high { 1 } else { 0 }).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), Error> {
        self.wait(|high| if high { 2 } else { 1 }).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), Error> {
        self.wait(|high| if high { 1 } else { 2 }).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), Error> {
        self.wait(|_| 1).await
    }
}
