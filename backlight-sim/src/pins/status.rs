//! Outputs of a chip.

use embedded_hal::digital::{ErrorType, InputPin};
use embedded_hal_async::digital::Wait;

use super::wire::{Wire, join};
use crate::access::Error;
use crate::board::Board;
use crate::net::NetId;
use crate::tasks;
use crate::world::World;

/// An `InputPin` and `Wait` wired to an output of a chip, with a pull-up where it needs one.
///
/// A wait misses no pulse, however short. It leaves the clock to any delay that is under way; only
/// after 100 polls in which nothing at all happens does it run the chips' own timers on.
#[derive(Clone, Debug)]
pub struct StatusPin {
    wires: Vec<Wire>,
    /// What joins the wires, unless this is a chip's own pin.
    net: Option<NetId>,
}

impl StatusPin {
    pub(crate) fn new(wire: Wire) -> Self {
        Self {
            wires: vec![wire],
            net: None,
        }
    }

    /// Open-drain outputs wired together on one pull-up: low while any of `pins` is low.
    ///
    /// # Panics
    ///
    /// If there are no pins, or they belong to different simulations.
    #[track_caller]
    pub fn joined(pins: impl IntoIterator<Item = StatusPin>) -> StatusPin {
        let wires = join(pins.into_iter().flat_map(|pin| pin.wires));
        let outputs = wires.iter().map(|wire| (wire.chip, wire.pin));
        let net = Some(wires[0].board.world().add_net(outputs));
        Self { wires, net }
    }

    /// Whether the wire is high. This is not an access.
    pub fn is_driven_high(&self) -> bool {
        self.sample(&mut self.board().world()).0
    }

    /// The level, and the number of edges so far.
    fn sample(&self, world: &mut World) -> (bool, u64) {
        if let Some(net) = self.net {
            let net = &world.nets[net.0];
            return (net.is_high(), net.edges);
        }
        let Wire { chip, pin, .. } = self.wires[0];
        let line = world.chips[chip.index].line(pin);
        (line.is_high(), line.edges)
    }

    fn board(&self) -> &Board {
        &self.wires[0].board
    }

    /// Waits for as many edges as `needed` asks, given whether the pin is high now.
    async fn wait(&self, needed: fn(bool) -> u64) -> Result<(), Error> {
        let board = self.board();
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
        self.board().access(None)??;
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
