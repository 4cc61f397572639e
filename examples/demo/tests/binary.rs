//! Runs the demo as a user does.

mod support;

use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io};

use support::{demo, fails, scratch, succeeds};

/// The whole numbers on the first line of the summary that contains `label`.
fn figures(text: &str, label: &str) -> Vec<usize> {
    let (_, summary) = text.split_once("frames for the same updates").unwrap();
    let line = summary.lines().find(|line| line.contains(label)).unwrap();
    let words = line.split_whitespace();
    words.filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn a_pipe_gets_plain_text_at_once() {
    let start = Instant::now();
    let text = succeeds(demo().env("TERM", "xterm").env("COLORTERM", "truecolor"));
    assert!(start.elapsed() < Duration::from_secs(4), "it slept");
    for line in text.split('\n') {
        assert!(line.bytes().all(|b| (b' '..=b'~').contains(&b)), "{line:?}");
        assert!(line.len() <= 80, "{line:?}");
    }
    assert!(text.ends_with("Datasheet rules broken: 0\n"), "{text}");
}

#[test]
fn every_chip_has_a_fault_a_recovery_and_a_shutdown() {
    let text = succeeds(&mut demo());
    let mut scenes = text.split("\n\n");
    for part in ["BD9202EFS", "TB62771FTG", "BD9420F", "ML4876", "M62295GP"] {
        let mut rest = scenes.next().unwrap();
        for step in [
            part,
            "faded up",
            " FAULT ",
            " sees ",
            " OK ",
            "power_down()",
        ] {
            let found = rest.split_once(step);
            (_, rest) = found.unwrap_or_else(|| panic!("{part} lacks {step:?}:\n{text}"));
        }
    }
}

#[test]
fn the_panel_loses_one_chip_to_each_fault_and_backs_off() {
    let text = succeeds(&mut demo());
    let mut lines = text.lines();
    for (event, light) in [
        ("overheats", "40/48 lit"),
        ("NotRestored on chip 2", "40/48 lit"),
        ("check(): Restored", "48/48 lit"),
        ("FAIL2 of chip 3: LedOpenOrShort", "40/48 lit"),
        ("waits 100 ms", "40/48 lit"),
        ("waits 200 ms", "40/48 lit"),
        ("clear_latch(): Normal", "48/48 lit"),
    ] {
        let line = lines.find(|line| line.contains(event));
        assert!(
            line.is_some_and(|line| line.ends_with(light)),
            "{event}:\n{text}"
        );
    }
}

/// Finds each text on a later line of `part`'s scene than the one before, with that light.
fn assert_story(part: &str, story: &[(&str, &str)]) {
    let text = succeeds(&mut demo());
    let scene = text.split("\n\n").find(|scene| scene.starts_with(part));
    let mut lines = scene.unwrap().lines();
    for (event, light) in story {
        let line = lines.find(|line| line.contains(event));
        assert!(
            line.is_some_and(|line| line.ends_with(light)),
            "{event}:\n{text}"
        );
    }
}

#[test]
fn the_supervisor_retires_a_broken_string_and_the_rest_stays_lit() {
    // An open string latches all eight channels of its chip off. LED2 of chip 3 is zone 3 * 8 + 1.
    assert_story(
        "BD9202EFS",
        &[
            ("LED2 of chip 3 breaks", "40/48 lit"),
            ("Fault: Somewhere(LedOpenOrShort)", "40/48 lit"),
            ("waits 400 ms", "40/48 lit"),
            ("Degraded: goes on without Zone(Zone(25))", "lit"),
            ("retired zone 25", "47/48 lit"),
            ("power_down()", " 0/48 lit"),
        ],
    );
}

#[test]
fn the_supervisor_restarts_the_chips_whose_pins_show_a_fault() {
    assert_story(
        "TB62771FTG",
        &[
            ("too short for a test: On", "3/4 lit"),
            ("Fault: Tripped", "3/4 lit"),
            ("Restarted", "lit"),
            ("Recovered", "4/4 lit"),
        ],
    );
    assert_story(
        "BD9420F",
        &[
            ("one latched channel: On", "5/6 lit"),
            ("Fault: OutputShort", "0/6 lit"),
            ("Restarted", "0/6 lit"),
            ("Recovered", "6/6 lit"),
        ],
    );
}

#[test]
fn a_lamp_stays_dark_until_the_user_asks() {
    for part in ["ML4876", "M62295GP"] {
        assert_story(
            part,
            &[("no pin can tell: On", " 0 %"), ("try_again()", "100 %")],
        );
    }
}

#[test]
fn the_frame_figures_compare_like_with_like() {
    const CHIPS: usize = 6;
    let text = succeeds(&mut demo());
    for label in ["moving highlight", "whole-panel fade"] {
        let [updates, driver, naive, _percent] = figures(&text, label)[..] else {
            panic!("no figures for the {label}:\n{text}");
        };
        assert_eq!(naive, updates * CHIPS * 16);
        assert!((updates..naive).contains(&driver), "{label}: {driver}");
    }
    let updates = figures(&text, "moving highlight")[0];
    assert_eq!(figures(&text, "check()"), [updates * CHIPS]);
}

#[test]
fn help_names_every_option() {
    for flag in ["--help", "-h"] {
        let help = succeeds(demo().arg(flag));
        for word in ["Usage:", "--vcd", "--frames", "--svg", "NO_COLOR"] {
            assert!(help.contains(word), "{word}");
        }
    }
}

#[test]
fn bad_arguments_are_named() {
    let cases: [(&[&str], &str); 6] = [
        (&["--fast"], "invalid option '--fast'"),
        (&["stray"], "unexpected argument \"stray\""),
        (&["--vcd"], "--vcd needs a file name"),
        (&["--vcd="], "--vcd needs a file name"),
        (&["--vcd", "--svg", "a"], "--vcd needs a file name"),
        (&["--svg", "a", "--svg", "b"], "--svg is given twice"),
    ];
    for (args, message) in cases {
        let error = fails(demo().args(args), 2);
        assert_eq!(error, format!("error: {message}\nTry --help.\n"));
    }
}

#[test]
fn an_unwritable_file_is_named() {
    let path = scratch("missing").join("file");
    for option in ["--vcd", "--frames", "--svg"] {
        let error = fails(demo().arg(option).arg(&path), 1);
        let start = format!("error: cannot write {}: ", path.display());
        assert!(error.starts_with(&start), "{error}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for args in [&[][..], &["--help"]] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        succeeds(demo().args(args).stdout(Stdio::from(writer)));
    }
}

#[test]
fn the_committed_picture_is_up_to_date() {
    let path = scratch("picture.svg");
    succeeds(demo().arg("--svg").arg(&path));
    let drawn = fs::read_to_string(path).unwrap();
    assert!(
        drawn
            .lines()
            .eq(include_str!("../../../docs/demo.svg").lines()),
        "run `cargo run -p backlight-demo -- --svg docs/demo.svg`"
    );
    assert!(drawn.len() < 40_000, "{} bytes", drawn.len());
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_reads_back_the_bytes_that_the_driver_sent() {
    let (vcd, log) = (scratch("bus.vcd"), scratch("frames.txt"));
    succeeds(demo().arg("--vcd").arg(&vcd).arg("--frames").arg(&log));

    // The log comes from a tap between driver and model, not from the trace behind the VCD.
    let log = fs::read_to_string(log).unwrap();
    let mut sent = BTreeMap::<_, Vec<_>>::new();
    for line in log.lines() {
        let (select, bytes) = line.split_once(' ').unwrap_or((line, ""));
        sent.entry(select).or_default().push(bytes);
    }
    let selects: Vec<_> = sent.keys().copied().collect();
    assert_eq!(selects, ["cs_0", "cs_1", "cs_2", "cs_3", "cs_4", "cs_5"]);

    for (select, sent) in sent {
        let decoder = format!("spi:clk=sck:mosi=mosi:miso=miso:cs={select}");
        let decoded = succeeds(
            Command::new("sigrok-cli")
                .args(["-I", "vcd:compress=1000", "-A", "spi=mosi-transfer"])
                .args(["-P", &decoder, "-i"])
                .arg(&vcd),
        );
        let decoded: Vec<_> = decoded
            .lines()
            .map(|line| line.strip_prefix("spi-1:").unwrap().trim())
            .collect();
        assert_eq!(decoded, sent, "{select}");
    }
}
