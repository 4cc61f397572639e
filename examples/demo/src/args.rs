//! The command line.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use backlight_zones::Grid;
use lexopt::Arg::{Long, Short};

use crate::dimming::{self, Job, Source};

pub const HELP: &str = "\
Runs the five backlight drivers on modelled chips, and draws the models' light.

Usage: backlight-demo [OPTIONS]
       backlight-demo --picture FILE [--zones CxR] [--duties FILE] [--out FILE]

Options:
      --vcd FILE     Write the SPI bus and the pins, for PulseView or sigrok-cli
      --frames FILE  Write every SPI frame as the driver sent it, one a line
      --svg FILE     Write a picture of the run
  -h, --help         Print this help

Local dimming of a picture, on modelled BD9202s:
      --picture FILE  A PNG, JPEG or BMP of up to 25 million pixels, 65535 each
                      way, and 250 MB
      --sample        A generated picture, in place of --picture
      --gui           An embedded-graphics GUI in motion, in place of --picture
      --zones CxR     Columns by rows, 8x4 by default; 1024 zones, 255 each way
      --duties FILE   Write the duties, 0 to 1024, as CSV: a line for each row
      --out FILE      Write a PNG of the original, the backlight and the result

A terminal gets an animation, without colour if NO_COLOR is set. A pipe or a
file gets plain text at once.

Exit status: 0 on success, 2 for bad arguments, and 1 if a file cannot be read
or written, a scene fails or a model records a broken datasheet rule.

To decode the first chip's frames from a VCD file:
  sigrok-cli -i FILE -I vcd:compress=1000 -A spi=mosi-transfer \\
      -P spi:clk=sck:mosi=mosi:miso=miso:cs=cs_0
";

pub enum Command {
    Help,
    Run(Files),
    Dim(Job),
}

/// The files to write besides the output.
#[derive(Default, PartialEq)]
pub struct Files {
    pub vcd: Option<PathBuf>,
    pub frames: Option<PathBuf>,
    pub svg: Option<PathBuf>,
}

pub fn parse() -> Result<Command, lexopt::Error> {
    let mut parser = lexopt::Parser::from_env();
    let mut files = Files::default();
    let mut options = DimmingOptions::default();
    let mut named: Vec<(&str, PathBuf)> = Vec::new();
    while let Some(arg) = parser.next()? {
        let (name, file) = match arg {
            Short('h') | Long("help") => return Ok(Command::Help),
            Long("vcd") => ("--vcd", &mut files.vcd),
            Long("frames") => ("--frames", &mut files.frames),
            Long("svg") => ("--svg", &mut files.svg),
            Long("picture") => ("--picture", &mut options.picture),
            Long("duties") => ("--duties", &mut options.duties),
            Long("out") => ("--out", &mut options.out),
            Long("sample") => {
                options.sample = true;
                continue;
            }
            Long("gui") => {
                options.gui = true;
                continue;
            }
            Long("zones") => {
                let grid = value(&mut parser).unwrap_or_default();
                let grid = dimming::parse_grid(&grid.to_string_lossy())?;
                set_once("--zones", &mut options.grid, grid)?;
                continue;
            }
            _ => return Err(arg.unexpected()),
        };
        let path = value(&mut parser).ok_or_else(|| format!("{name} needs a file name"))?;
        let path = PathBuf::from(path);
        set_once(name, file, path.clone())?;
        if let Some((other, _)) = named.iter().find(|(_, other)| is_same_file(other, &path)) {
            return Err(format!("{other} and {name} both name {}", path.display()).into());
        }
        named.push((name, path));
    }
    if options == DimmingOptions::default() {
        Ok(Command::Run(files))
    } else if files == Files::default() {
        Ok(Command::Dim(options.into_job()?))
    } else {
        Err("--vcd, --frames and --svg do not go with the options for a picture".into())
    }
}

#[derive(Default, PartialEq)]
struct DimmingOptions {
    picture: Option<PathBuf>,
    sample: bool,
    gui: bool,
    grid: Option<Grid>,
    duties: Option<PathBuf>,
    out: Option<PathBuf>,
}

impl DimmingOptions {
    fn into_job(self) -> Result<Job, &'static str> {
        let source = match (self.picture, self.sample, self.gui) {
            (Some(path), false, false) => Source::File(path),
            (None, true, false) => Source::Sample,
            (None, false, true) => Source::Gui,
            (Some(_), true, false) => return Err("give --picture or --sample, not both"),
            (_, _, true) => return Err("--gui does not go with --picture or --sample"),
            (None, false, false) => {
                return Err("--zones, --duties and --out need --picture or --sample, or --gui");
            }
        };
        Ok(Job {
            source,
            grid: self.grid.unwrap_or(Grid::new(8, 4)),
            duties: self.duties,
            out: self.out,
        })
    }
}

/// Whether writing to one path would overwrite what the other holds, or is to hold.
fn is_same_file(a: &Path, b: &Path) -> bool {
    let place = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        Some(
            fs::canonicalize(path.parent()?)
                .ok()?
                .join(path.file_name()?),
        )
    };
    if a.exists() {
        // A device such as /dev/null may be named twice, and opening a pipe could wait for ever.
        a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
    } else {
        place(a).is_some_and(|a| Some(a) == place(b))
    }
}

fn value(parser: &mut lexopt::Parser) -> Option<OsString> {
    // Unlike `value`, `values` does not take the next option for a file name.
    let value = parser.values().ok()?.next();
    value.filter(|value| !value.is_empty())
}

fn set_once<T>(name: &str, slot: &mut Option<T>, value: T) -> Result<(), String> {
    match slot.replace(value) {
        Some(_) => Err(format!("{name} is given twice")),
        None => Ok(()),
    }
}
