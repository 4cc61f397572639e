//! Starts the demo, and checks how it ends.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn demo() -> Command {
    Command::new(env!("CARGO_BIN_EXE_backlight-demo"))
}

/// A path at which no earlier run has left a file.
pub fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("demo-{name}"));
    let _ = fs::remove_file(&path);
    path
}

/// The standard output of a command that must succeed in silence.
pub fn succeeds(command: &mut Command) -> String {
    let output = command.output().expect("the program should be installed");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.status.success(), "{}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

/// The standard error of a command that must exit with `code` and print nothing else.
pub fn fails(command: &mut Command, code: i32) -> String {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(code), "{command:?}");
    assert_eq!(output.stdout, b"");
    String::from_utf8(output.stderr).unwrap()
}
