//! The most that each of our figures may be. bench/README.md says what the figures mean.
//!
//! Each budget has its reason beside it. A *guard* has no limit behind it: it catches growth that nobody
//! has noticed, and lies up to 5 % above its figure, so that a compiler update need not fail the job.

/// A budget that is relative to another figure of the same run.
#[derive(Clone, Copy)]
pub struct Percent(pub usize);

// Guards on the cycles of a BD9202's `set_all`, which local dimming pays for each chip in each frame.
pub const CYCLES_ALL_CHANGED: usize = 1_230;
pub const CYCLES_ONE_CHANGED: usize = 465;
pub const CYCLES_NONE_CHANGED: usize = 320;

// Guards on a supervisor's bytes, beside the buses and pins. A product keeps them for as long as it runs.
pub const SUPERVISED_TB62771_RAM: usize = 374;
pub const SUPERVISED_PANEL_RAM: usize = 744;
/// Cycles of a poll with nothing due, which a main loop pays on every turn: under 2 µs at 125 MHz.
pub const IDLE_POLL: usize = 200;

/// In bytes, for each further chip, beside its bus: its own 28 and the 32 that `with_master` documents.
pub const MASTERED_RAM: usize = 60;

/// Program, bytes, title.
pub type FlashRow = (&'static str, usize, &'static str);

/// Guards. A driver alone has about 2 % of room, since it is what the smallest microcontrollers link.
#[rustfmt::skip]
pub const FLASH: &[FlashRow] = &[
    ("flash_bd9202",                645, "BD9202, write-only `init` and `set_all`"),
    ("flash_bd9202_verified",     2_135, "BD9202, verified, latch cleared by PWMRST"),
    ("flash_bd9202_enable",       2_740, "BD9202, verified, latch cleared by EN"),
    ("flash_bd9420",              1_970, "BD9420"),
    ("flash_hybrid",              4_060, "BD9420, hybrid dimming and fades"),
    ("flash_tb62771",             1_080, "TB62771"),
    ("flash_ml4876",                900, "ML4876"),
    ("flash_m62295",                735, "M62295"),
    ("flash_example_supervised",  9_010, "TB62771 example, supervised"),
    ("flash_supervised_panel",   15_730, "A supervised panel of 4"),
    ("flash_zones",               5_433, "Local dimming, RGB565 to duties"),
    ("flash_zones_compensated",  18_460, "Local dimming, with compensation"),
    ("flash_screen",             11_070, "Local dimming behind a GUI"),
    ("flash_screen_compensated", 27_430, "The same, with compensation"),
];

/// Guards on the drivers' programs again, with pins, PWMs and DACs that cannot fail.
#[rustfmt::skip]
pub const INFALLIBLE_FLASH: &[FlashRow] = &[
    ("flash_bd9202_verified",     2_120, "BD9202, PWMRST, infallible"),
    ("flash_bd9202_enable",       2_520, "BD9202, EN, infallible"),
    ("flash_bd9420",              1_520, "BD9420, infallible"),
    ("flash_hybrid",              3_330, "BD9420, hybrid, infallible"),
    ("flash_tb62771",               920, "TB62771, infallible"),
    ("flash_ml4876",                785, "ML4876, infallible"),
    ("flash_m62295",                635, "M62295, infallible"),
    ("flash_example_supervised",  8_710, "TB62771 example, infallible"),
    ("flash_supervised_panel",   15_660, "A supervised panel of 4, infallible"),
];

/// Symbols of float routines and of 64-bit division, which are large and slow on a Cortex-M0+.
pub const SLOW_HELPERS: usize = 0;

/// In bytes, beside the bus: room for the register shadow, and for recovery in plain fields.
pub const BD9202_RAM: usize = 32;

/// Of the bytes that changed. A frame carries one byte, and no other needs sending.
pub const FRAMES: Percent = Percent(100);

/// Cycles and RAM for each chip of a large panel, of the same in a panel of 16. A fixed cost per
/// call only lowers the ratio; a cost that grows with the number of chips raises it.
pub const LARGE_PANEL: Percent = Percent(110);

/// Cycles from an RGB565 picture of 320 x 240 to 8 x 4 duties: one 60 Hz frame at 125 MHz.
pub const PICTURE_TO_LEVELS: usize = 2_000_000;

/// A guard on the cycles for each RGB565 pixel, which compensation pays for every pixel that is drawn.
pub const COMPENSATION: usize = 48;

/// Cycles that a plain `Screen` adds to the cluster's average frame: 15 % of one at 60 Hz and 125 MHz.
pub const CLUSTER_FRAME: usize = 300_000;
/// Cycles of a `finish` in which no cell changed: a tenth of that.
pub const IDLE_FINISH: usize = 30_000;
/// Cycles a pixel of `add_rgb565`. SPI at 62.5 MHz takes 32 cycles of an RP2040 for a pixel.
pub const WHOLE_LINES: usize = 31;
// Guards on the same for ranges of 40 pixels, which are slower than that bus.
pub const STACKED_RANGES: usize = 47;
pub const RANGES_IN_TURN: usize = 113;
/// In bytes, of a plain `Screen` for 32 zones: 4 kB, so that it suits a small microcontroller.
pub const SCREEN_RAM: usize = 4_096;

/// Cycles for each pixel, and RAM, with ten times the pixels, of the same at 320 x 240.
/// Neither may grow with the picture.
pub const LARGE_PICTURE: Percent = Percent(100);
