//! Exact bytes, on embedded-hal-mock.

use backlight_tests::mocks::{High, Low, input, output, waits};
use bd9202::layout::{KnownLayout, Layout, ReadBit, SpareBit};
use bd9202::registers::{self, Address, LedEn, PwmCnt, SetPwm1, SetPwm2};
use bd9202::{Channel, Config, Duty, FaultPins, Health, Micros, Protection};
use embedded_hal_mock::eh1::spi::{Mock, Transaction};

use super::{Bd9202, Flavour};

type Frames = Vec<Transaction<u8>>;

fn frame(operation: Transaction<u8>) -> Frames {
    vec![
        Transaction::transaction_start(),
        operation,
        Transaction::transaction_end(),
    ]
}

fn writes<const N: usize>(frames: &[[u8; N]]) -> Frames {
    frames
        .iter()
        .flat_map(|bytes| frame(Transaction::write_vec(bytes.to_vec())))
        .collect()
}

fn read(address: u8, data: u8) -> Frames {
    frame(Transaction::transfer_in_place(
        vec![0x80 + address, 0],
        vec![0, data],
    ))
}

const START: [[u8; 2]; 3] = [[0x00, 0x80], [0x00, 0x00], [0x00, 0x01]];

/// A mock that expects `init`, and then `frames`.
fn after_init(frames: Frames) -> Bd9202<Mock<u8>> {
    let expected = [
        writes(&[[0x00, 0x00], [0x04, 0xA5], [0x05, 0x02]]),
        read(0x04, 0xA5),
        writes(&START),
        frames,
    ];
    let mut chip = Bd9202::new(Mock::new(&expected.concat()));
    chip.init().wait().unwrap();
    chip
}

#[test]
fn datasheet_example_1_forces_led3_and_led8_on() {
    let mut chip = after_init(writes(&[[0x01, 0x84], [0x01, 0x84]]));
    chip.force_on(&[Channel::Led3, Channel::Led8])
        .wait()
        .unwrap();
    let leden = LedEn::new().with_led3en(true).with_led8en(true);
    chip.write_register(registers::LEDEN, leden).wait().unwrap();
    chip.release().0.done();
}

const EXAMPLE_2: [[u8; 2]; 5] = [
    [0x06, 0x99],
    [0x07, 0x01],
    [0x10, 0x33],
    [0x11, 0x03],
    [0x00, 0x01],
];

#[test]
fn datasheet_example_2_from_percentages() {
    let mut chip = after_init(writes(&EXAMPLE_2));
    let percent = |value| Duty::from_percent(value).unwrap();
    chip.set_duty(Channel::Led3, percent(40)).wait().unwrap();
    chip.set_duty(Channel::Led8, percent(80)).wait().unwrap();
    chip.write_register(registers::PWMCNT, PwmCnt::new().with_pwmen(true))
        .wait()
        .unwrap();
    chip.release().0.done();
}

#[test]
fn datasheet_example_2_from_registers() {
    let mut chip = after_init(writes(&EXAMPLE_2));
    let bit8 = SetPwm2::new().with_bit8(true);
    chip.write_register(registers::SETPWM31, SetPwm1::new().with_low(0x99))
        .wait()
        .unwrap();
    chip.write_register(registers::SETPWM32, bit8)
        .wait()
        .unwrap();
    chip.write_register(registers::SETPWM81, SetPwm1::new().with_low(0x33))
        .wait()
        .unwrap();
    chip.write_register(registers::SETPWM82, bit8.with_bit9(true))
        .wait()
        .unwrap();
    chip.write_register(registers::PWMCNT, PwmCnt::new().with_pwmen(true))
        .wait()
        .unwrap();
    chip.release().0.done();
}

#[test]
fn a_good_check_is_one_read_and_ignores_unused_bits() {
    let mut chip = after_init([read(0x00, 0x01), read(0x00, 0x7D), read(0x03, 0xFE)].concat());
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
    assert_eq!(chip.check().wait(), Ok(Health::Intact));
    assert_eq!(
        chip.read_register(registers::SETPWM12).wait(),
        Ok(SetPwm2::from_bits(2))
    );
    chip.release().0.done();
}

#[test]
fn without_cpudo_nothing_is_read() {
    let mut chip = Bd9202::new(Mock::new(&writes(&[START, START].concat()))).write_only();
    chip.init().wait().unwrap();
    chip.reset().wait().unwrap();
    chip.release().0.done();
}

#[test]
fn en_is_timed_as_configured() {
    let zeros = (1..=0x11).map(|address| [address, 0]);
    let restore: Vec<_> = START.into_iter().chain(zeros).collect();
    let spi = Mock::new(&writes(&[&START[..], &restore].concat()));
    let config = Config::default()
        .with_low_time(Micros::new(7))
        .with_start_up_time(Micros::new(9));
    let mut chip = Bd9202::new(spi).write_only().with_enable(
        output(&[Low, High, Low, High, Low]),
        waits(&[7, 9, 7, 9, 11]),
        config,
    );
    let mut pins = FaultPins::new(input(&[High]), input(&[High])).with_settle_time(Micros::new(11));

    chip.init().wait().unwrap();
    chip.power_up().wait().unwrap();
    assert_eq!(chip.clear_latch(&mut pins).wait(), Ok(Protection::Normal));
    chip.power_down().wait().unwrap();

    let (mut spi, enable) = chip.release();
    let ((mut en, mut delay), (mut fail1, mut fail2)) = (enable.release(), pins.release());
    spi.done();
    en.done();
    delay.done();
    fail1.done();
    fail2.done();
}

#[test]
fn the_six_layouts_place_their_bits() {
    let address = registers::SETPWM82.address();
    for (spare, write, read) in [
        (
            SpareBit::BeforeAddress,
            0b0001_0001_1100_0011_u16,
            0b1001_0001_0000_0000_u16,
        ),
        (
            SpareBit::AfterAddress,
            0b0010_0010_1100_0011,
            0b1010_0010_0000_0000,
        ),
        (
            SpareBit::AfterData,
            0b0010_0011_1000_0110,
            0b1010_0010_0000_0000,
        ),
    ] {
        for (read_bit, flip) in [(ReadBit::High, 0), (ReadBit::Low, 0x8000)] {
            let layout = KnownLayout::new(spare, read_bit);
            assert_eq!(layout.write(address, 0xC3), (write ^ flip).to_be_bytes());
            assert_eq!(layout.read(address), (read ^ flip).to_be_bytes());
            assert_eq!(layout.data(&write.to_be_bytes()), 0xC3);
        }
    }
}

struct ThreeBytes;

impl Layout for ThreeBytes {
    type Frame = [u8; 3];

    fn write(&self, address: Address, data: u8) -> [u8; 3] {
        [0xAA, address.get(), data]
    }

    fn read(&self, address: Address) -> [u8; 3] {
        [0xBB, address.get(), 0]
    }

    fn data(&self, reply: &[u8; 3]) -> u8 {
        reply[2]
    }
}

#[test]
fn a_layout_of_the_users_own_carries_every_frame() {
    let read = |data| {
        frame(Transaction::transfer_in_place(
            vec![0xBB, 4, 0],
            vec![0, 0, data],
        ))
    };
    let expected = [
        writes(&[[0xAA, 0, 0], [0xAA, 4, 0xA5], [0xAA, 5, 2]]),
        read(0xA5),
        writes(&[[0xAA, 0, 0x80], [0xAA, 0, 0], [0xAA, 0, 1], [0xAA, 2, 9]]),
    ];
    let mut chip = Bd9202::new(Mock::new(&expected.concat())).with_layout(ThreeBytes);
    chip.init().wait().unwrap();
    chip.set_duty(Channel::Led1, super::duty(9)).wait().unwrap();
    chip.release().0.done();
}
