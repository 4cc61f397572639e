//! Puts a `Screen` between Slint and the display. The same calls serve with and without compensation.

use core::ops::Range;

use backlight_zones::{ByteOrder, Config, Grid, Instant, Map, Mode, Screen};
use backlight_zones::{Point, Rectangle, Size};
use slint::platform::software_renderer::{
    LineBufferProvider, MinimalSoftwareWindow, RepaintBufferType, Rgb565Pixel,
};

use crate::board::Board;

pub const SIZE: Size = Size::new(320, 240);
pub const CONFIG: Config = Config::new(SIZE, Grid::new(8, 4));
const EVERYTHING: Rectangle = Rectangle::new(Point::zero(), SIZE);

/// `M` is `Plain` or `Compensated<32>`.
pub struct Dimming<M> {
    pub screen: Screen<32, M>,
    pub board: Board,
}

impl<M: Mode<32>> Dimming<M> {
    /// Shows what has changed, and sets the light for it. Call it in every frame, even if nothing
    /// has: the light falls gently, and the supervisor needs its polls.
    pub fn show_frame(&mut self, window: &MinimalSoftwareWindow, now: Instant) {
        window.draw_if_needed(|renderer| {
            renderer.render_by_line(self.lines(EVERYTHING));
        });
        self.board.light.poll(now); // Moves any fade on, so that the duties suit its new level.
        self.screen.set_master(self.board.light.shown());
        let levels = self.screen.finish(now);
        let duties = levels.to_panel(Map::ROWS).expect("a chip for each row");
        // Only with compensation: these pixels were made for another light.
        while let Some(area) = self.screen.next_stale() {
            self.repaint(window, area);
        }
        self.board.light.chip_mut().set_all(&duties);
        self.board.light.poll(now); // Sends them after the pixels, so that nothing flashes.
    }

    /// Gives back the light of things that have gone. Call it straight after `show_frame`, before
    /// anything changes the UI, or skip it in a frame that has no time left.
    pub fn repaint_leftovers(&mut self, window: &MinimalSoftwareWindow) {
        while let Some(area) = self.screen.next_leftover() {
            self.repaint(window, area);
        }
    }

    /// Slint has no call that marks an area dirty. But a change of buffer type makes it offer every
    /// line again, and `Lines` skips the rest. So no change to the UI may be waiting to be drawn.
    fn repaint(&mut self, window: &MinimalSoftwareWindow, area: Rectangle) {
        window.request_redraw();
        window.draw_if_needed(|renderer| {
            renderer.set_repaint_buffer_type(RepaintBufferType::NewBuffer);
            renderer.set_repaint_buffer_type(RepaintBufferType::ReusedBuffer);
            renderer.render_by_line(self.lines(area));
        });
    }

    fn lines(&mut self, area: Rectangle) -> Lines<'_, M> {
        Lines { to: self, area }
    }
}

/// Takes Slint's lines, as far as they lie in `area`, through the screen to the display.
struct Lines<'a, M> {
    to: &'a mut Dimming<M>,
    area: Rectangle,
}

impl<M: Mode<32>> LineBufferProvider for Lines<'_, M> {
    type TargetPixel = Rgb565Pixel;

    fn process_line(
        &mut self,
        y: usize,
        xs: Range<usize>,
        render: impl FnOnce(&mut [Rgb565Pixel]),
    ) {
        let start = Point::new(xs.start as i32, y as i32);
        let offered = Rectangle::new(start, Size::new(xs.len() as u32, 1));
        let wanted = offered.intersection(&self.area);
        if wanted.is_zero_sized() {
            return;
        }
        let mut line = [Rgb565Pixel(0); SIZE.width as usize];
        render(&mut line[xs]);

        let pixels = &mut line[wanted.top_left.x as usize..][..wanted.size.width as usize];
        let pixels: &mut [u16] = bytemuck::cast_slice_mut(pixels);
        // With compensation this rewrites the pixels, so it comes before they are sent.
        let Dimming { screen, board } = self.to;
        let added = screen.add_rgb565(wanted, pixels, ByteOrder::LittleEndian);
        added.expect("the window is as large as the screen");
        board.send_line(wanted.top_left, pixels);
    }
}
