//! The decisions about many chips as one light, with no I/O.

pub(crate) mod containment;
pub(crate) mod error;
pub(crate) mod fail_lines;
pub(crate) mod line;
pub(crate) mod master;
mod power;
mod recovery;
pub(crate) mod round;
pub(crate) mod search;
pub(crate) mod state;
pub(crate) mod vset;
pub(crate) mod zone;
