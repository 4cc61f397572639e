//! A value for each cell, or for each node.

use core::ops::Range;

use super::axis::{ACROSS, DOWN};

const PER_ZONE: usize = ACROSS as usize * DOWN as usize;

/// Rows of values, with room for the cells of `N` zones. What lies outside reads as zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plane<T, const N: usize> {
    values: [[T; PER_ZONE]; N],
    width: u16,
}

impl<T: Copy + Default, const N: usize> Plane<T, N> {
    pub(crate) const fn filled(width: u16, value: T) -> Self {
        Self {
            values: [[value; PER_ZONE]; N],
            width,
        }
    }

    pub(crate) const fn set(&mut self, column: u16, row: u16, value: T) {
        let index = self.index(column, row);
        let values = self.values.as_flattened_mut();
        if index < values.len() {
            values[index] = value;
        }
    }

    pub(crate) fn get(&self, column: u16, row: u16) -> T {
        let value = self.values.as_flattened().get(self.index(column, row));
        value.copied().unwrap_or_default()
    }

    pub(crate) fn row(&self, columns: Range<u16>, row: u16) -> &[T] {
        let range = self.index(columns.start, row)..self.index(columns.end, row);
        self.values.as_flattened().get(range).unwrap_or_default()
    }

    pub(crate) fn row_mut(&mut self, columns: Range<u16>, row: u16) -> &mut [T] {
        let range = self.index(columns.start, row)..self.index(columns.end, row);
        self.values
            .as_flattened_mut()
            .get_mut(range)
            .unwrap_or_default()
    }

    pub(crate) fn clear(&mut self) {
        self.values.as_flattened_mut().fill(T::default());
    }

    /// A place in reading order.
    pub(crate) const fn index(&self, column: u16, row: u16) -> usize {
        row as usize * self.width as usize + column as usize
    }
}
