//! Names the cells that are in doubt, so that the GUI shows what is really there.
//!
//! It goes through the zones in *rounds*. A round meets each zone once, so it ends whatever is drawn
//! meanwhile, and names no pixel twice.

use backlight_core::Millis;
use embedded_graphics_core::primitives::Rectangle;

use super::marks::Mark;
use super::memory::Memory;
use crate::geometry::axis::{ACROSS, DOWN};
use crate::geometry::block::Block;
use crate::geometry::layout::Layout;

/// The least time from one round to the next, since each area costs a pass through the whole GUI.
const PAUSE: Millis = Millis::new(125);
/// A round that names the whole picture is followed by this many frames without one.
const FRAMES_PER_PICTURE: u32 = 25;
/// Swept cells are named only in one round of so many, so a needle may halt for a second.
const ROUNDS_PER_SWEEP: u8 = 8;
/// They stay lit within this many zones of any that was swept since the last such round.
const NEEDLE_REACH: u16 = 2;

#[derive(Clone, Debug)]
pub(super) struct Leftovers {
    /// The column and row of the zone that the round has come to, or `None` between rounds.
    next: Option<(u16, u16)>,
    /// What is left of the pause.
    pause: Millis,
    /// The pixels that have been named, less the share of each frame since.
    named: u32,
    round: u8,
}

impl Leftovers {
    /// A program that never asks stays in this first round, so it never waits for another.
    pub(super) const NEW: Self = Self {
        next: Some((0, 0)),
        pause: Millis::new(0),
        named: 0,
        round: 0,
    };

    /// Ends a frame that took `elapsed`.
    pub(super) fn finish<const N: usize>(&mut self, elapsed: Millis, layout: &Layout<N>) {
        let pixels = u32::from(layout.across.pixels) * u32::from(layout.down.pixels);
        self.named = self.named.saturating_sub(pixels / FRAMES_PER_PICTURE + 1);
        self.pause = Millis::new(self.pause.get().saturating_sub(elapsed.get()));
        if self.is_paused() && self.named == 0 && self.pause.get() == 0 {
            self.next = Some((0, 0));
        }
    }

    pub(super) fn is_paused(&self) -> bool {
        self.next.is_none()
    }

    /// The area around the leftover cells of the next zones that have some, side by side.
    pub(super) fn take<const N: usize>(&mut self, memory: &mut Memory<N>) -> Option<Rectangle> {
        let (column, row) = self.next.as_mut()?;
        let Layout { across, down, .. } = memory.layout;
        let names_swept = self.round == ROUNDS_PER_SWEEP - 1;
        let mut block = Block::EMPTY;
        while *row < down.zones.into() && memory.marks.has_doubt() {
            let is_found = gather(memory, (*column, *row), names_swept, &mut block);
            *column = column.wrapping_add(1);
            if *column == across.zones.into() {
                (*column, *row) = (0, row.wrapping_add(1));
            }
            if !block.is_empty() && (!is_found || *column == 0) {
                memory.expect_repaint(&block);
                let area = block.area(&memory.layout);
                let pixels = area.size.width.wrapping_mul(area.size.height);
                self.named = self.named.saturating_add(pixels);
                return Some(area);
            }
        }
        if names_swept {
            memory.sweep = Block::EMPTY;
        }
        self.round = self.round.wrapping_add(1) % ROUNDS_PER_SWEEP;
        (self.next, self.pause) = (None, PAUSE);
        None
    }
}

/// Grows `block` to hold the leftover cells of a zone, and says whether there are any.
fn gather<const N: usize>(
    memory: &Memory<N>,
    zone: (u16, u16),
    names_swept: bool,
    block: &mut Block,
) -> bool {
    let held = (memory.sweep).widened(NEEDLE_REACH * ACROSS, NEEDLE_REACH * DOWN);
    let mut is_found = false;
    for row in memory.layout.down.cells_of(zone.1) {
        for column in memory.layout.across.cells_of(zone.0) {
            let is_held = || held.columns.contains(&column) && held.rows.contains(&row);
            let mark = memory.marks.get(memory.peaks.index(column, row));
            if mark == Mark::Erased || (mark == Mark::Swept && names_swept && !is_held()) {
                block.include(column, row);
                is_found = true;
            }
        }
    }
    is_found
}
