//! Keeps the light and the pixels that are opened for it in step.
//!
//! The pixels change first, so for a moment they have the old light. Where the light rises they are
//! then too dark, which is no flash. Where it falls they are too bright, so it falls only as far in
//! one frame as they can hide.

use core::array::from_fn;
use core::mem::take;

use backlight_core::Brightness;
use backlight_core::internal::scale;

use super::memory::Memory;
use super::stale::Stale;
use crate::compensation::Compensation;
use crate::geometry::layout::Layout;
use crate::light::optics::{Node, Optics};
use crate::light::solver::raise;
use crate::light::spread::Spread;
use crate::light::tolerance::{Tolerance, remembering};
use crate::light::zones::{Rounded, Zones};

/// How much too bright a fall may make a pixel. The steps of RGB565 add up to as much again.
const FLASH: Tolerance = Tolerance::tenths(25);
/// How far a zone may lie below the light that its pixels are opened for. Without it, every small
/// change of the master level would have the whole picture sent again.
const SLACK: Tolerance = Tolerance::tenths(10);

/// What a [`Screen`](crate::Screen) does to the pixels: [`Plain`] or [`Compensated`].
///
/// It is a type so that a plain screen pays for no tables. This trait is sealed.
pub trait Mode<const N: usize>: sealed::Opening<N> {}

mod sealed {
    use super::Compensated;

    pub trait Opening<const N: usize> {
        fn compensated(&self) -> Option<&Compensated<N>> {
            None
        }

        fn compensated_mut(&mut self) -> Option<&mut Compensated<N>> {
            None
        }
    }
}

/// No pixel is changed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Plain;

impl<const N: usize> Mode<N> for Plain {}

impl<const N: usize> sealed::Opening<N> for Plain {}

/// Pixels are opened for their light; see
/// [`Screen::with_compensation`](crate::Screen::with_compensation).
#[derive(Clone, Debug)]
pub struct Compensated<const N: usize> {
    /// The light of each zone that the pixels are opened for. No zone has more.
    opened_for: [Brightness; N],
    pub(super) compensation: Compensation<N>,
    pub(super) stale: Stale<N>,
    /// Whether the light moved in the last frame, and so may be able to fall further.
    is_moving: bool,
    has_lost_pixels: bool,
}

impl<const N: usize> Mode<N> for Compensated<N> {}

impl<const N: usize> sealed::Opening<N> for Compensated<N> {
    fn compensated(&self) -> Option<&Self> {
        Some(self)
    }

    fn compensated_mut(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}

impl<const N: usize> Compensated<N> {
    pub(super) const fn new(layout: Layout<N>, spread: &Spread) -> Self {
        Self {
            opened_for: [Brightness::FULL; N],
            stale: Stale::new(&layout),
            compensation: Compensation::new(layout, spread),
            is_moving: true,
            has_lost_pixels: false,
        }
    }

    pub(super) fn is_settled(&self) -> bool {
        !self.is_moving && !self.has_lost_pixels
    }

    /// Has the next frame send everything again. Were it this one, a display that keeps failing
    /// would never let the repaint end.
    pub(super) fn lose_pixels(&mut self) {
        self.has_lost_pixels = true;
    }

    /// Moves `zones` towards the light that they want, and has the pixels follow.
    pub(super) fn show(&mut self, zones: &mut Zones<N>, memory: &Memory<N>) {
        let before = zones.light(Rounded::Down);
        zones.show(&without_flash(zones, memory, &before));
        self.is_moving = zones.light(Rounded::Down) != before;

        if self.follow(&zones.light(Rounded::Up)) {
            let optics = Optics::new(&memory.layout, &zones.config.spread);
            let mark = |node| mark_around(&mut self.stale, memory, node);
            self.compensation.relight(optics, &self.opened_for, mark);
        }
        if take(&mut self.has_lost_pixels) {
            for row in 0..memory.layout.down.nodes() {
                for column in 0..memory.layout.across.nodes() {
                    mark_around(&mut self.stale, memory, Node { column, row });
                }
            }
        }
    }

    /// Opens the pixels for `light` where it has left the slack, and says whether it has anywhere.
    fn follow(&mut self, light: &[Brightness; N]) -> bool {
        let before = self.opened_for;
        for (opened_for, &light) in self.opened_for.iter_mut().zip(light) {
            if light > *opened_for {
                // With room for a light that goes on creeping up.
                *opened_for = light.max(SLACK.above(*opened_for));
            } else if light < *opened_for && light < SLACK.below(*opened_for) {
                *opened_for = light;
            }
        }
        self.opened_for != before
    }
}

/// The light that the zones want, raised towards that of `before` wherever a pixel would flash.
///
/// Under a low master level even one step can be too much, and a zone then stays where it is.
fn without_flash<const N: usize>(
    zones: &Zones<N>,
    memory: &Memory<N>,
    before: &[Brightness; N],
) -> [Brightness; N] {
    let mut light = zones.wanted();
    let limits = from_fn(|zone| light[zone].max(before[zone]));
    let optics = Optics::new(&memory.layout, &zones.config.spread);
    let mut share_to_keep = remembering(|code| FLASH.share_to_keep(code));
    raise(optics, &memory.peaks, &mut light, &limits, |node, code| {
        if code == 0 {
            return 0;
        }
        let before = optics.light(node, before).mean();
        scale(before.into(), share_to_keep(code)) as u16
    });
    light
}

/// Marks the four cells around `node`, but for black ones, which look the same in any light.
fn mark_around<const N: usize>(stale: &mut Stale<N>, memory: &Memory<N>, node: Node) {
    for row in [node.row, node.row.wrapping_add(1)] {
        for column in [node.column, node.column.wrapping_add(1)] {
            if memory.peaks.get(column, row) > 0 {
                stale.mark(column, row);
            }
        }
    }
}
