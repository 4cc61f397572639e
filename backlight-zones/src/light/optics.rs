//! Which zones light which nodes, and how strongly.

use backlight_core::Brightness;

use super::spread::Spread;
use crate::geometry::axis::{ACROSS, Axis, DOWN};
use crate::geometry::layout::Layout;

/// A place at which the light is worked out; see [`crate::geometry::axis`].
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) column: u16,
    pub(crate) row: u16,
}

/// The light at a node, as the fraction `sum / weight` in 65535ths of full.
///
/// The weights of at most 64 zones add up to less than 2¹⁵, so the sum fits 31 bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Light {
    pub(crate) sum: u32,
    pub(crate) weight: u32,
}

impl Light {
    /// In 65535ths of full.
    pub(crate) fn mean(self) -> u16 {
        match self.weight {
            // As everywhere with the default spread; it spares a Cortex-M0+ a slow division.
            32 => (self.sum / 32) as u16,
            weight => self.sum.checked_div(weight).unwrap_or(0) as u16,
        }
    }
}

/// The spread of every zone over the nodes. A zone is named by its index in reading order.
#[derive(Clone, Copy)]
pub(crate) struct Optics<'a> {
    pub(crate) across: Axis<ACROSS>,
    pub(crate) down: Axis<DOWN>,
    pub(crate) spread: &'a Spread,
}

impl<'a> Optics<'a> {
    pub(crate) fn new<const N: usize>(layout: &Layout<N>, spread: &'a Spread) -> Self {
        Self {
            across: layout.across,
            down: layout.down,
            spread,
        }
    }

    /// The light at `node`, given the level of each zone.
    #[inline(always)] // What depends on the row alone then leaves the callers' inner loops.
    pub(crate) fn light(&self, node: Node, levels: &[Brightness]) -> Light {
        let mut light = Light::default();
        self.for_each_source(node, |zone, weight| {
            let level = levels.get(zone).map_or(0, |level| level.to_linear());
            light.sum = light.sum.wrapping_add(u32::from(level) * u32::from(weight));
            light.weight = light.weight.wrapping_add(weight.into());
        });
        light
    }

    /// Visits the zones within reach of `node`, with their weights there.
    #[inline(always)]
    pub(crate) fn for_each_source(&self, node: Node, mut visit: impl FnMut(usize, u16)) {
        let columns = self
            .across
            .zones_near(node.column, self.spread.reach_across());
        for row in self.down.zones_near(node.row, self.spread.reach_down()) {
            let weight = self
                .spread
                .weights(node.row.abs_diff(Axis::<DOWN>::centre(row)));
            for column in columns.clone() {
                let distance = node.column.abs_diff(Axis::<ACROSS>::centre(column));
                visit(self.across.index(column, row), weight(distance));
            }
        }
    }
}
