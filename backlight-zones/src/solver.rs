//! Finds low levels that leave no pixel short.
//!
//! Within a cell the light is nowhere less than at the dimmest corner. So it is enough that each
//! node has the light that the brightest pixel of its four cells needs. The least such levels are a
//! linear programme, which one greedy pass solves closely.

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

/// The level of each zone in reading order, given the largest sRGB code in each cell.
pub(crate) fn solve<const N: usize>(
    optics: Optics<'_>,
    peaks: &Plane<u8, N>,
    floor: Brightness,
) -> [Brightness; N] {
    // Light that the whole picture needs is best given evenly.
    let rows = (0..optics.down.cells()).map(|row| peaks.row(0..optics.across.cells(), row));
    let darkest = rows.flatten().copied().fold(u8::MAX, u8::min);
    let mut levels = [floor.max(Brightness::linear(srgb::light(darkest))); N];

    // A node near a centre has little choice of zone, so it goes first. What it takes then helps
    // the nodes between the centres.
    for (across, down) in OUTWARDS {
        for row in optics.down.nodes_at(down) {
            for column in optics.across.nodes_at(across) {
                let node = Node { column, row };
                supply(optics, node, need(peaks, node), &mut levels);
            }
        }
    }
    levels
}

/// The light for the brightest pixel of the four cells around a node.
fn need<const N: usize>(peaks: &Plane<u8, N>, Node { column, row }: Node) -> u16 {
    let (right, below) = (column.wrapping_add(1), row.wrapping_add(1));
    let upper = peaks.get(column, row).max(peaks.get(right, row));
    let lower = peaks.get(column, below).max(peaks.get(right, below));
    srgb::light(upper.max(lower))
}

/// Gives `node` the light that it lacks, from the zones that give it most for their power.
fn supply(optics: Optics<'_>, node: Node, need: u16, levels: &mut [Brightness]) {
    let light = optics.light(node, levels);
    let mut lack = light
        .weight
        .wrapping_mul(need.into())
        .saturating_sub(light.sum);
    while lack > 0 {
        let (mut best, mut best_weight) = (0, 0);
        optics.for_each_source(node, |zone, weight| {
            if weight > best_weight && levels.get(zone) != Some(&Brightness::FULL) {
                (best, best_weight) = (zone, weight);
            }
        });
        // There is always such a zone: with all of them at full, no node lacks light.
        let (Some(level), weight @ 1..) = (levels.get_mut(best), u32::from(best_weight)) else {
            return;
        };
        let room = u16::MAX - level.to_linear();
        let rise = lack.div_ceil(weight).min(room.into()) as u16;
        *level = Brightness::linear(level.to_linear().saturating_add(rise));
        lack = lack.saturating_sub(u32::from(rise) * weight);
    }
}
