//! The models against their datasheets, driven through embedded-hal alone.

mod accesses;
mod bd9202_charge;
mod bd9202_light;
mod bd9202_protection;
mod bd9202_serial;
mod bd9202_vset;
mod bd9420;
mod cs_polarity;
mod dropped_transfers;
mod futures;
mod m62295;
mod ml4876;
mod nets;
mod support;
mod tb62771;
mod waveform;
