//! Register access, and the driver's state after it.

use bd9202::registers::{LEDEN, LedEn, PWMCNT, PwmCnt, SetPwm1, SetPwm2, setpwm1, setpwm2};
use bd9202::{Channel, Duty, Error, Health};

use super::{Board, Flavour, duty};

const RUN: PwmCnt = PwmCnt::new().with_pwmen(true);
const HOLD: PwmCnt = PwmCnt::new().with_pwmrst(true);

#[test]
fn every_setpwm_is_written_read_and_remembered() {
    let (board, mut chip) = Board::running();
    for (at, channel) in (0..).zip(Channel::ALL) {
        let (low, high) = (SetPwm1::from_bits(0x10 + at), SetPwm2::from_bits(at % 4));
        chip.write_register(setpwm1(channel), low).wait().unwrap();
        // Unused bits are not sent.
        chip.write_register(setpwm2(channel), SetPwm2::from_bits(0xFC + at % 4))
            .wait()
            .unwrap();
        chip.set_duty(
            channel,
            duty(u16::from(at % 4) * 256 + 0x10 + u16::from(at)),
        )
        .wait()
        .unwrap();
        assert_eq!(
            board.writes(),
            [(2 + 2 * at, 0x10 + at), (3 + 2 * at, at % 4)]
        );

        assert_eq!(chip.read_register(setpwm1(channel)).wait(), Ok(low));
        assert_eq!(chip.read_register(setpwm2(channel)).wait(), Ok(high));
        board.frames();
    }
}

#[test]
fn leden_and_setpwm_writes_keep_full_true() {
    let (board, mut chip) = Board::running();
    chip.set_all(&[Duty::FULL; 8]).wait().unwrap();
    board.frames();
    chip.write_register(LEDEN, LedEn::from_bits(0xFD))
        .wait()
        .unwrap();
    chip.write_register(setpwm1(Channel::Led3), SetPwm1::from_bits(0))
        .wait()
        .unwrap();
    assert_eq!(board.writes(), [(1, 0xFD), (6, 0)]);
    assert_eq!(board.light()[..4], [1024, 1023, 1024, 1024]);
    assert_eq!(chip.duties().map(Duty::get), board.light());

    chip.force_on(&[]).wait().unwrap();
    assert_eq!(board.light()[..4], [1024, 1023, 768, 1024]);
    chip.set_all(&[Duty::FULL; 8]).wait().unwrap();
    assert_eq!(board.light(), [1024; 8]);
}

#[test]
fn pwmrst_clears_the_request_and_holds_later_ones_until_it_is_released() {
    let (board, mut chip) = Board::running();
    chip.set_all(&[Duty::FULL; 8]).wait().unwrap();
    board.frames();
    chip.write_register(PWMCNT, HOLD.with_paradrv(true))
        .wait()
        .unwrap();
    assert_eq!(chip.duties(), [Duty::OFF; 8]);
    chip.write_register(PWMCNT, PwmCnt::new()).wait().unwrap();
    chip.write_register(PWMCNT, HOLD).wait().unwrap();
    chip.write_register(PWMCNT, RUN).wait().unwrap();
    assert_eq!(
        board.writes(),
        [(0, 0x80), (0, 0), (0, 0x80), (0, 0), (0, 1)]
    );

    chip.write_register(PWMCNT, HOLD).wait().unwrap();
    chip.set_duty(Channel::Led2, duty(300)).wait().unwrap();
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
    chip.write_register(PWMCNT, RUN).wait().unwrap();
    assert_eq!(board.light(), [0, 300, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn writing_pwmen_by_hand_does_not_hide_a_wipe_from_check() {
    let (board, mut chip) = Board::running();
    chip.set_duty(Channel::Led2, duty(300)).wait().unwrap();
    board.model.brown_out();
    chip.write_register(PWMCNT, RUN).wait().unwrap();
    chip.check().wait().unwrap();
    assert_eq!(board.light()[1], 300);

    board.frames();
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
    assert_eq!(board.frames().len(), 1);
}

#[test]
fn paradrv_cannot_contradict_the_type() {
    let (board, mut chip) = Board::running();
    let pairing = RUN.with_paradrv(true);
    assert_eq!(
        chip.write_register(PWMCNT, pairing).wait(),
        Err(Error::WrongPairing)
    );
    let mut chip = chip.paired();
    assert_eq!(
        chip.write_register(PWMCNT, RUN).wait(),
        Err(Error::WrongPairing)
    );
    assert_eq!(board.frames(), []);
    chip.write_register(PWMCNT, pairing).wait().unwrap();
    assert_eq!(chip.read_register(PWMCNT).wait(), Ok(pairing));
}

#[test]
fn a_register_is_written_even_if_it_does_not_change() {
    let (board, mut chip) = Board::running();
    chip.write_register(setpwm1(Channel::Led4), SetPwm1::new())
        .wait()
        .unwrap();
    chip.write_register(setpwm2(Channel::Led4), SetPwm2::new())
        .wait()
        .unwrap();
    chip.write_register(LEDEN, LedEn::new()).wait().unwrap();
    assert_eq!(board.writes(), [(8, 0), (9, 0), (1, 0)]);
}
