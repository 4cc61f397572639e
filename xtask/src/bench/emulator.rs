//! Runs a program on rp2040js, through emulator.js.

use std::io::Write;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::elf::{Elf, Segment};
use crate::toolchain;

#[derive(Serialize)]
struct Job<'a> {
    segments: Vec<Segment<'a>>,
    requests: &'a [Request],
}

/// The input for one call of a driver.
#[derive(Serialize)]
pub struct Request {
    pub words: Vec<u16>,
    /// Which of the call's transactions fails, from 0.
    pub failing_frame: Option<usize>,
}

impl Request {
    /// One in which nothing fails.
    pub const fn new(words: Vec<u16>) -> Self {
        Self {
            words,
            failing_frame: None,
        }
    }
}

#[derive(Deserialize)]
pub struct Run {
    pub figures: Vec<Figure>,
    /// One for each request.
    pub replies: Vec<Reply>,
}

#[derive(Deserialize)]
pub struct Figure {
    pub name: String,
    pub value: usize,
}

/// What one call of a driver did.
#[derive(Deserialize)]
pub struct Reply {
    pub frames: Vec<Frame>,
    /// In the timed function, less those in the stub bus.
    pub cycles: usize,
    pub failed: bool,
}

/// One SPI transaction, or one access to another stub.
#[derive(Debug, Deserialize)]
pub struct Frame {
    pub chip: usize,
    pub bytes: Vec<u8>,
    pub failed: bool,
}

pub fn run(elf: &Elf, requests: &[Request]) -> Result<Run> {
    let segments = elf.segments()?;
    let job = serde_json::to_vec(&Job { segments, requests })?;
    let mut node = toolchain::node()?
        .arg("src/bench/emulator.js")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot start node")?;
    node.stdin.take().context("no pipe")?.write_all(&job)?;
    let output = node.wait_with_output()?;
    let path = elf.path.display();
    ensure!(output.status.success(), "the emulator failed on {path}");
    let run: Run = serde_json::from_slice(&output.stdout)?;
    ensure!(run.replies.len() == requests.len(), "{path} halted early");
    Ok(run)
}
