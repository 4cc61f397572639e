//! `cargo xtask`: the checks that go beyond `cargo test`.

mod bench;
mod emulate;
mod firmware;
mod min_rust;
mod no_panic;
mod package;
mod toolchain;

use anyhow::{Result, bail};

/// The crates that firmware links.
const LIBRARIES: [&str; 7] = [
    "backlight-core",
    "backlight-zones",
    "bd9202",
    "bd9420-ctl",
    "m62295-ctl",
    "ml4876-ctl",
    "tb62771-ctl",
];

const USAGE: &str = "\
Usage: cargo xtask <job>

  firmware  Build, link and lint the example firmware; build the drivers for three targets
  min-rust  Build the libraries with the Rust that they declare, also for a 16-bit target
  emulate   Run the firmware in emulators, against the chip models; any further words choose the
            scenarios that have them all in their names
  python    Lint and type-check the nRF52840 emulator
  bench     Measure flash, RAM, cycles and frames, and fail on a missed target
  no-panic  Fail if a panic path survives in any driver's public API
  package   Package the libraries, and run the README's example outside the checkout";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["firmware"] => firmware::run(),
        ["min-rust"] => min_rust::run(),
        ["emulate", ref words @ ..] => emulate::run(words),
        ["python"] => emulate::lint_python(),
        ["bench"] => bench::run(),
        ["no-panic"] => no_panic::run(),
        ["package"] => package::run(),
        ["--help" | "-h" | "help"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("expected one job\n\n{USAGE}"),
    }
}
