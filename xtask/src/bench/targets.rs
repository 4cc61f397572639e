//! The targets, and the figures that are held short of them.

/// A figure that is accepted although it misses its target. The table marks it as short, and the
/// job fails if it grows. docs/footprint.md gives the cause of each.
pub const HELD: &[(Target, usize)] = &[
    (Target::FlashVerified, 1_160),
    (Target::FlashVerifiedWithEnable, 1_416),
    (Target::FlashBd9420, 988),
    (Target::CyclesAllChanged, 1_149),
];

pub const PERCENT_OF_CAREFUL: usize = 125;
pub const VERIFIED_FLASH: usize = 1024;
pub const GPIO_CRATE_FLASH: usize = 768;
pub const RAM: usize = 24;
pub const PANEL_SPREAD_PERCENT: usize = 10;

/// A row that can fail the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    FlashAgainstCareful,
    FlashAgainstLp586x,
    FlashVerified,
    FlashVerifiedWithEnable,
    FlashTb62771,
    FlashBd9420,
    FlashMl4876,
    FlashM62295,
    NoSlowHelpers,
    Ram,
    CyclesAllChanged,
    CyclesOneChanged,
    CyclesNoneChanged,
    FramesFade,
    FramesHighlight,
    FramesEdges,
    PanelCyclesAllChanged,
    PanelCyclesNoneChanged,
    PanelRam,
}
