//! Exact pin sequences, on embedded-hal-mock.

use backlight_tests::mocks::{High, Low, duties, output, waits};
use m62295_ctl::{Brightness, Config, FilteredPwm, Micros, Millivolts};

use super::{Flavour, M62295};

#[test]
fn the_inverse_law_the_floor_and_the_halt() {
    // Full light, 55 % and 10 %, for the formula's reading and for the table's. Each of the two later
    // starts writes Adj2 again.
    let table = Config::new()
        .with_full_voltage(Millivolts::new(200))
        .unwrap()
        .with_low_time(Micros::new(7));
    for (config, millivolts, low) in [
        (Config::default(), [0, 1_200, 2_400, 2_400, 2_400], 10_000),
        (table, [200, 1_300, 2_400, 2_400, 2_400], 7),
    ] {
        let adj2 = FilteredPwm::new(duties(3_300, &millivolts), Millivolts::new(3_300));
        let pc = output(&[Low, High, Low, High, Low, High, Low]);
        let mut chip = M62295::new(pc, adj2, waits(&[low; 3]), config);

        chip.power_up().wait().unwrap();
        for level in [u16::MAX, 36_044, 6_553, 1, 0, 1] {
            chip.set_brightness(Brightness::linear(level))
                .wait()
                .unwrap();
        }
        chip.clear_latch().wait().unwrap();
        chip.power_down().wait().unwrap();
        assert_eq!(chip.brightness(), Brightness::linear(1));

        let (mut pc, adj2, mut delay) = chip.release();
        pc.done();
        adj2.release().done();
        delay.done();
    }
}
