//! The real drivers on modelled chips.
//!
//! The [`scenes`] run first, on a virtual clock, and leave a [`recording`] of the models' light.
//! Each gives its chip to a `Supervisor`, and [`firmware`] has the one loop that polls them all.
//! Everything in [`render`] is drawn from the recording. [`dimming`] is the `--picture` command.

mod args;
mod dimming;
mod firmware;
mod landscape;
mod narrator;
mod recording;
mod render;
mod scenes;
mod stage;
mod tap;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use backlight_sim::Sim;

use args::{Command, Files};
use recording::Recording;
use render::Palette;
use tap::BusLog;

fn main() -> ExitCode {
    let outcome = match args::parse() {
        Ok(Command::Help) => print(|out| out.write_all(args::HELP.as_bytes())),
        Ok(Command::Run(files)) => run(&Sim::new(), &files, show),
        Ok(Command::Dim(job)) => dim(&job),
        Err(error) => return fail(&format!("{error}\nTry --help."), ExitCode::from(2)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => fail(&format!("{error:#}"), ExitCode::FAILURE),
    }
}

fn run(sim: &Sim, files: &Files, show: impl FnOnce(&Recording) -> Result<()>) -> Result<()> {
    let bus = BusLog::default();
    let recording = scenes::record(sim, &bus);
    // Saved even if a scene failed, which is when the bus is most worth a look.
    save(files.vcd.as_deref(), |out| sim.write_vcd(out))?;
    save(files.frames.as_deref(), |out| bus.write(out))?;
    let recording = recording?;
    save(files.svg.as_deref(), |out| render::picture(&recording, out))?;
    show(&recording)?;
    recording.verdict()
}

fn dim(job: &dimming::Job) -> Result<()> {
    let dimmed = dimming::run(job)?;
    save(job.duties.as_deref(), |out| dimmed.write_duties(out))?;
    save(job.out.as_deref(), |out| dimmed.draw(out))?;
    print(|out| dimmed.report(out))
}

fn show(recording: &Recording) -> Result<()> {
    let animated = io::stdout().is_terminal()
        && anstyle_query::windows::enable_ansi_colors()
            .unwrap_or_else(anstyle_query::term_supports_ansi_color);
    if animated {
        print(|out| render::animation(recording, Palette::from_environment(), out))
    } else {
        print(|out| render::text(recording, out))
    }
}

fn save(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let Some(path) = path else { return Ok(()) };
    File::create(path)
        .and_then(|file| buffered(file, write))
        .with_context(|| format!("cannot write {}", path.display()))
}

fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match buffered(io::stdout().lock(), write) {
        // A reader such as `head` has seen all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}

fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}

fn fail(message: &str, code: ExitCode) -> ExitCode {
    // `eprintln!` would panic on a closed pipe.
    let _ = writeln!(io::stderr(), "error: {message}");
    code
}

#[cfg(test)]
mod tests {
    use backlight_sim::ml4876::{Config, Ml4876};
    use embedded_hal::digital::OutputPin;

    use super::*;

    #[test]
    fn a_breach_is_counted_and_fails_the_run() {
        let sim = Sim::new();
        Ml4876::new(&sim, Config::new()).l_on().set_high().unwrap();

        let mut text = Vec::new();
        let show = |recording: &Recording| Ok(render::text(recording, &mut text)?);
        let error = run(&sim, &Files::default(), show).unwrap_err().to_string();

        assert!(
            error.contains("L ON is high while ON/OFF is low"),
            "{error}"
        );
        assert!(text.ends_with(b"Datasheet rules broken: 1\n"));
    }
}
