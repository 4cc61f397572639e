//! backlight-zones.

use backlight_zones::pixelcolor::{Bgr565, Bgr888, Gray8, Rgb565, Rgb888};
use backlight_zones::*;
use bench::each;
use bench::probe::{call, display};

const ZONES: usize = 32;

fn color<C: Color>() {
    call(Dimmer::<ZONES>::add_line::<C>);
    call(Dimmer::<ZONES>::add_rectangle::<C>);
    call(Dimmer::<ZONES, Clipped<ZONES>>::add_line::<C>);
    call(Dimmer::<ZONES, Clipped<ZONES>>::add_rectangle::<C>);
    call(Compensation::<ZONES>::apply_line::<C>);
    call(Compensation::<ZONES>::apply_rectangle::<C>);
}

pub fn link() {
    color::<Rgb565>();
    color::<Bgr565>();
    color::<Rgb888>();
    color::<Bgr888>();
    color::<Gray8>();

    each!(call, Dimmer<ZONES>: new, with_clipping, finish, poll, is_settled, compensation);
    each!(call, Dimmer<1>: new, with_clipping, finish, poll, is_settled, compensation);
    each!(call, Dimmer<ZONES, Clipped<ZONES>>: finish, poll, is_settled, compensation);
    each!(call, Config: new, with_spread, with_floor, with_steps, with_fall_time);
    each!(call, Grid: new, columns, rows, zones);
    each!(call, Levels: as_slice, brightest);
    call(Levels::to_panel::<::bd9202::Duty, 8, 4>);
    call(Map::table::<8>);
    call(Share::from_per_mille);
    call(Spread::measured::<6>);
    call(Spread::measured::<17>);

    display::<Error>();
}
