//! Gives a `Screen` the RGB565 pixels that LVGL 9.5 flushes. Copy this file into your firmware.

use backlight_zones::{ByteOrder, Error, Mode, Point, Rectangle, Screen, Size};

/// One call of LVGL's flush callback.
pub struct Flush<'a> {
    /// `Rectangle::with_corners` of the callback's area, whose `x2` and `y2` are inclusive.
    pub area: Rectangle,
    /// What you gave `lv_display_set_offset`, or zero. LVGL has added it to the area.
    pub offset: Point,
    /// In partial mode the buffer holds only the area. In direct and full mode it holds the screen.
    pub is_partial: bool,
    /// The callback's `px_map`. Its length is the `data_size` of `lv_display_get_buf_active`.
    pub buffer: &'a mut [u8],
    /// That buffer's `header.stride`, read in each call: the bytes from one row to the next.
    pub stride: usize,
    /// `BigEndian` with either `LV_COLOR_FORMAT_RGB565_SWAPPED` or `LV_COLOR_16_SWAP`.
    pub order: ByteOrder,
}

impl Flush<'_> {
    /// With compensation this rewrites the area's pixels, so call it before you send them.
    pub fn add_to<const N: usize>(self, screen: &mut Screen<N, impl Mode<N>>) -> Result<(), Error> {
        let area = Rectangle::new(self.area.top_left - self.offset, self.area.size);
        let origin = match self.is_partial {
            true => area.top_left,
            false => Point::zero(),
        };
        for y in area.rows() {
            let start = Point::new(area.top_left.x, y);
            let place = start - origin;
            let (Ok(across), Ok(down)) = (usize::try_from(place.x), usize::try_from(place.y))
            else {
                return Err(Error::OutsidePicture);
            };
            let first = down * self.stride + 2 * across;
            let bytes = first..first + 2 * area.size.width as usize;
            let pixels = self.buffer.get_mut(bytes).ok_or(Error::PixelCount)?;
            let row = Rectangle::new(start, Size::new(area.size.width, 1));
            screen.add_rgb565(row, pixels, self.order)?;
        }
        Ok(())
    }
}
