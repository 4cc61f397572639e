//! Finds low levels that leave no pixel short.
//!
//! Within a cell the light is nowhere less than at the dimmest corner. So it is enough that each
//! node has the light that the brightest pixel of its four cells needs. The least such levels are a
//! linear programme, which two greedy passes solve closely.

use backlight_core::Brightness;

use crate::optics::{Node, Optics};
use crate::plane::Plane;
use crate::srgb;

/// Every offset, in nodes across and down, that a node can have from the nearest centre, ordered by
/// the share of its light that comes from that zone.
#[rustfmt::skip]
const OUTWARDS: [(u16, u16); 15] = [
    (0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (0, 3), (1, 2), (0, 4),
    (2, 0), (1, 3), (2, 1), (1, 4), (2, 2), (2, 3), (2, 4),
];

pub(crate) struct Solver<'a, const N: usize> {
    pub(crate) optics: Optics<'a>,
    /// The largest sRGB code in each cell.
    pub(crate) peaks: &'a Plane<u8, N>,
    pub(crate) floor: Brightness,
}

impl<const N: usize> Solver<'_, N> {
    /// The level of each zone, in reading order.
    pub(crate) fn solve(&self) -> [Brightness; N] {
        let mut levels = [self.floor; N];
        // A node near a centre has little choice of zone, so it goes first. What it takes then
        // helps the nodes between the centres.
        for (across, down) in OUTWARDS {
            for row in self.optics.down.nodes_at(down) {
                for column in self.optics.across.nodes_at(across) {
                    self.supply(Node { column, row }, &mut levels);
                }
            }
        }
        self.trim(&mut levels);
        levels
    }

    /// Gives `node` the light that it lacks, from the zones that give it most for their power.
    fn supply(&self, node: Node, levels: &mut [Brightness; N]) {
        while let lack @ 1.. = self.surplus(node, levels).wrapping_neg() {
            let (mut best, mut best_weight) = (0, 0);
            self.optics.for_each_source(node, |zone, weight| {
                if weight > best_weight && levels.get(zone) != Some(&Brightness::FULL) {
                    (best, best_weight) = (zone, weight);
                }
            });
            // There is always such a zone: with all of them at full, no node lacks light.
            let (Some(level), 1..) = (levels.get_mut(best), best_weight) else {
                return;
            };
            let rise = lack.unsigned_abs().div_ceil(best_weight.into());
            let rise = u16::try_from(rise).unwrap_or(u16::MAX);
            *level = Brightness::linear(level.to_linear().saturating_add(rise));
        }
    }

    /// Lowers each zone by the light that its neighbours' later rises have made spare.
    fn trim(&self, levels: &mut [Brightness; N]) {
        let mut spare = Plane::<u32, N>::new(self.optics.across.nodes());
        self.optics.for_each_node(|node| {
            let surplus = self.surplus(node, levels).unsigned_abs();
            spare.update(node.column, node.row, |_| surplus);
        });
        for row in 0..self.optics.down.zones.into() {
            for column in 0..self.optics.across.zones.into() {
                if let Some(level) = levels.get_mut(self.optics.across.index(column, row)) {
                    *level = self.lower(column, row, *level, &mut spare);
                }
            }
        }
    }

    /// Takes a zone from `level` as far down as the `spare` light of its nodes allows.
    fn lower(
        &self,
        column: u16,
        row: u16,
        level: Brightness,
        spare: &mut Plane<u32, N>,
    ) -> Brightness {
        let mut fall = level.to_linear().saturating_sub(self.floor.to_linear());
        self.optics.for_each_lit(column, row, |node, weight| {
            let spare = spare.get(node.column, node.row);
            if spare < u32::from(fall) * u32::from(weight) {
                fall = spare.checked_div(weight.into()).unwrap_or(0) as u16;
            }
        });
        if fall > 0 {
            self.optics.for_each_lit(column, row, |node, weight| {
                let lost = u32::from(fall) * u32::from(weight);
                spare.update(node.column, node.row, |spare| spare.saturating_sub(lost));
            });
        }
        Brightness::linear(level.to_linear().saturating_sub(fall))
    }

    /// The light at `node` less what it needs, in levels times weights.
    fn surplus(&self, node: Node, levels: &[Brightness; N]) -> i32 {
        let light = self.optics.light(node, levels);
        let needed = light.weight.wrapping_mul(self.need(node).into());
        light.sum.wrapping_sub(needed).cast_signed()
    }

    fn need(&self, Node { column, row }: Node) -> u16 {
        let (right, below) = (column.wrapping_add(1), row.wrapping_add(1));
        let upper = self.peaks.get(column, row).max(self.peaks.get(right, row));
        let lower = self
            .peaks
            .get(column, below)
            .max(self.peaks.get(right, below));
        srgb::light(upper.max(lower))
    }
}
