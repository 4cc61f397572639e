//! The most that each of our figures may be. bench/README.md says what the figures mean.

/// A budget that is relative to another figure of the same run.
#[derive(Clone, Copy)]
pub struct Percent(pub usize);

// Cycles of a BD9202's `set_all`: 140, 125 and 125 % of what a driver written for speed alone took.
pub const CYCLES_ALL_CHANGED: usize = 1_153;
pub const CYCLES_ONE_CHANGED: usize = 435;
pub const CYCLES_NONE_CHANGED: usize = 355;

// In bytes, beside the buses and pins, 5 % above the figures.
// Cause: the supervisor's `dim_to`, derating, steps from what shows, and forgiveness.
pub const SUPERVISED_TB62771_RAM: usize = 374;
pub const SUPERVISED_PANEL_RAM: usize = 744;
/// Cycles of a poll with nothing due.
pub const IDLE_POLL: usize = 200;

/// In bytes, for each further chip, beside its bus: its own 28 and the 32 that `with_master` documents.
pub const MASTERED_RAM: usize = 60;

/// The flash rows: program, bytes, title. Set a new budget 15 % above the figure, which leaves room
/// for a compiler update. A program that has outgrown that is held 5 % above its figure.
///
/// Where a comment gives a sum, the budget is 15 % above that: the figure of 0.1.0, and the cost of
/// the safeguards that 0.1.0 lacks, such as output checks, `refresh` and exact rounding. That cost
/// is what the program loses when they are taken out.
#[rustfmt::skip]
pub const FLASH: &[(&str, usize, &str)] = &[
    // It misses the aim of 505; the smallest variant that we found takes 572. The driver keeps its
    // pending work as named flags, can retire a channel, and writes from three places to save cycles.
    ("flash_bd9202",                634, "BD9202, write-only `init` and `set_all`"),
    // These two miss the aims of 1347 and 1683.
    // 5 % above the figures: clearing a latch also discharges the boost's output.
    ("flash_bd9202_verified",     2_180, "BD9202, verified, latch cleared by PWMRST"),
    ("flash_bd9202_enable",       2_537, "BD9202, verified, latch cleared by EN"),
    // 5 % above the figure: the driver's struct holds the supervisor's diagnosis and the clock rule.
    ("flash_bd9420",              1_659, "BD9420"),
    ("flash_hybrid",              3_399, "BD9420, hybrid dimming and fades"), // 2236 + 720
    ("flash_tb62771",               966, "TB62771"),                          // 736 + 104
    ("flash_ml4876",                878, "ML4876"),                           // 648 + 116
    ("flash_m62295",                575, "M62295"),                           // 428 + 72
    // 5 % above the figures: `dim_to`, derating, steps from what shows, and forgiveness.
    ("flash_example_supervised",  8_161, "TB62771 example, supervised"),
    ("flash_supervised_panel",   14_201, "A supervised panel of 4"),
    ("flash_zones",               5_433, "Local dimming, RGB565 to duties"),
    ("flash_zones_compensated",  19_090, "Local dimming, with compensation"),
    ("flash_screen",             10_500, "Local dimming behind a GUI"),
    ("flash_screen_compensated", 28_900, "The same, with compensation"),
];

/// Symbols of float routines and of 64-bit division.
pub const SLOW_HELPERS: usize = 0;

/// In bytes, beside the bus.
pub const BD9202_RAM: usize = 32;

/// Of the bytes that changed.
pub const FRAMES: Percent = Percent(100);

/// Cycles and RAM for each chip of a large panel, of the same in a panel of 16. A fixed cost per
/// call only lowers the ratio; a cost that grows with the number of chips raises it.
pub const LARGE_PANEL: Percent = Percent(110);

/// Cycles from an RGB565 picture of 320 x 240 to 8 x 4 duties: one 60 Hz frame at 125 MHz.
pub const PICTURE_TO_LEVELS: usize = 2_000_000;

/// Cycles for each RGB565 pixel.
pub const COMPENSATION: usize = 45;

/// Cycles that a plain `Screen` adds to the cluster's average frame.
pub const CLUSTER_FRAME: usize = 300_000;
/// Cycles of a `finish` in which no cell changed.
pub const IDLE_FINISH: usize = 30_000;
/// Cycles a pixel of `add_rgb565`. SPI at 62.5 MHz takes 32 cycles of an RP2040 for a pixel.
pub const WHOLE_LINES: usize = 31;
/// The same for ranges of 40 pixels, 15 % above the figures.
pub const STACKED_RANGES: usize = 50;
pub const RANGES_IN_TURN: usize = 150;
/// In bytes, of a plain `Screen` for 32 zones.
pub const SCREEN_RAM: usize = 4_096;

/// Cycles for each pixel, and RAM, with ten times the pixels, of the same at 320 x 240.
pub const LARGE_PICTURE: Percent = Percent(100);
