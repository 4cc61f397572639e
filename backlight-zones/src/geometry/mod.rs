//! Where things lie: the zones behind the picture, the cells within them, and their wiring.

pub(crate) mod axis;
pub(crate) mod block;
pub(crate) mod grid;
pub(crate) mod layout;
pub(crate) mod map;
pub(crate) mod plane;
