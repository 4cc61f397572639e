//! The choice of levels: the light that the cells need, which zones give it, and how it falls.

mod fall;
pub(crate) mod levels;
pub(crate) mod optics;
pub(crate) mod solver;
pub(crate) mod spread;
pub(crate) mod tolerance;
pub(crate) mod zones;
