use backlight_sim::bd9202::Config;
use backlight_sim::tb62771::{self, Tb62771};
use backlight_sim::{Failure, Pin, Pwm, Sim};
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiDevice;

use crate::support::*;

#[test]
fn any_one_access_can_fail_in_either_way() {
    for &failure in Failure::ALL {
        for failing in 0..4 {
            let (sim, serial) = bd9202(Config::new());
            let chip = Tb62771::new(&sim, tb62771::Config::new().with_dim(true.into()));
            let other = Tb62771::new(&sim, tb62771::Config::new());
            other.en().set_high().unwrap();

            sim.fail_access(failing as u64, failure);
            let failed = [
                chip.en().set_high().is_err(),
                other.dim(Pwm::new(200, 1)).set_duty_cycle(1).is_err(),
                serial.spi().write(&[0x02, 1]).is_err(),
                chip.flt().is_high().is_err(),
            ];
            assert_eq!(failed, [0, 1, 2, 3].map(|index| index == failing));
            assert_eq!(sim.access_count(), 5);

            let effects = [
                chip.light(tb62771::Channel::Out1) == 1.0,
                other.light(tb62771::Channel::Out1) == 1.0,
                serial.registers()[2] == 1,
            ];
            let expected = |index| index != failing || failure == Failure::AfterEffect;
            assert_eq!(effects, [0, 1, 2].map(expected));
        }
    }
}

#[test]
fn hooks_run_ahead_of_their_frame_or_access() {
    for (by_frame, registers) in [(true, [0, 0, 0, 0, 3]), (false, [0, 0, 2, 0, 3])] {
        let (sim, chip) = bd9202(Config::new());
        let victim = chip.clone();
        let wipe = move || victim.brown_out();
        if by_frame {
            sim.before_frame(2, wipe);
        } else {
            sim.before_access(2, wipe);
        }
        chip.spi().write(&[]).unwrap();
        send(&chip, &[[0x02, 1], [0x04, 2], [0x06, 3]]);
        assert_eq!(chip.registers()[2..7], registers);
    }
}

#[test]
fn one_input_can_fail_for_good_while_the_others_work() {
    let sim = Sim::new();
    let chip = Tb62771::new(&sim, tb62771::Config::new());
    sim.set_failing(chip.id(), Pin::En, true);
    for _ in 0..2 {
        assert!(chip.en().set_high().is_err() && !chip.en().is_driven_high());
    }
    assert_eq!(chip.dim(Pwm::new(200, 100)).set_duty_cycle(50), Ok(()));

    sim.set_failing(chip.id(), Pin::En, false);
    assert!(chip.en().set_high().is_ok() && chip.en().is_driven_high());
}

#[test]
fn a_schedule_can_be_cancelled() {
    let (sim, chip) = bd9202(Config::new());
    sim.fail_access(0, Failure::WithoutEffect);
    sim.before_frame(0, || panic!("cancelled"));
    sim.clear_schedule();
    assert_eq!(chip.spi().write(&[0x02, 1]), Ok(()));
}

#[test]
fn a_second_handle_leaves_the_pin_as_it_is() {
    let (_, chip) = bd9202(Config::new());
    chip.en().set_high().unwrap();
    assert!(chip.en().is_driven_high());
}

#[test]
#[should_panic(expected = "duty 101 is above the maximum of 100")]
fn a_duty_above_the_maximum_panics() {
    let chip = Tb62771::new(&Sim::new(), tb62771::Config::new());
    let _ = chip.dim(Pwm::new(200, 100)).set_duty_cycle(101);
}
