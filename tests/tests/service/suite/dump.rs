//! `dump_registers`, on a chip and on a panel.

use backlight_core::{NoDelay, NoPin};
use bd9202::{Channel, ChipIndex, Duty, Error, FaultPins, Health, LinkFault, PanelError, Zone};
use embedded_hal_bus::spi::ExclusiveDevice;
use sim::bd9202::{self as model, Frame};
use sim::{Device, EventKind, Failure};

use super::*;

/// The datasheet's example: LED3 at 40 % and LED8 at 80 %.
const EXAMPLE: [u8; 18] = [1, 0, 0, 0, 0, 0, 0x99, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0x33, 3];

fn example_duties() -> [Duty; 8] {
    [0, 0, 409, 0, 0, 0, 0, 819].map(|clocks| Duty::new(clocks).unwrap())
}

fn running() -> (Sim, model::Bd9202, Bd9202<Device>) {
    let sim = Sim::new();
    let model = model::Bd9202::new(&sim, model::Config::new());
    let mut chip = Bd9202::new(model.spi());
    chip.init().wait().unwrap();
    chip.set_all(&example_duties()).wait().unwrap();
    sim.clear_trace();
    (sim, model, chip)
}

/// Asserts that nothing was written or waited for since the trace was cleared.
#[track_caller]
fn assert_only_read(sim: &Sim) {
    for event in sim.trace() {
        match event.kind() {
            EventKind::Frame { frame, .. } => assert!(matches!(frame, Frame::Read { .. })),
            EventKind::Pin { pin, .. } => assert_eq!(pin, sim::Pin::Cs),
            kind => assert!(matches!(kind, EventKind::Byte { .. }), "{kind:?}"),
        }
    }
    assert_eq!(sim.breaches(), []);
}

#[test]
fn a_dump_reads_each_register_once_with_pwmcnt_last() {
    let (sim, model, mut chip) = running();
    assert_eq!(chip.dump_registers().wait(), Ok(EXAMPLE));
    let reads = (0..18).zip(EXAMPLE).rev();
    let reads = reads.map(|(address, data)| Frame::Read { address, data });
    assert_eq!(model.frames(), Vec::from_iter(reads));
    assert_only_read(&sim);
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
}

#[test]
fn a_wiped_chip_shows_as_wiped_and_is_left_for_the_check() {
    for frame in 0..18 {
        let (sim, model, mut chip) = running();
        sim.before_frame(frame, move || model.brown_out());
        assert_eq!(chip.dump_registers().wait().unwrap()[0], 0);
        assert_eq!(chip.dump_registers().wait(), Ok([0; 18]));
        assert_only_read(&sim);
        assert_eq!(chip.check().wait(), Ok(Health::Restored));
        assert_eq!(chip.dump_registers().wait(), Ok(EXAMPLE));
    }
}

#[test]
fn a_new_driver_shows_what_a_boot_loader_left() {
    let (sim, model, _) = running();
    assert_eq!(
        Bd9202::new(model.spi()).dump_registers().wait(),
        Ok(EXAMPLE)
    );
    assert_only_read(&sim);
}

#[test]
fn a_failed_write_stays_pending() {
    let (sim, model, mut chip) = running();
    sim.fail_access(0, Failure::WithoutEffect);
    assert!(chip.set_duty(Channel::Led1, Duty::FULL).wait().is_err());
    sim.clear_trace();
    assert_eq!(chip.dump_registers().wait(), Ok(EXAMPLE));
    assert_only_read(&sim);
    assert_eq!(chip.check().wait(), Ok(Health::Restored));
    assert_eq!(model.registers()[1], 0x01);
}

#[test]
fn a_chip_that_fails_its_link_test_gets_no_frame() {
    let (sim, model, mut chip) = running();
    model.set_cpudo(model::Cpudo::StuckLow);
    assert_eq!(chip.init().wait(), Err(Error::Link(LinkFault::ReadsLow)));
    let accesses = sim.access_count();
    assert_eq!(chip.dump_registers().wait(), Err(Error::NotReady));
    assert_eq!(sim.access_count(), accesses);
}

#[test]
fn a_chip_that_is_down_or_starting_gets_no_frame() {
    let sim = Sim::new();
    let model = model::Bd9202::new(&sim, model::Config::new());
    let chip = Bd9202::new(model.spi()).with_enable(model.en(), NoDelay, Default::default());
    let mut light = Supervisor::new(chip, FaultPins::new(NoPin, NoPin));
    let refusal = |light: &mut Supervisor<Bd9202<sim::Device, bd9202::Enable<_, _>>, _>| {
        let accesses = sim.access_count();
        let error = light.parts_mut().0.dump_registers().wait().err();
        assert!(error.is_none() || sim.access_count() == accesses);
        error
    };
    assert_eq!(refusal(&mut light), Some(Error::PoweredDown));

    // EN is low for 10 ms, and the chip then gets 10 ms to start. A restart has no link test.
    for start in [Supervisor::power_up, Supervisor::try_again] {
        start(&mut light);
        for millis in 0..30 {
            light.poll(now(&sim)).wait();
            match millis {
                ..20 => assert_eq!(refusal(&mut light), Some(Error::NotReady)),
                25.. => assert_eq!(refusal(&mut light), None),
                _ => {}
            }
            sim.advance(Duration::from_millis(1));
        }
    }
    light.power_down();
    assert_eq!(refusal(&mut light), Some(Error::PoweredDown));
    assert_eq!(sim.breaches(), []);
}

#[test]
fn a_panel_dumps_the_chip_that_is_named_and_no_other() {
    let sim = Sim::new();
    let board = Monitor::new(&sim);
    let mut panel = (board.panel()).with_enable(board.en(), sim.delay(), Default::default());
    let [third, fifth, last] = [2, 4, usize::MAX].map(ChipIndex::new);
    let down = PanelError::Chip(third, Error::PoweredDown);
    assert_eq!(panel.dump_registers(third).wait(), Err(down));
    assert_eq!(sim.access_count(), 0);

    let mut duties = [[Duty::FULL; 8]; 4];
    duties[2] = example_duties();
    panel.set_all(&duties).wait().unwrap();
    panel.power_up().wait().unwrap();
    panel.retire(Zone::new(18)).unwrap(); // not sent yet
    sim.clear_trace();
    for beyond in [fifth, last] {
        let result = panel.dump_registers(beyond).wait();
        assert_eq!(result, Err(PanelError::NoSuchChip(beyond)));
    }
    assert_eq!(sim.trace(), []);
    assert_eq!(panel.dump_registers(third).wait(), Ok(EXAMPLE));
    let frames = board.0.each_ref().map(|chip| chip.0.frames().len());
    assert_eq!(frames, [0, 0, 18, 0]);
    assert_only_read(&sim);
}

#[test]
fn a_dead_chip_select_fails_only_its_own_dump() {
    let sim = Sim::new();
    let board = Monitor::new(&sim);
    let mut panel = board.panel();
    panel.set_all(&[example_duties(); 4]).wait().unwrap();
    board.0[0].0.set_spi_failing(true);
    assert!(panel.refresh().wait().is_err());
    let [dead, alive] = [0, 1].map(ChipIndex::new);
    let result = panel.dump_registers(dead).wait();
    assert!(matches!(result, Err(PanelError::Chip(chip, Error::Spi(_))) if chip == dead));
    assert_eq!(panel.dump_registers(alive).wait(), Ok(EXAMPLE));
}

/// Up to three accesses in a row fail, which can leave a chip select asserted.
#[test]
fn after_any_failed_dump_the_next_is_true_on_either_chip() {
    let mut left_selected = 0;
    // Each frame is a select, a transfer, a flush and a deselect.
    for (first, count) in (0..18 * 4).flat_map(|first| (1..=3).map(move |count| (first, count))) {
        for &failure in Failure::ALL {
            let sim = Sim::new();
            let models = [(); 2].map(|()| model::Bd9202::new(&sim, model::Config::new()));
            let spi =
                |model: &model::Bd9202| ExclusiveDevice::new(sim.bus(), model.cs(), sim.delay());
            let mut panel = Panel::new(models.each_ref().map(|m| Bd9202::new(spi(m).unwrap())));
            let duties = [[Duty::FULL; 8], example_duties()];
            panel.set_all(&duties).wait().unwrap();
            let full = models[0].registers();
            sim.clear_trace();

            (first..first + count).for_each(|skip| sim.fail_access(skip, failure));
            let [one, other] = [0, 1].map(ChipIndex::new);
            assert!(panel.dump_registers(one).wait().is_err());
            sim.clear_schedule();
            left_selected += u32::from(models[0].is_selected());
            assert_eq!(panel.dump_registers(other).wait(), Ok(EXAMPLE));
            assert_eq!(panel.dump_registers(one).wait(), Ok(full));
            assert_eq!(models.map(|model| model.registers()), [full, EXAMPLE]);
            assert_eq!(sim.breaches(), []);
        }
    }
    assert!(left_selected > 0);
}
