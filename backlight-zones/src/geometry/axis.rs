//! Zones, nodes and cells along one direction of the picture.
//!
//! The *nodes* are the places at which the light is worked out. They run evenly from the centre of
//! the first zone to that of the last. A *cell* holds the pixels between two nodes, and there is
//! one more cell in each margin.
//!
//! ```text
//! zones  |       0       |       1       |
//! nodes          0   1   2   3   4
//! cells  |   0   | 1 | 2 | 3 | 4 |   5   |
//! ```
//!
//! Zones fit 8 bits and pixels 16, so nothing that is marked as wrapping here can wrap unless its
//! comment says so.

use core::iter::successors;
use core::ops::Range;

/// The cells to a zone, across. Each costs time on every line.
pub(crate) const ACROSS: u16 = 4;
/// The cells to a zone, down. More cells save more power, and these cost no time per pixel.
pub(crate) const DOWN: u16 = 8;

/// One direction of the picture, with `PITCH` nodes from one zone's centre to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axis<const PITCH: u16> {
    pub(crate) zones: u8,
    pub(crate) pixels: u16,
}

impl<const PITCH: u16> Axis<PITCH> {
    pub(crate) fn centre(zone: u16) -> u16 {
        zone.wrapping_mul(PITCH)
    }

    pub(crate) fn zone_of(cell: u16) -> u16 {
        cell.wrapping_add(PITCH / 2 - 1) / PITCH
    }

    /// The cells of `zone`.
    pub(crate) fn cells_of(self, zone: u16) -> Range<u16> {
        let end = Self::centre(zone).wrapping_add(PITCH / 2 + 1);
        end.saturating_sub(PITCH)..end.min(self.cells())
    }

    pub(crate) const fn nodes(self) -> u16 {
        self.zones.saturating_sub(1) as u16 * PITCH + 1
    }

    pub(crate) const fn cells(self) -> u16 {
        self.nodes().wrapping_add(1)
    }

    /// The nodes that lie `offset` from the nearest centre.
    pub(crate) fn nodes_at(self, offset: u16) -> impl Iterator<Item = u16> {
        // Each is the mirror image of the last, in the next border or centre.
        let next = |&node: &u16| match node % PITCH {
            past if past < PITCH / 2 => node.checked_add(PITCH - 2 * past),
            past => node.checked_add(2 * (PITCH - past)),
        };
        successors(Some(offset), next).take_while(move |&node| node < self.nodes())
    }

    /// The zones whose centres lie less than `reach` from `node`.
    pub(crate) fn zones_near(self, node: u16, reach: u16) -> Range<u16> {
        let first = node.wrapping_add(PITCH).saturating_sub(reach) / PITCH;
        let end = node.wrapping_add(reach).wrapping_add(PITCH - 1) / PITCH;
        first..end.min(self.zones.into())
    }

    /// The nodes `span` cells before the end of `cell`, and at its end. A margin has only one.
    pub(crate) fn nodes_around(self, cell: u16, span: u16) -> (u16, u16) {
        (
            cell.saturating_sub(span),
            cell.min(self.nodes().wrapping_sub(1)),
        )
    }

    /// The nodes of the cells that hold `pixels`, of which there is at least one.
    pub(crate) fn nodes_over(self, pixels: &Range<u16>) -> Range<u16> {
        let (first, _) = self.nodes_around(self.cell_of(pixels.start), 1);
        let (_, last) = self.nodes_around(self.cell_of(pixels.end.wrapping_sub(1)), 1);
        first..last.wrapping_add(1)
    }

    /// The cell that holds the centre of `pixel`.
    pub(crate) fn cell_of(self, pixel: u16) -> u16 {
        let from_edge = quotient(self.ticks_to(pixel), self.ticks_per_cell());
        let cell = from_edge.saturating_sub(u32::from(PITCH / 2 - 1));
        (cell as u16).min(self.nodes())
    }

    /// The first pixel after `cell`.
    pub(crate) const fn end_of(self, cell: u16) -> u16 {
        if cell >= self.nodes() {
            return self.pixels;
        }
        // Counts the pixels whose centres lie before the node.
        let rounded = self
            .ticks_to_node(cell)
            .wrapping_add(self.ticks_per_pixel() / 2)
            .wrapping_sub(1);
        quotient(rounded, self.ticks_per_pixel()) as u16
    }

    /// The first pixel of `cell`.
    pub(crate) const fn start_of(self, cell: u16) -> u16 {
        match cell.checked_sub(1) {
            Some(before) => self.end_of(before),
            None => 0,
        }
    }

    /// Whether `cell` has no pixel, which can happen in a zone of fewer than `PITCH`.
    pub(crate) const fn is_empty(self, cell: u16) -> bool {
        self.start_of(cell) == self.end_of(cell)
    }

    /// The length of a zone, rounded down.
    pub(crate) fn pixels_per_zone(self) -> u16 {
        self.pixels.checked_div(self.zones.into()).unwrap_or(0)
    }

    /// Measures places within stretches of `span` cells, with the one division that this takes.
    pub(crate) const fn ruler(self, span: u16) -> Ruler<PITCH> {
        let ticks = self.ticks_per_cell().wrapping_mul(span as u32);
        Ruler {
            axis: self,
            per_tick: quotient(u32::MAX, ticks),
        }
    }

    // A tick is the length of which both a cell and half a pixel are whole multiples.

    const fn ticks_per_cell(self) -> u32 {
        2 * self.pixels as u32
    }

    const fn ticks_per_pixel(self) -> u32 {
        2 * PITCH as u32 * self.zones as u32
    }

    const fn ticks_to_node(self, node: u16) -> u32 {
        (node as u32 + PITCH as u32 / 2).wrapping_mul(self.ticks_per_cell())
    }

    /// From the picture's edge to the centre of `pixel`.
    fn ticks_to(self, pixel: u16) -> u32 {
        (2 * u32::from(pixel) + 1).wrapping_mul(self.ticks_per_pixel() / 2)
    }
}

/// A checked `Config` leaves no divisor zero.
const fn quotient(dividend: u32, divisor: u32) -> u32 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}

impl Axis<ACROSS> {
    /// A zone's index in reading order.
    pub(crate) fn index(self, column: u16, row: u16) -> usize {
        usize::from(row) * usize::from(self.zones) + usize::from(column)
    }
}

/// Gives lengths as shares of a stretch between two nodes, rounded down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ruler<const PITCH: u16> {
    axis: Axis<PITCH>,
    /// A tick, in units of 2⁻³² of a stretch.
    per_tick: u32,
}

impl<const PITCH: u16> Ruler<PITCH> {
    /// How far past `node` the centre of `pixel` lies, in 65536ths. It wraps in a margin, whose
    /// light is even.
    pub(crate) fn place(self, pixel: u16, node: u16) -> u16 {
        let ticks = self
            .axis
            .ticks_to(pixel)
            .wrapping_sub(self.axis.ticks_to_node(node));
        (ticks.wrapping_mul(self.per_tick) >> 16) as u16
    }

    /// The length of a pixel, in units of 2⁻³². It wraps only if no stretch has a second pixel.
    pub(crate) fn pixel(self) -> u32 {
        self.axis.ticks_per_pixel().wrapping_mul(self.per_tick)
    }
}
