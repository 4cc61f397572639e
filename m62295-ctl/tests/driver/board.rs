//! Board arithmetic and the protection table, against the datasheet.

use m62295_ctl::board::*;
use m62295_ctl::table::Fault;
use m62295_ctl::table::Trigger::{FbHighAndNoCurrent, FbLow, NoCurrent};
use m62295_ctl::{Config, Hertz, Micros, Millivolts, Ohms, Picofarads};

const RT: Ohms = Ohms::new(12_400);

#[test]
fn worked_values() {
    let (one_uf, tenth_uf) = (
        Picofarads::from_microfarads(1),
        Picofarads::from_nanofarads(100),
    );
    assert_eq!(
        switching_frequency(RT, Picofarads::new(470)),
        Ok(Hertz::new(107_241))
    );
    // The ratio is CT1 / (10 CT2): a hundredth here.
    assert_eq!(
        dimming_frequency(RT, Picofarads::new(4_700)),
        Ok(Hertz::new(1_072))
    );
    assert_eq!(cscp1_latch_time(one_uf), Ok(Micros::new(1_923_077)));
    assert_eq!(cscp2_latch_time(tenth_uf), Ok(Micros::new(96_154)));
    assert_eq!(cscp2_latch_time_by_table(tenth_uf), Ok(Micros::new(10_000)));
}

#[test]
fn ranges_are_enforced() {
    let switching = |pf| switching_frequency(Ohms::new(12_500), Picofarads::new(pf)).is_ok();
    assert_eq!(
        [0, 249, 250, 50_000, 50_100, u32::MAX].map(switching),
        [false, false, true, true, false, false]
    );
    for value in [0, u32::MAX] {
        assert!(dimming_frequency(Ohms::new(value), Picofarads::new(value)).is_err());
        assert!(cscp1_latch_time(Picofarads::new(value)).is_err());
    }
    assert!(cscp2_latch_time(Picofarads::new(0)).is_err());
    let full = |mv| Config::new().with_full_voltage(Millivolts::new(mv)).is_ok();
    assert_eq!(
        [0, 300, 301, u32::MAX].map(full),
        [true, true, false, false]
    );
}

#[test]
fn the_triggers_are_the_tables() {
    let triggers: Vec<_> = Fault::ALL.iter().map(|fault| fault.trigger()).collect();
    assert_eq!(
        triggers,
        [
            FbLow,
            FbHighAndNoCurrent,
            NoCurrent,
            NoCurrent,
            FbLow,
            FbHighAndNoCurrent,
            NoCurrent
        ]
    );
}
