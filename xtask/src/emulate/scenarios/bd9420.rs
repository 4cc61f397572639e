//! `bd9420`.

use anyhow::{Context, Result, ensure};
use backlight_sim::Pwm;
use backlight_sim::bd9420::{Bd9420, Channel, Config, Fault, Mode};

use crate::emulate::board::{Bd9420Pins, Board};
use crate::emulate::image::Image;
use crate::emulate::light::{Light, expect_fade, follow_fade};
use crate::emulate::pwm::{expect_pulses, expect_steady_high};
use crate::emulate::retries::{expect_growing_waits, three_tries};
use crate::emulate::rig::{Input, Rig, ms};

/// The duty at shutdown: an eighth, as near as 16 bits of brightness and the PWM's ticks come.
fn discharge_duty(board: Board) -> f64 {
    f64::from(board.pwm_ticks() / 8) / f64::from(board.pwm_ticks())
}

fn wire(rig: &mut Rig<'_>) -> Result<Bd9420> {
    let config = Config::new()
        .with_rt_ohms(100_000)
        .with_reg75_nanofarads(1_000);
    let chip = Bd9420::new(rig.sim(), config);
    let pins = rig.board().bd9420();
    rig.drive(pins.stb, Input::Enable(chip.stb()))?;
    // The measured waveforms replace these two values.
    let pwm = Pwm::new(1, 1);
    rig.drive(pins.pwma, Input::Pwm(chip.pwm_a(pwm)))?;
    rig.drive(pins.pwmc, Input::Pwm(chip.pwm_c(pwm)))?;
    rig.sense(pins.rt, chip.rt());
    Ok(chip)
}

fn is_stopped(rig: &Rig<'_>) -> bool {
    let Bd9420Pins { pwma, pwmc, .. } = rig.board().bd9420();
    rig.waveform(pwma).duty == 0.0 && rig.waveform(pwmc).duty == 0.0
}

/// Expects PWM to outlast STB for as long as any chip can discharge, and then to stop. At the
/// datasheet's limits that is 1.35 MΩ × 1 µF × ln(7.575 V / 3.6 V), or 1.004 s; the model is typical.
/// Returns the duty that the PWM ran on with.
fn expect_discharge(rig: &mut Rig<'_>, chip: &Bd9420) -> Result<f64> {
    ensure!(chip.mode() == Mode::Discharge, "STB is not low");
    let Bd9420Pins { stb, pwma, .. } = rig.board().bd9420();
    let end = *rig.edges(stb).last().context("STB never moved")? + ms(1_004);
    rig.until("shutdown", ms(630), |_| chip.mode() == Mode::Shutdown)?;
    ensure!(!chip.is_output_charged(), "the output is still charged");
    let duty = rig.waveform(pwma).duty;
    rig.hold("PWM runs on", end - rig.now(), |rig| !is_stopped(rig))?;
    rig.until("PWM stops", ms(10), is_stopped)?;
    Ok(duty)
}

/// A fade-out ends as STB falls, when the model goes dark. This shows `last` from then on.
struct UntilStbFalls<'a> {
    chip: &'a Bd9420,
    last: f64,
}

impl Light for UntilStbFalls<'_> {
    fn strings(&self) -> Vec<f64> {
        match self.chip.mode() {
            Mode::Discharge => vec![self.last; Channel::ALL.len()],
            _ => self.chip.strings(),
        }
    }
}

pub fn cycles(image: &Image) -> Result<()> {
    let Bd9420Pins { pwma, pwmc, .. } = image.board.bd9420();
    let discharge = discharge_duty(image.board);
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.until("STB rises", ms(20), |_| chip.mode() != Mode::Shutdown)?;
        let quiet = rig.edges(pwma).is_empty() && rig.edges(pwmc).is_empty();
        ensure!(quiet, "PWM ran before STB rose");

        // The fade's first step starts the soft start, and it goes on through it.
        rig.until("a soft start", ms(20), |_| chip.mode() == Mode::SoftStart)?;
        let start = rig.now();
        rig.advance(ms(2))?;
        let first_step = chip.light(Channel::Ch1);
        ensure!(first_step < 0.002, "the first step is to {first_step}");
        follow_fade(rig, &chip, (first_step, 1.0), start)?;
        for pwm in [pwma, pwmc] {
            expect_pulses(rig, pwm)?;
            expect_steady_high(rig, pwm, ms(4_950))?;
        }

        let light = UntilStbFalls {
            chip: &chip,
            last: discharge,
        };
        expect_fade(rig, &light, (1.0, discharge), ms(200))?;
        rig.until("STB falls", ms(20), |_| chip.mode() == Mode::Discharge)?;
        let drained_at = expect_discharge(rig, &chip)?;
        // STB falls in place of the fade's last step. 12 ms before its end, the light is 0.1296.
        ensure!(
            (discharge - 0.001..0.13).contains(&drained_at),
            "it drains at a duty of {drained_at}"
        );
        rig.hold("STB and PWM stay low", ms(950), |rig| {
            chip.mode() == Mode::Shutdown && is_stopped(rig)
        })?;
        rig.expect_log(&[])?;
        rig.until("light again", ms(100), |_| !chip.is(0.0))?;
        let start = rig.now();
        rig.advance(ms(2))?;
        follow_fade(rig, &chip, (chip.light(Channel::Ch1), 1.0), start)
    })
}

pub fn recovers(image: &Image) -> Result<()> {
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.until("full light", ms(1_200), |_| chip.is(1.0))?;
        chip.inject(Fault::OutputShort);
        rig.until_logged("Fault(Halted)", ms(225))?;
        chip.remove(Fault::OutputShort);
        rig.hold("the latch holds", ms(90), |_| chip.is(0.0))?;
        rig.until("full light after a fault", ms(30), |_| chip.is(1.0))?;
        rig.hold("full light", ms(2_000), |_| chip.is(1.0))?;
        rig.expect_log(&["Fault(Halted)", "Restarted", "Recovered"])
    })
}

pub fn gives_up(image: &Image) -> Result<()> {
    let stb = image.board.bd9420().stb;
    Rig::run(image, |rig| {
        let chip = wire(rig)?;
        rig.until("full light", ms(1_200), |_| chip.is(1.0))?;
        let (fault, start) = (Fault::LedGroundShort(Channel::Ch4), rig.now());
        chip.inject(fault);
        rig.until("three tries, then STB low", ms(5_000), |rig| {
            rig.edges(stb).len() == 8
        })?;
        expect_growing_waits(rig, stb, start)?;
        expect_discharge(rig, &chip)?;
        chip.remove(fault);
        // That outlasts the next request to power up.
        rig.hold("it stays off", ms(12_000), |rig| {
            chip.mode() == Mode::Shutdown && is_stopped(rig)
        })?;
        rig.expect_log(&three_tries("Fault(Halted)", "GaveUp"))
    })
}
