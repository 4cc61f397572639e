//! backlight-zones.

use backlight_zones::pixelcolor::*;
use backlight_zones::*;
use bench::each;
use bench::probe::{call, display};
use bench::screen::Sink;
use core::iter::Copied;
use core::slice::Iter;
use embedded_graphics::Pixel;

const ZONES: usize = 32;

fn color<C: Color + 'static>() {
    call(Dimmer::<ZONES>::add_line::<C>);
    call(Dimmer::<ZONES>::add_rectangle::<C>);
    call(Dimmer::<ZONES, Clipped<ZONES>>::add_line::<C>);
    call(Dimmer::<ZONES, Clipped<ZONES>>::add_rectangle::<C>);
    call(Compensation::<ZONES>::apply_line::<C>);
    call(Compensation::<ZONES>::apply_rectangle::<C>);
    screen_color::<C, Plain>();
    screen_color::<C, Compensated<ZONES>>();
}

fn screen_color<C: Color + 'static, M: Mode<ZONES> + 'static>() {
    type Items<T> = Copied<Iter<'static, T>>;
    call(Screen::<ZONES, M>::add_rectangle::<C>);
    call(Screen::<ZONES, M>::watch::<Sink<C>>);
    call(Watched::<Sink<C>, ZONES, M>::draw_iter::<Items<Pixel<C>>>);
    call(Watched::<Sink<C>, ZONES, M>::fill_contiguous::<Items<C>>);
    each!(call, Watched<Sink<C>, ZONES, M>: fill_solid, clear);
}

fn screen<const N: usize, M: Mode<N>>() {
    each!(call, Screen<N, M>: with_tolerance, set_master, finish, next_stale, next_leftover, is_settled);
    call(Screen::<N, M>::add_rgb565::<u8>);
    call(Screen::<N, M>::add_rgb565::<u16>);
}

pub fn link() {
    color::<Rgb565>();
    color::<Bgr565>();
    color::<Rgb888>();
    color::<Bgr888>();
    color::<Gray8>();
    // One of each kind that goes by way of 8 bits.
    color::<Rgb666>();
    color::<Gray4>();
    color::<BinaryColor>();

    each!(call, Screen<ZONES>: new, with_compensation);
    each!(call, Screen<1>: new, with_compensation);
    screen::<ZONES, Plain>();
    screen::<ZONES, Compensated<ZONES>>();
    screen::<1, Compensated<1>>();

    each!(call, Dimmer<ZONES>: new, with_clipping, set_master, finish, poll, is_settled, compensation);
    each!(call, Dimmer<1>: new, with_clipping, finish, poll, is_settled, compensation);
    each!(call, Dimmer<ZONES, Clipped<ZONES>>: with_tolerance, finish, poll, is_settled, compensation);
    each!(call, Config: new, with_spread, with_floor, with_steps, with_fall_time);
    each!(call, Grid: new, columns, rows, zones);
    each!(call, Levels: as_slice, brightest);
    call(Levels::to_panel::<::bd9202::Duty, 8, 4>);
    call(Map::table::<8>);
    each!(call, Map: serpentine, with_rotation);
    call(Share::from_per_mille);
    call(Tolerance::from_tenths);
    call(Spread::measured::<6>);
    call(Spread::measured::<17>);

    display::<Error>();
}
