//! The calls of each table, in its order.

use backlight_core::{Brightness, Hertz, NoPin, Ohms, Picofarads};
use backlight_sim::{Sim, bd9202 as model};
use bd9202::{Channel::Led3, Duty};

use super::*;
use crate::spy::Log;
use crate::table;

const HALF: Brightness = Brightness::linear(32_768);
const QUARTER: Brightness = Brightness::linear(16_384);

/// Makes each call, and compares what `$log` has seen of it with the table under `$heading`.
macro_rules! assert_table {
    ($heading:literal, $log:ident, $($name:literal => $call:expr,)+) => {{
        let seen = [$({
            $call.unwrap();
            table::row($name, &$log.take())
        }),+];
        let rows = table::rows($heading);
        seen.iter().zip(&rows).for_each(|(seen, row)| assert_eq!(seen, row));
        assert_eq!(seen.len(), rows.len());
    }};
}

#[test]
fn bd9202() {
    let (log, model) = (
        Log::default(),
        model::Bd9202::new(&Sim::new(), model::Config::new()),
    );
    let chip = Bd9202::new(log.spi(model.spi()));
    let mut chip = chip.with_enable(log.pin("EN"), log.clone(), Default::default());
    let pins = &mut bd9202::FaultPins::new(log.pin("FAIL1"), log.pin("FAIL2"));
    let duty = |clocks| Duty::new(clocks).unwrap();
    assert_table!("### BD9202", log,
        "`init()`" => chip.init().wait(),
        "`set_brightness` to 50 %" => chip.set_brightness(HALF).wait(),
        "`set_duty` of LED3 down to 409" => chip.set_duty(Led3, duty(409)).wait(),
        "The same again" => chip.set_duty(Led3, duty(409)).wait(),
        "`set_duty` of LED3 up to 819" => chip.set_duty(Led3, duty(819)).wait(),
        "`set_duty` of LED3 to `FULL`" => chip.set_duty(Led3, Duty::FULL).wait(),
        "`blank()`" => chip.blank().wait(),
        "`unblank()`" => chip.unblank().wait(),
        "`refresh()`" => chip.refresh().wait(),
        "`check()`" => chip.check().wait(),
        "`dump_registers()`" => chip.dump_registers().wait(),
        "`protection()` of the pins" => pins.protection(),
        "`clear_latch(pins)`" => chip.clear_latch(pins).wait(),
        "`power_down()`" => chip.power_down().wait(),
        "`power_up()`" => chip.power_up().wait(),
    );
}

#[test]
fn tb62771() {
    let log = Log::default();
    let config = tb62771_ctl::Config::new(Ohms::new(7_350), Hertz::new(1_000)).unwrap();
    let mut chip = Tb62771::new(log.pin("EN"), log.pin("DIM"), log.clone(), config);
    let pins = &mut tb62771_ctl::FaultPins::new(log.pin("/FLT"));
    assert_table!("### TB62771", log,
        "`power_up()`" => chip.power_up().wait(),
        "`set_brightness` to 50 %" => chip.set_brightness(HALF).wait(),
        "The same again" => chip.set_brightness(HALF).wait(),
        "`refresh()`" => chip.refresh().wait(),
        "`protection(pins)`" => chip.protection(pins),
        "`clear_latch(pins)`" => chip.clear_latch(pins).wait(),
        "`standby()`" => chip.standby().wait(),
        "`power_up()` from there" => chip.power_up().wait(),
        "`power_down()`" => chip.power_down().wait(),
        "`power_up()` from there" => chip.power_up().wait(),
    );
}

#[test]
fn bd9420() {
    let log = Log::default();
    let (rt, reg75) = (Ohms::from_kilohms(100), Picofarads::from_microfarads(1));
    let config = bd9420_ctl::Config::new(rt, reg75, Hertz::new(200)).unwrap();
    let groups = bd9420_ctl::OneGroup::new(log.pin("PWM"));
    let mut chip = Bd9420::new(log.pin("STB"), groups, NoPin, log.clone(), config);
    let pins = &mut bd9420_ctl::FaultPins::new(log.pin("RT"), NoPin);
    assert_table!("### BD9420", log,
        "`power_up()`" => chip.power_up().wait(),
        "`set_brightness` to 50 %" => chip.set_brightness(HALF).wait(),
        "`set_brightness` to 25 %" => chip.set_brightness(QUARTER).wait(),
        "The same again" => chip.set_brightness(QUARTER).wait(),
        "`refresh()`" => chip.refresh().wait(),
        "`protection(pins)`" => chip.protection(pins).wait(),
        "`clear_latch(pins)`" => chip.clear_latch(pins).wait(),
        "`power_down()`" => chip.power_down().wait(),
        "`power_up()` from there" => chip.power_up().wait(),
    );
}
