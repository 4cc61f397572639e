use std::io::ErrorKind;
use std::process::Command;

use backlight_sim::bd9202::{Bd9202, Config};
use backlight_sim::tb62771::{self, Tb62771};
use backlight_sim::{OnDrop, Pwm, Sim};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Mode};
use vcd::{Parser, Value};

use crate::support::*;

const MOSI: [u8; 4] = [0x02, 0xA5, 0x82, 0x00];
const MISO: [u8; 4] = [0xFF, 0xFF, 0xFF, 0xA5];

fn dump(mode: Mode, frequency_hz: u32, takes_time: bool) -> Vec<u8> {
    let sim = Sim::new();
    let [other, chip] = [(); 2].map(|()| Bd9202::new(&sim, Config::new().with_spi_mode(mode)));
    let mut dim = Tb62771::new(&sim, tb62771::Config::new()).dim(Pwm::new(200, 100));
    send(&chip, &[[0x04, 0x77]]);
    sim.clear_trace();
    sim.bus().set_mode(mode);
    sim.bus().set_frequency_hz(frequency_hz);
    sim.bus().set_takes_time(takes_time);

    send(&chip, &[[0x02, 0xA5]]);
    send(&other, &[[0x01, 0x33]]);
    dim.set_duty_cycle(40).unwrap();
    sim.advance(ms(5000));
    read(&chip, 0x02);
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    vcd
}

/// The bytes on `line` while the second chip is selected.
fn decode(vcd: &[u8], line: &str, sampled_at: Value) -> Vec<u8> {
    let mut parser = Parser::new(vcd);
    let header = parser.parse_header().unwrap();
    let code = |name| header.find_var(&["board", name]).unwrap().code;
    let (sck, cs, data) = (code("sck"), code("cs_1"), code(line));
    let mut levels = std::collections::HashMap::new();
    let mut bits = Vec::new();
    for command in parser {
        if let vcd::Command::ChangeScalar(id, value) = command.unwrap() {
            let changed = levels.insert(id, value).is_some_and(|old| old != value);
            if changed && id == sck && value == sampled_at && levels[&cs] == Value::V0 {
                bits.push(u8::from(levels[&data] == Value::V1));
            }
        }
    }
    let byte = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit);
    bits.chunks(8).map(byte).collect()
}

/// The same by sigrok-cli, where that is installed.
fn sigrok(vcd: &[u8], line: &str, mode: usize) -> Option<Vec<u8>> {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/bus.vcd");
    std::fs::write(path, vcd).unwrap();
    let (cpol, cpha) = (mode / 2, mode % 2);
    let decoder = format!("spi:clk=sck:mosi=mosi:miso=miso:cs=cs_1:cpol={cpol}:cpha={cpha}");
    let output = Command::new("sigrok-cli")
        .args(["-I", "vcd:compress=1000", "-i", path, "-P", &decoder])
        .args(["-B", &format!("spi={line}")])
        .output();
    match output {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        output => Some(output.unwrap().stdout),
    }
}

#[test]
fn the_dump_decodes_to_the_bytes_on_the_bus() {
    let cases = [
        (MODE_0, 1_000_000, true, Value::V1),
        (MODE_1, 10_000_000, true, Value::V0),
        (MODE_2, 3_000_000, false, Value::V0),
        (MODE_3, 100_000, true, Value::V1),
    ];
    for (number, (mode, hz, takes_time, sampled_at)) in cases.into_iter().enumerate() {
        let vcd = dump(mode, hz, takes_time);
        for (line, bytes) in [("mosi", MOSI), ("miso", MISO)] {
            assert_eq!(decode(&vcd, line, sampled_at), bytes, "mode {number}");
            if let Some(decoded) = sigrok(&vcd, line, number) {
                assert_eq!(decoded, bytes, "sigrok, mode {number}");
            }
        }
    }
}

#[test]
fn the_dump_shows_the_clocks_that_outlast_a_drop() {
    let sim = Sim::new();
    let [_, chip] = [(); 2].map(|()| Bd9202::new(&sim, Config::new()));
    send(&chip, &[[0x02, 0xA5]]);
    sim.bus().set_on_drop(OnDrop::KeepShifting { clocks: 5 });
    let mut spi = chip.spi();
    poll_times(
        embedded_hal_async::spi::SpiDevice::write(&mut spi, &[0x82, 0]),
        3,
    );
    sim.advance(ms(1));
    let mut vcd = Vec::new();
    sim.write_vcd(&mut vcd).unwrap();
    assert_eq!(decode(&vcd, "mosi", Value::V1), MOSI);
    assert_eq!(decode(&vcd, "miso", Value::V1), MISO);
}
