//! Finds low levels that leave no pixel short.
//!
//! Within a cell the light is nowhere less than at the dimmest corner. So it is enough that each
//! node has the light that the brightest pixel of its four cells needs. The least such levels are a
//! linear programme, which one greedy pass solves closely.

use backlight_core::Brightness;

use super::optics::{Node, Optics};
use crate::geometry::plane::Plane;

/// Every offset, in nodes across and down, that a node can have from the nearest centre, ordered by
/// the share of its light that comes from that zone.
#[rustfmt::skip]
const OUTWARDS: [(u16, u16); 15] = [
    (0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (0, 3), (1, 2), (0, 4),
    (2, 0), (1, 3), (2, 1), (1, 4), (2, 2), (2, 3), (2, 4),
];

/// The level of each zone in reading order, given the largest sRGB code in each cell.
///
/// `need` gives the light that a code needs, which must grow with the code.
pub(crate) fn solve<const N: usize>(
    optics: Optics<'_>,
    peaks: &Plane<u8, N>,
    floor: Brightness,
    mut need: impl FnMut(u8) -> u16,
) -> [Brightness; N] {
    // Light that the whole picture needs is best given evenly.
    let rows = (0..optics.down.cells()).map(|row| peaks.row(0..optics.across.cells(), row));
    let darkest = rows.flatten().copied().fold(u8::MAX, u8::min);
    let mut levels = [floor.max(Brightness::linear(need(darkest))); N];
    let full = [Brightness::FULL; N];
    raise(optics, peaks, &mut levels, &full, |_, code| {
        if code > darkest { need(code) } else { 0 }
    });
    levels
}

/// Raises `levels`, each no further than its own of `limits`, until every node has its light.
///
/// `need` gives that light from the largest code of the four cells around the node.
pub(crate) fn raise<const N: usize>(
    optics: Optics<'_>,
    peaks: &Plane<u8, N>,
    levels: &mut [Brightness; N],
    limits: &[Brightness; N],
    mut need: impl FnMut(Node, u8) -> u16,
) {
    // A node near a centre has little choice of zone, so it goes first. What it takes then helps
    // the nodes between the centres.
    for (across, down) in OUTWARDS {
        for row in optics.down.nodes_at(down) {
            let above = peaks.row(0..optics.across.cells(), row);
            let below = peaks.row(0..optics.across.cells(), row.wrapping_add(1));
            for column in optics.across.nodes_at(across) {
                let node = Node { column, row };
                let need = need(node, larger(above, column).max(larger(below, column)));
                if need > 0 {
                    supply(optics, node, need, levels, limits);
                }
            }
        }
    }
}

/// The larger code of the two cells of a row that meet at the node `column`.
fn larger(peaks: &[u8], column: u16) -> u8 {
    match peaks.get(column.into()..) {
        Some(&[left, right, ..]) => left.max(right),
        _ => 0,
    }
}

/// Gives `node` the light that it lacks, from the zones that give it most for their power.
fn supply(
    optics: Optics<'_>,
    node: Node,
    need: u16,
    levels: &mut [Brightness],
    limits: &[Brightness],
) {
    let light = optics.light(node, levels);
    let mut lack = light
        .weight
        .wrapping_mul(need.into())
        .saturating_sub(light.sum);
    while lack > 0 {
        let (mut best, mut best_weight) = (0, 0);
        optics.for_each_source(node, |zone, weight| {
            if weight > best_weight && levels.get(zone) < limits.get(zone) {
                (best, best_weight) = (zone, weight);
            }
        });
        // There is always such a zone: no node needs more than it has with all at their limits.
        let (Some(level), Some(limit), weight @ 1..) = (
            levels.get_mut(best),
            limits.get(best),
            u32::from(best_weight),
        ) else {
            return;
        };
        let room = limit.to_linear().saturating_sub(level.to_linear());
        let rise = lack.div_ceil(weight).min(room.into()) as u16;
        *level = Brightness::linear(level.to_linear().saturating_add(rise));
        lack = lack.saturating_sub(u32::from(rise) * weight);
    }
}
