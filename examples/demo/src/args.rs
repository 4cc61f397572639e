//! The command line.

use std::path::PathBuf;

use lexopt::Arg::{Long, Short};

pub const HELP: &str = "\
Runs the five backlight drivers on modelled chips, and draws the models' light.

Usage: backlight-demo [OPTIONS]

Options:
      --vcd FILE     Write the SPI bus and the pins, for PulseView or sigrok-cli
      --frames FILE  Write every SPI frame as the driver sent it, one a line
      --svg FILE     Write a picture of the run
  -h, --help         Print this help

A terminal gets an animation, without colour if NO_COLOR is set. A pipe or a
file gets plain text at once.

Exit status: 0 on success, 2 for bad arguments, and 1 if a file cannot be
written, a scene fails or a model records a broken datasheet rule.

To decode the first chip's frames from a VCD file:
  sigrok-cli -i FILE -I vcd:compress=1000 -A spi=mosi-transfer \\
      -P spi:clk=sck:mosi=mosi:miso=miso:cs=cs_0
";

pub enum Command {
    Help,
    Run(Files),
}

/// The files to write besides the output.
#[derive(Default)]
pub struct Files {
    pub vcd: Option<PathBuf>,
    pub frames: Option<PathBuf>,
    pub svg: Option<PathBuf>,
}

pub fn parse() -> Result<Command, lexopt::Error> {
    let mut parser = lexopt::Parser::from_env();
    let mut files = Files::default();
    while let Some(arg) = parser.next()? {
        let (name, file) = match arg {
            Short('h') | Long("help") => return Ok(Command::Help),
            Long("vcd") => ("--vcd", &mut files.vcd),
            Long("frames") => ("--frames", &mut files.frames),
            Long("svg") => ("--svg", &mut files.svg),
            _ => return Err(arg.unexpected()),
        };
        // Unlike `value`, `values` does not take the next option for a file name.
        let path = parser.values().ok().and_then(|mut values| values.next());
        let path = path.filter(|path| !path.is_empty());
        let path = path.ok_or_else(|| format!("{name} needs a file name"))?;
        if file.replace(path.into()).is_some() {
            return Err(format!("{name} is given twice").into());
        }
    }
    Ok(Command::Run(files))
}
