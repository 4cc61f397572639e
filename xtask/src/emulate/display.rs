//! An ST7789, as far as it stores pixels. Its glass lies on its side, 320 wide and 240 high.

use anyhow::{Result, bail, ensure};

use super::board::DisplayPins;
use super::eye::Extent;
use super::mcu::{Run, Traffic};

pub const PIXELS: Extent = Extent {
    across: 320,
    down: 240,
};

// The commands of MIPI DCS.
const SOFT_RESET: u8 = 0x01;
const EXIT_SLEEP: u8 = 0x11;
const NORMAL_MODE: u8 = 0x13;
const EXIT_INVERSION: u8 = 0x20;
const DISPLAY_ON: u8 = 0x29;
const COLUMN_ADDRESS: u8 = 0x2A;
const PAGE_ADDRESS: u8 = 0x2B;
const WRITE_MEMORY: u8 = 0x2C;
const ADDRESS_MODE: u8 = 0x36;
const PIXEL_FORMAT: u8 = 0x3A;

/// The only commands and arguments that set it up: for RGB565, and turned by a quarter.
const SET_UP: [(u8, &[u8]); 7] = [
    (SOFT_RESET, &[]),
    (EXIT_SLEEP, &[]),
    (ADDRESS_MODE, &[0x60]),
    (EXIT_INVERSION, &[]),
    (PIXEL_FORMAT, &[0x55]),
    (NORMAL_MODE, &[]),
    (DISPLAY_ON, &[]),
];
/// Its memory holds anything at first.
const MAGENTA: u16 = 0xF81F;

/// The first and the last of the columns or pages that are written.
#[derive(Clone, Copy, Default)]
struct Span {
    first: usize,
    last: usize,
}

pub struct Display {
    pub pins: DisplayPins,
    pixels: Vec<u16>,
    /// Every command but those that draw, with its arguments.
    set_up: Vec<(u8, Vec<u8>)>,
    command: u8,
    arguments: Vec<u8>,
    columns: Span,
    pages: Span,
    written: usize,
}

impl Display {
    pub fn new(pins: DisplayPins) -> Self {
        Self {
            pins,
            pixels: vec![MAGENTA; PIXELS.across * PIXELS.down],
            set_up: Vec::new(),
            command: 0,
            arguments: Vec::new(),
            columns: Span::default(),
            pages: Span::default(),
            written: 0,
        }
    }

    /// What it shows, in reading order.
    pub fn picture(&self) -> Result<&[u16]> {
        let set_up = self.set_up.iter();
        let set_up = set_up.map(|(command, arguments)| (*command, &arguments[..]));
        ensure!(
            set_up.eq(SET_UP),
            "the display was set up with {:02X?}",
            self.set_up
        );
        Ok(&self.pixels)
    }

    pub fn hear(&mut self, Traffic { runs, setting }: Traffic) -> Result<()> {
        ensure!(
            setting.gpios == [self.pins.clock, self.pins.data]
                && (setting.bits, setting.mode) == (8, 0),
            "the display's SPI has {setting:?}"
        );
        for run in runs {
            match run {
                Run::Command(command) => self.begin(command),
                Run::Data(bytes) => bytes.into_iter().try_for_each(|byte| self.take(byte))?,
            }
        }
        Ok(())
    }

    fn begin(&mut self, command: u8) {
        (self.command, self.written) = (command, 0);
        self.arguments.clear();
        if !self.is_drawing() {
            self.set_up.push((command, Vec::new()));
        }
    }

    fn is_drawing(&self) -> bool {
        matches!(self.command, COLUMN_ADDRESS | PAGE_ADDRESS | WRITE_MEMORY)
    }

    fn take(&mut self, byte: u8) -> Result<()> {
        if !self.is_drawing() {
            let Some((_, arguments)) = self.set_up.last_mut() else {
                bail!("the display is sent data before any command");
            };
            arguments.push(byte);
            return Ok(());
        }
        self.arguments.push(byte);
        match (self.command, &self.arguments[..]) {
            (COLUMN_ADDRESS, &[a, b, c, d]) => self.columns = Span::new([a, b], [c, d]),
            (PAGE_ADDRESS, &[a, b, c, d]) => self.pages = Span::new([a, b], [c, d]),
            (WRITE_MEMORY, &[high, low]) => self.store(u16::from_be_bytes([high, low]))?,
            _ => return Ok(()),
        }
        self.arguments.clear();
        Ok(())
    }

    fn store(&mut self, pixel: u16) -> Result<()> {
        let Self { columns, pages, .. } = *self;
        ensure!(
            columns.fits(PIXELS.across) && pages.fits(PIXELS.down),
            "the display's window is not on the glass"
        );
        let width = columns.last - columns.first + 1;
        let x = columns.first + self.written % width;
        let y = pages.first + self.written / width;
        ensure!(y <= pages.last, "more pixels come than the window holds");
        self.pixels[y * PIXELS.across + x] = pixel;
        self.written += 1;
        Ok(())
    }
}

impl Span {
    fn new(first: [u8; 2], last: [u8; 2]) -> Self {
        let [first, last] = [first, last].map(|bytes| u16::from_be_bytes(bytes).into());
        Self { first, last }
    }

    fn fits(self, count: usize) -> bool {
        self.first <= self.last && self.last < count
    }
}
