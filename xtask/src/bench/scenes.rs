//! The calls that a BD9202 driver is put through.

use bd9202::{Brightness, Duty, Fade, Millis};

use super::emulator::Request;

/// One chip's duties, each 0 to [`FULL`].
pub type Duties = [u16; 8];

pub const FULL: u16 = 1024;
pub const DARK: Duties = [0; 8];

/// The commands of bench/src/timed.rs.
#[derive(Clone, Copy, Debug)]
pub enum Command {
    Init,
    /// Every chip gets the same duties.
    SetAll(Duties),
    Retry,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub command: Command,
    failing_frame: Option<usize>,
}

impl Call {
    const INIT: Self = Self::new(Command::Init);

    const fn new(command: Command) -> Self {
        Self {
            command,
            failing_frame: None,
        }
    }

    const fn set_all(duties: Duties) -> Self {
        Self::new(Command::SetAll(duties))
    }

    const fn failing_at(mut self, frame: usize) -> Self {
        self.failing_frame = Some(frame);
        self
    }

    pub fn request(&self, chips: usize) -> Request {
        let words = match self.command {
            Command::Init => vec![0],
            Command::SetAll(duties) => [vec![1], duties.repeat(chips)].concat(),
            Command::Retry => vec![2],
        };
        Request {
            words,
            failing_frame: self.failing_frame,
        }
    }
}

pub fn after_init(updates: impl IntoIterator<Item = Duties>) -> Vec<Call> {
    let updates = updates.into_iter().map(Call::set_all);
    [Call::INIT].into_iter().chain(updates).collect()
}

/// Ends with the three timed updates: both bytes of every channel change, half of them upwards;
/// both bytes of LED4 change; nothing changes.
pub fn timing() -> Vec<Call> {
    let before = [100, 900, 200, 800, 300, 700, 400, 600];
    let all = [900, 100, 800, 200, 700, 300, 600, 400];
    let mut one = all;
    one[3] = 555;
    after_init([before, all, one, one])
}

/// All channels from dark to full in a second, in steps of 10 ms that look even.
pub fn fade() -> Vec<Call> {
    let fade = Fade::new(Brightness::OFF, Brightness::FULL, Millis::new(1_000));
    after_init((1..=100).map(|step| [Duty::from(fade.at(Millis::new(10 * step))).get(); 8]))
}

/// A spot moves from LED1 to LED8 over a dim ground, a tenth of a channel at a time.
pub fn highlight() -> Vec<Call> {
    const GROUND: u16 = 64;
    after_init((0..=70_u16).map(|spot| {
        [0, 10, 20, 30, 40, 50, 60, 70]
            .map(|place| FULL - (FULL - GROUND) / 10 * spot.abs_diff(place).min(10))
    }))
}

/// Every channel goes from each duty at the edge of a byte to each other one.
pub fn edges() -> Vec<Call> {
    const EDGES: [u16; 9] = [0, 1, 255, 256, 511, 512, 768, 1023, FULL];
    let spread = |first: usize| std::array::from_fn(|led| EDGES[(first + led) % EDGES.len()]);
    let indices = 0..EDGES.len();
    after_init(indices.clone().flat_map(|from| {
        indices
            .clone()
            .flat_map(move |to| [spread(from), spread(to)])
    }))
}

/// Each frame of `init` fails in turn, then each of an update, then each of the rewrite.
pub fn failures() -> Vec<Call> {
    let before = Call::set_all([0x1F0, 0x310, FULL, 0x010, 0x2F0, 0x110, 0x3F0, 0x0F0]);
    let cut = Call::set_all([0x310, 0x1F0, 0x010, FULL, 0x110, 0x2F0, 0x000, 0x300]);
    let next = Call::set_all([0x2F0, 0x200, 0x1F0, 0x200, 0x1FF, 0x100, 0x2FF, 0x2F0]);
    let retry = Call::new(Command::Retry);
    let mut calls = Vec::new();
    for frame in 0..3 {
        calls.extend([Call::INIT.failing_at(frame), before]);
    }
    for frame in 0..17 {
        calls.extend([before, cut.failing_at(frame), retry]);
        calls.extend([before, cut.failing_at(frame), next]);
    }
    for frame in 0..19 {
        calls.extend([before, cut.failing_at(0), next.failing_at(frame), retry]);
    }
    calls
}
