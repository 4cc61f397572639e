//! A dump after a dropped transfer, whose bits may still be shifting.

use backlight_sim::{Analog, OnDrop, Sim, bd9202 as model};
use backlight_tests::flavour::{Async, poll_at_most};
use bd9202::asynch::{Bd9202, Panel};
use bd9202::{ChipIndex, Duty, Error, FilteredPwm, Millivolts, Ohms, PanelError, VsetRange};

/// PWMEN, and a duty of 12Ch for each channel.
const AT_300: [u8; 18] = [1, 0, 44, 1, 44, 1, 44, 1, 44, 1, 44, 1, 44, 1, 44, 1, 44, 1];

/// Runs `test` on each kind of HAL, with each number of clocks left, for each await of two frames.
fn each_drop(test: impl Fn(&Sim, u32)) {
    for (hal, clocks, polls) in (0..4 * 16 * 12).map(|n| (n % 4, n / 4 % 16, n / 64 + 1)) {
        let sim = Sim::new();
        let (bus, clocks) = (sim.bus(), clocks as u8);
        bus.set_on_drop(OnDrop::KeepShifting { clocks });
        bus.set_deselects_on_drop(hal & 1 != 0);
        bus.set_skips_empty_writes(hal & 2 != 0);
        test(&sim, polls);
        assert_eq!(sim.breaches(), []);
    }
}

#[test]
fn a_chip_refuses_until_a_call_has_waited_for_the_bits() {
    each_drop(|sim, polls| {
        let model = model::Bd9202::new(sim, model::Config::new());
        let chip = Bd9202::new(model.spi());
        let mut chip = chip.with_enable(model.en(), sim.delay(), Default::default());
        chip.init().wait().unwrap();
        chip.set_all(&[Duty::new(300).unwrap(); 8]).wait().unwrap();

        assert_eq!(poll_at_most(polls, chip.dump_registers()), None);
        let accesses = sim.access_count();
        assert_eq!(chip.dump_registers().wait(), Err(Error::NotReady));
        assert_eq!(sim.access_count(), accesses);
        chip.check().wait().unwrap();
        assert_eq!(chip.dump_registers().wait(), Ok(AT_300));
    });
}

#[test]
fn a_panel_refuses_after_a_drop_on_another_chip() {
    each_drop(|sim, polls| {
        let models = [(); 2].map(|()| model::Bd9202::new(sim, model::Config::new()));
        let mut panel = Panel::new(models.each_ref().map(|model| {
            Bd9202::new(model.spi()).with_enable(model.en(), sim.delay(), Default::default())
        }));
        panel.init().wait().unwrap();
        let duties = [[Duty::new(300).unwrap(); 8]; 2];
        panel.set_all(&duties).wait().unwrap();

        let [dropped, other] = [0, 1].map(ChipIndex::new);
        assert_eq!(poll_at_most(polls, panel.dump_registers(dropped)), None);
        let (accesses, busy) = (sim.access_count(), PanelError::Chip(other, Error::NotReady));
        assert_eq!(panel.dump_registers(other).wait(), Err(busy));
        assert_eq!(sim.access_count(), accesses);
        panel.check().wait().unwrap();
        assert_eq!(panel.dump_registers(other).wait(), Ok(AT_300));
    });
}

/// A power-up that is dropped while VSET rises has the chip up, and has not yet emptied the HAL's FIFO.
#[test]
fn answers_that_a_drop_has_left_behind_do_not_shift_a_dump() {
    let (only, mut dumps) = (ChipIndex::new(0), 0);
    for polls in 1..20 {
        let sim = Sim::new();
        sim.bus().set_on_drop(OnDrop::KeepShifting { clocks: 8 });
        sim.bus().set_skips_empty_writes(true);
        let model = model::Bd9202::new(&sim, model::Config::new());
        let vset = FilteredPwm::new(model.vset(Analog::new(3.3, 3_300)), Millivolts::new(3_300));
        let range = VsetRange::new(Ohms::from_kilohms(130), Millivolts::new(2_000)).unwrap();
        let panel = Panel::new([Bd9202::new(model.spi())]);
        let panel = panel.with_enable(model.en(), sim.delay(), Default::default());
        let mut panel = panel.with_master().with_vset(vset, range);
        panel.power_up().wait().unwrap();
        panel
            .set_brightness(bd9202::Brightness::FULL)
            .wait()
            .unwrap();

        assert_eq!(poll_at_most(3, panel.dump_registers(only)), None);
        panel.power_down().wait().unwrap();
        assert_eq!(poll_at_most(polls, panel.power_up()), None);
        if let Ok(registers) = panel.dump_registers(only).wait() {
            assert_eq!(registers, model.registers());
            dumps += 1;
        }
    }
    assert!(dumps > 0);
}
