mod calls;
mod dump;
pub(super) mod enable;
mod frames;
mod serve;
mod stand_in;
mod supervised;
pub(super) mod wiring;
