//! An ILI9341 of 240 x 320 on SPI, as far as it stores pixels, under the real mipidsi.

use std::cell::{Ref, RefCell};
use std::convert::Infallible;
use std::rc::Rc;

use backlight_sim::Sim;
use embedded_graphics::pixelcolor::{Rgb565, raw::RawU16};
use embedded_graphics::prelude::*;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};
use mipidsi::interface::SpiInterface;
use mipidsi::models::ILI9341Rgb565;
use mipidsi::options::{Orientation, Rotation};
use mipidsi::{Builder, NoResetPin};

pub const GLASS: Size = Size::new(240, 320);

// The commands of MIPI DCS, and the bits of its address mode.
const COLUMN_ADDRESS: u8 = 0x2A;
const PAGE_ADDRESS: u8 = 0x2B;
const WRITE_MEMORY: u8 = 0x2C;
const ADDRESS_MODE: u8 = 0x36;
const BOTTOM_TO_TOP: u8 = 0x80;
const RIGHT_TO_LEFT: u8 = 0x40;
const EXCHANGED: u8 = 0x20;

pub type Display<'a> = mipidsi::Display<SpiInterface<'a, Lcd, Lcd>, ILI9341Rgb565, NoResetPin>;

/// It is both the SPI device and the D/C pin.
#[derive(Clone, Default)]
pub struct Lcd(Rc<RefCell<State>>);

#[derive(Default)]
pub struct State {
    /// Line by line from the top of the glass, however the picture is turned.
    pub pixels: Vec<Rgb565>,
    pub bytes: usize,
    is_data: bool,
    command: u8,
    arguments: Vec<u8>,
    mode: u8,
    /// The first and the last.
    columns: [u32; 2],
    pages: [u32; 2],
    written: u32,
}

impl Lcd {
    pub fn display<'a>(&self, rotation: Rotation, buffer: &'a mut [u8]) -> Display<'a> {
        // Memory holds anything at first.
        self.0.borrow_mut().pixels = vec![Rgb565::MAGENTA; (GLASS.width * GLASS.height) as usize];
        let interface = SpiInterface::new(self.clone(), self.clone(), buffer);
        Builder::new(ILI9341Rgb565, interface)
            .orientation(Orientation::new().rotate(rotation))
            .init(&mut Sim::new().delay())
            .unwrap()
    }

    pub fn state(&self) -> Ref<'_, State> {
        self.0.borrow()
    }
}

impl State {
    fn take(&mut self, byte: u8) {
        self.bytes += 1;
        if !self.is_data {
            (self.command, self.written) = (byte, 0);
            return self.arguments.clear();
        }
        self.arguments.push(byte);
        let word = |high, low| u16::from_be_bytes([high, low]);
        match (self.command, &self.arguments[..]) {
            (ADDRESS_MODE, &[mode]) => self.mode = mode,
            (COLUMN_ADDRESS, &[a, b, c, d]) => {
                self.columns = [word(a, b).into(), word(c, d).into()]
            }
            (PAGE_ADDRESS, &[a, b, c, d]) => self.pages = [word(a, b).into(), word(c, d).into()],
            (WRITE_MEMORY, &[high, low]) => self.store(RawU16::new(word(high, low)).into()),
            _ => return,
        }
        self.arguments.clear();
    }

    fn store(&mut self, color: Rgb565) {
        let width = self.columns[1] - self.columns[0] + 1;
        let column = self.columns[0] + self.written % width;
        let page = self.pages[0] + self.written / width;
        assert!(page <= self.pages[1], "more pixels than the window holds");
        self.written += 1;

        let is = |bit| self.mode & bit != 0;
        let (x, y) = if is(EXCHANGED) {
            (page, column)
        } else {
            (column, page)
        };
        let x = if is(RIGHT_TO_LEFT) {
            GLASS.width - 1 - x
        } else {
            x
        };
        let y = if is(BOTTOM_TO_TOP) {
            GLASS.height - 1 - y
        } else {
            y
        };
        self.pixels[(y * GLASS.width + x) as usize] = color;
    }
}

impl spi::ErrorType for Lcd {
    type Error = Infallible;
}

impl SpiDevice for Lcd {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let mut state = self.0.borrow_mut();
        for operation in operations {
            let Operation::Write(bytes) = operation else {
                panic!("the display is only written to");
            };
            bytes.iter().for_each(|&byte| state.take(byte));
        }
        Ok(())
    }
}

impl digital::ErrorType for Lcd {
    type Error = Infallible;
}

impl OutputPin for Lcd {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().is_data = false;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().is_data = true;
        Ok(())
    }
}
