//! Wipes, restarts of the MCU, latches and power.

use std::time::Duration;

use backlight_sim::{Failure, Sim};
use bd9202::registers::PWMCNT;
use bd9202::{
    Channel, Config, Duty, Error, FaultPins, Health, Instant, Millis, NoPin, Protection,
    RecoveryError, Retry, RetryAction, RetryPolicy,
};
use model::Fault;

use super::{Bd9202, Board, Flavour, duty, model};

const SCENE: [u16; 8] = [0, 100, 255, 256, 512, 819, 1023, 1024];

#[test]
fn check_restores_a_wiped_chip_once_the_cause_is_gone() {
    for fault in [
        Fault::ThermalShutdown,
        Fault::VregUnderVoltage,
        Fault::ExtUnderVoltage,
    ] {
        let (board, mut chip) = Board::running();
        let mut pins = FaultPins::new(board.model.fail1(), board.model.fail2());
        chip.set_all(&SCENE.map(duty)).wait().unwrap();

        board.model.inject(fault);
        assert_eq!(pins.protection(), Ok(Protection::Normal));
        assert_eq!(chip.check().wait(), Err(Error::NotRestored));
        assert_eq!(chip.check().wait(), Err(Error::NotRestored));
        board.model.remove(fault);
        assert_eq!(chip.check().wait(), Ok(Health::Restored));
        assert_eq!(board.light(), SCENE);

        board.frames();
        assert_eq!(chip.check().wait(), Ok(Health::Intact));
        assert_eq!(board.frames().len(), 1);
    }
}

#[test]
fn any_call_after_a_failed_restore_writes_everything() {
    let (board, mut chip) = Board::running();
    chip.set_all(&SCENE.map(duty)).wait().unwrap();
    board.model.inject(Fault::ThermalShutdown);
    assert_eq!(chip.check().wait(), Err(Error::NotRestored));
    board.model.remove(Fault::ThermalShutdown);
    chip.set_duty(Channel::Led1, Duty::OFF).wait().unwrap();
    assert_eq!(board.light(), SCENE);
}

#[test]
fn check_notices_a_wipe_while_blanked() {
    let (board, mut chip) = Board::running();
    chip.blank().wait().unwrap();
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
    chip.set_duty(Channel::Led8, duty(512)).wait().unwrap();
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
    board.model.brown_out();
    assert_eq!(chip.check().wait(), Ok(Health::Restored));
    assert_eq!(board.light(), [0; 8]);
}

#[test]
fn the_call_after_an_error_writes_all_eighteen_registers_once() {
    let (board, mut chip) = Board::running();
    board.sim.fail_access(0, Failure::WithoutEffect);
    assert!(matches!(
        chip.set_all(&SCENE.map(duty)).wait(),
        Err(Error::Spi(_))
    ));
    assert_eq!(chip.duties(), SCENE.map(duty));

    chip.set_duty(Channel::Led1, Duty::OFF).wait().unwrap();
    let mut addresses: Vec<_> = board
        .writes()
        .into_iter()
        .map(|(address, _)| address)
        .collect();
    addresses.sort_unstable();
    assert_eq!(addresses, Vec::from_iter(0..=0x11));
    assert_eq!(board.light(), SCENE);

    let accesses = board.sim.access_count();
    chip.set_all(&SCENE.map(duty)).wait().unwrap();
    assert_eq!(board.sim.access_count(), accesses);
}

#[test]
fn a_new_driver_trusts_nothing_that_the_chip_held() {
    let (board, mut chip) = Board::running();
    chip.set_all(&SCENE.map(duty)).wait().unwrap();
    Bd9202::new(board.model.spi())
        .set_duty(Channel::Led2, duty(5))
        .wait()
        .unwrap();
    assert_eq!(board.light(), [0, 5, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn adopting_a_running_chip_does_not_blink() {
    let (board, mut before) = Board::running();
    let mut en = board.model.en();
    embedded_hal::digital::OutputPin::set_high(&mut en).unwrap();
    board.sim.advance(Duration::from_millis(10));
    before.set_all(&SCENE.map(duty)).wait().unwrap();
    before.refresh().wait().unwrap();
    before.force_on(&[Channel::Led2]).wait().unwrap();
    let shown = board.light();
    board.model.reset_light_range();
    board.frames();

    let mut chip = Bd9202::new(board.model.spi()).with_enable(en, board.sim.delay(), Config::new());
    chip.adopt().wait().unwrap();
    assert!(
        board
            .frames()
            .iter()
            .all(|frame| matches!(frame, model::Frame::Read { .. }))
    );
    assert_eq!(chip.duties().map(Duty::get), shown);
    let troughs = model::Channel::ALL.map(|channel| board.model.trough_light(channel) * 1024.0);
    assert_eq!(troughs, shown.map(f64::from));

    // The forced channel has a duty to return to, the full one stays full, and the order is safe.
    chip.force_on(&[]).wait().unwrap();
    chip.set_duty(Channel::Led5, duty(511)).wait().unwrap();
    assert_eq!(board.writes(), [(0x01, 0x80), (0x0B, 1), (0x0A, 0xFF)]);
    assert_eq!(board.light(), [0, 100, 255, 256, 511, 819, 1023, 1024]);
}

#[test]
fn adopt_refuses_a_chip_that_is_idle_paired_otherwise_or_wiped_meanwhile() {
    let (board, _) = Board::running();
    let mut paired = Bd9202::new(board.model.spi()).paired();
    assert_eq!(paired.adopt().wait(), Err(Error::NotRunning));
    paired.init().wait().unwrap();
    assert_eq!(paired.adopt().wait(), Ok(()));
    assert_eq!(
        Bd9202::new(board.model.spi()).adopt().wait(),
        Err(Error::NotRunning)
    );

    for frame in 0..18 {
        let (board, mut chip) = Board::running();
        let model = board.model.clone();
        board.sim.before_frame(frame, move || model.brown_out());
        assert_eq!(chip.adopt().wait(), Err(Error::NotRunning));
    }
}

#[test]
fn every_latch_is_decoded_returns_while_its_cause_lasts_and_then_clears() {
    let led6 = model::Channel::Led6;
    let cases: [(&[Fault], _); 5] = [
        (&[Fault::OverVoltage], Protection::OverVoltageOrCurrent),
        (&[Fault::OverCurrent], Protection::OverVoltageOrCurrent),
        (&[Fault::LedOpen(led6)], Protection::LedOpenOrShort),
        (&[Fault::LedShort(led6)], Protection::LedOpenOrShort),
        (
            &[Fault::LedShort(model::Channel::Led8), Fault::OverCurrent],
            Protection::Both,
        ),
    ];
    for ((faults, shown), by_reset) in cases
        .into_iter()
        .flat_map(|case| [(case, true), (case, false)])
    {
        let config = model::Config::new().with_lit_after_over_current(true);
        let board = Board::new(&Sim::new(), config);
        let (spi, en) = (board.model.spi(), board.model.en());
        let mut chip = Bd9202::new(spi).with_enable(en, board.sim.delay(), Config::new());
        let mut pins = FaultPins::new(board.model.fail1(), board.model.fail2());
        chip.init().wait().unwrap();
        chip.set_all(&SCENE.map(duty)).wait().unwrap();
        faults.iter().for_each(|&fault| board.model.inject(fault));
        board.sim.advance(Duration::from_millis(5));
        assert_eq!(pins.protection(), Ok(shown));
        assert!(shown.is_fault());

        let mut clear = || match by_reset {
            true => chip
                .clear_latch_by_reset(&mut pins, &mut board.sim.delay())
                .wait(),
            false => chip.clear_latch(&mut pins).wait(),
        };
        assert_eq!(clear(), Ok(shown));
        faults.iter().for_each(|&fault| board.model.remove(fault));
        assert!(board.model.is_latched());
        assert_eq!(clear(), Ok(Protection::Normal));
        assert_eq!(board.light(), SCENE);
        assert_eq!(board.sim.breaches(), []);
    }
}

#[test]
fn where_pwmrst_clears_no_latch_that_is_reported_and_en_does() {
    let board = Board::new(
        &Sim::new(),
        model::Config::new().with_pwmrst_clears_latches(false),
    );
    let (spi, en) = (board.model.spi(), board.model.en());
    let mut chip = Bd9202::new(spi).with_enable(en, board.sim.delay(), Config::new());
    let mut pins = FaultPins::new(board.model.fail1(), board.model.fail2());
    chip.init().wait().unwrap();
    board.model.inject(Fault::OverVoltage);
    board.light();
    board.model.remove(Fault::OverVoltage);

    let by_reset = chip
        .clear_latch_by_reset(&mut pins, &mut board.sim.delay())
        .wait();
    assert_eq!(by_reset, Ok(Protection::OverVoltageOrCurrent));
    assert_eq!(chip.clear_latch(&mut pins).wait(), Ok(Protection::Normal));
}

#[test]
fn a_chip_that_is_down_is_sent_nothing_and_comes_back_as_last_asked() {
    let board = Board::new(&Sim::new(), model::Config::new());
    let (spi, en) = (board.model.spi(), board.model.en());
    let mut chip = Bd9202::new(spi).with_enable(en.clone(), board.sim.delay(), Config::new());
    let mut pins = FaultPins::new(board.model.fail1(), board.model.fail2());
    chip.init().wait().unwrap();
    // A broken bus does not stand in the way of a power-down.
    board.model.set_spi_failing(true);
    assert!(chip.set_duty(Channel::Led1, Duty::FULL).wait().is_err());
    assert!(chip.power_down().wait().is_err());
    assert!(!en.is_driven_high());
    board.model.set_spi_failing(false);
    board.frames();

    chip.set_all(&SCENE.map(duty)).wait().unwrap();
    assert_eq!(chip.check().wait(), Err(Error::PoweredDown));
    assert_eq!(chip.read_duties().wait(), Err(Error::PoweredDown));
    assert_eq!(chip.read_register(PWMCNT).wait(), Err(Error::PoweredDown));
    assert_eq!(
        chip.clear_latch(&mut pins).wait(),
        Ok(Protection::NotObservable)
    );
    let by_reset = chip
        .clear_latch_by_reset(&mut pins, &mut board.sim.delay())
        .wait();
    assert_eq!(by_reset, Ok(Protection::NotObservable));
    assert_eq!(board.frames(), []);

    chip.power_up().wait().unwrap();
    assert_eq!(board.light(), SCENE);
    assert_eq!(board.sim.breaches(), []);
}

#[test]
fn the_retry_policy_gives_up_on_a_lasting_fault_across_the_clocks_wrap() {
    let (board, mut chip) = Board::running();
    let mut pins = FaultPins::new(board.model.fail1(), board.model.fail2());
    let mut retry = Retry::new(RetryPolicy::new(3, Millis::new(100)));
    let now = || Instant::from_millis((board.sim.now().as_millis() as u32).wrapping_sub(250));
    chip.set_all(&SCENE.map(duty)).wait().unwrap();
    board.model.inject(Fault::LedOpen(model::Channel::Led8));
    board.light();

    let mut waits = Vec::new();
    for _ in 0..20 {
        assert!(pins.protection().unwrap().is_fault());
        match retry.on_fault(now()) {
            RetryAction::Wait(time) => {
                waits.push(time.get());
                board.sim.advance(Duration::from_millis(time.get().into()));
            }
            RetryAction::ClearLatch => {
                chip.clear_latch_by_reset(&mut pins, &mut board.sim.delay())
                    .wait()
                    .unwrap();
            }
            RetryAction::StayOff => chip.blank().wait().unwrap(),
        }
    }
    assert_eq!(waits, [100, 200, 400]);
    assert!(retry.has_given_up());
    assert_eq!(board.light(), [0; 8]);
}

#[test]
fn after_a_failed_adopt_no_call_darkens_the_chip() {
    for access in 0..18 {
        let (board, mut before) = Board::running();
        before.set_all(&SCENE.map(duty)).wait().unwrap();
        let mut chip = Bd9202::new(board.model.spi());
        board.sim.fail_access(access, Failure::AfterEffect);
        assert!(matches!(chip.adopt().wait(), Err(Error::Spi(_))));
        assert_eq!(chip.check().wait(), Err(Error::NotAdopted));
        assert_eq!(
            chip.set_duty(Channel::Led1, Duty::FULL).wait(),
            Err(Error::NotAdopted)
        );
        assert_eq!(board.light(), SCENE);
        chip.adopt().wait().unwrap();
        assert_eq!(chip.check().wait(), Ok(Health::Intact));

        // A driver that knows its chip has nothing to hold back.
        board.sim.fail_access(access, Failure::AfterEffect);
        assert!(chip.adopt().wait().is_err());
        assert_eq!(chip.check().wait(), Ok(Health::Restored));
        assert_eq!(board.light(), SCENE);
    }
}

#[test]
fn clearing_a_latch_needs_no_pins_and_proves_that_the_light_is_back() {
    let (board, mut chip) = Board::running();
    let (mut pins, mut delay) = (FaultPins::new(NoPin, NoPin), board.sim.delay());
    chip.set_all(&SCENE.map(duty)).wait().unwrap();
    board.model.inject(Fault::ThermalShutdown);
    let result = chip.clear_latch_by_reset(&mut pins, &mut delay).wait();
    assert_eq!(result, Err(RecoveryError::Driver(Error::NotRestored)));

    board.model.remove(Fault::ThermalShutdown);
    let result = chip.clear_latch_by_reset(&mut pins, &mut delay).wait();
    assert_eq!(
        (result, board.light()),
        (Ok(Protection::NotObservable), SCENE)
    );
    assert_eq!(
        FaultPins::new(NoPin, board.model.fail2()).protection(),
        Ok(Protection::Normal)
    );
}

#[test]
fn blanking_a_paired_chip_does_not_hide_a_wipe() {
    let (board, chip) = Board::running();
    let mut chip = chip.paired();
    chip.set_all(&[duty(9); 4]).wait().unwrap();
    board.model.brown_out();
    chip.blank().wait().unwrap();
    assert_eq!(chip.check().wait(), Ok(Health::Restored));
}
