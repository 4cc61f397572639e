mod calls;
pub(super) mod enable;
mod frames;
mod supervised;
pub(super) mod wiring;
