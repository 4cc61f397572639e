//! What a viewer sees in every frame, and what it costs. `--nocapture` prints the README's figures.

#[path = "../../../xtask/src/emulate/eye.rs"]
mod eye;

use std::ops::Range;

use backlight_slint::board::Board;
use backlight_slint::dimming::{CONFIG, Dimming, SIZE};
use backlight_slint::ui::{END, FRAME, Host, MARKER_MOVES, POPUP, SETTINGS, Ui};
use backlight_zones::{ByteOrder, Instant, Mode, Point, Rectangle, Screen, checked};
use bd9202::{Brightness, Millis};
use eye::{Extent, Eye};
use slint::platform::software_renderer::Rgb565Pixel;

const SCREEN: Screen<32> = checked!(Screen::new(CONFIG));
const PIXELS: Extent = Extent {
    across: SIZE.width as usize,
    down: SIZE.height as usize,
};
const AREA: usize = PIXELS.across * PIXELS.down;
const ZONES: Extent = Extent { across: 8, down: 4 };
/// The first page is black from x = 144 on, and these columns of zones light nothing left of 180.
const COLUMNS_BEHIND_BLACK: Range<usize> = 5..8;

/// In milliseconds: the time that the light has to come down.
const GRACE: u32 = 4_000;
const AFTER_POPUP: Range<u32> = POPUP.end + GRACE..SETTINGS.start;
const AT_REST: Range<u32> = MARKER_MOVES.end + GRACE..END;
/// The first four frames are dark, while the chips start.
const ALWAYS: Range<u32> = 4 * FRAME..END;

/// What the user sets: at this time, so many per cent, with a fade of so many milliseconds.
type Setting = (u32, u32, u32);
const FULL: &[Setting] = &[(0, 100, 0)];
/// 1 % for the popup, a fade through the change of page, and jumps while the marker moves.
const CHANGING: &[Setting] = &[
    (0, 1, 0),
    (3_000, 50, 1_000),
    (6_000, 1, 3_000),
    (10_500, 100, 0),
    (11_500, 3, 0),
    (14_000, 1, 500),
];

/// What was seen in one frame. Errors are in L* of the dimmed white, light and power are of full,
/// and pixels are in screens.
struct Seen {
    /// The light of a full zone.
    white: f64,
    error: f64,
    /// How much too bright the new pixels are under the old light.
    flash: f64,
    power: f64,
    /// Under a screen that is given the whole picture in every frame.
    power_if_repainted: f64,
    /// Of the brightest zone in [`COLUMNS_BEHIND_BLACK`].
    light_behind_black: f64,
    sent: f64,
    sent_for_leftovers: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Leftovers {
    Repainted,
    Ignored,
    /// The mistake that the manual warns of: after the UI has changed, and before that is drawn.
    RepaintedLate,
}

/// The example, and beside it a screen that is given whole pictures.
struct Trial<M> {
    ui: Ui,
    leftovers: Leftovers,
    settings: &'static [Setting],
    example: Dimming<M>,
    whole: Screen<32, M>,
    seen: Vec<Seen>,
}

impl<M: Mode<32> + Clone> Trial<M> {
    fn new(
        host: &Host,
        screen: Screen<32, M>,
        leftovers: Leftovers,
        settings: &'static [Setting],
    ) -> Self {
        let mut board = Board::default();
        board.light.power_up();
        Self {
            ui: host.open(),
            leftovers,
            settings,
            whole: screen.clone(),
            example: Dimming { screen, board },
            seen: Vec::new(),
        }
    }

    fn step(&mut self, millis: u32, meant: &[u16], eye: &Eye) {
        let (example, now) = (&mut self.example, Instant::from_millis(millis));
        let (old_light, sent_before) = (example.board.zones(), example.board.pixels_sent);
        let old_white = white(&example.board);
        if let Some(&(_, per_cent, fade)) = self.settings.iter().find(|it| it.0 == millis) {
            let level = Brightness::linear((65_535 * per_cent / 100) as u16);
            example.board.light.fade_to(level, Millis::new(fade));
        }
        self.ui.play(millis);
        if self.leftovers == Leftovers::RepaintedLate && millis > 0 {
            example.repaint_leftovers(&self.ui.window);
        }
        example.show_frame(&self.ui.window, now);
        let white = white(&example.board);
        // A light that is on its way down is no flash, so this goes by the brighter white.
        let old_light = relative(&old_light, white.max(old_white));
        let flash = eye.judge(meant, &example.board.pixels, &old_light);
        let sent_for_frame = example.board.pixels_sent;
        if self.leftovers == Leftovers::Repainted {
            example.repaint_leftovers(&self.ui.window);
        }
        example.board.sleep_until(millis + FRAME);

        let (everything, mut picture) = (Rectangle::new(Point::zero(), SIZE), meant.to_vec());
        let added = (self.whole).add_rgb565(everything, &mut picture, ByteOrder::LittleEndian);
        added.unwrap();
        let levels = self.whole.finish(now).as_slice().iter();
        let whole: f64 = levels.map(|level| f64::from(level.to_linear())).sum();

        let shown = &example.board;
        assert_eq!(shown.sim.breaches(), []);
        let zones = shown.zones();
        let error = eye.judge(meant, &shown.pixels, &relative(&zones, white));
        let rows = zones.chunks(ZONES.across);
        let behind_black = rows.flat_map(|row| &row[COLUMNS_BEHIND_BLACK]);
        self.seen.push(Seen {
            white,
            error: error.either_way(),
            flash: flash.too_bright,
            power: shown.power(),
            power_if_repainted: whole / 65_535.0 / zones.len() as f64,
            light_behind_black: behind_black.copied().fold(0.0, f64::max),
            sent: (shown.pixels_sent - sent_before) as f64 / AREA as f64,
            sent_for_leftovers: (shown.pixels_sent - sent_for_frame) as f64 / AREA as f64,
        });
    }

    fn during(&self, millis: Range<u32>) -> impl ExactSizeIterator<Item = &Seen> {
        self.seen[(millis.start / FRAME) as usize..(millis.end / FRAME) as usize].iter()
    }

    fn most(&self, millis: Range<u32>, figure: fn(&Seen) -> f64) -> f64 {
        self.during(millis).map(figure).reduce(f64::max).unwrap()
    }

    fn mean(&self, millis: Range<u32>, figure: fn(&Seen) -> f64) -> f64 {
        let frames = self.during(millis);
        let count = frames.len() as f64;
        frames.map(figure).sum::<f64>() / count
    }

    /// The most by which the power is above a whole repaint's.
    fn waste(&self, millis: Range<u32>) -> f64 {
        self.most(millis, |seen| seen.power - seen.power_if_repainted)
    }

    fn print(&self, name: &str) {
        println!("{name}");
        for (what, figure) in [
            ("error, L*", self.most(ALWAYS, |seen| seen.error)),
            ("flash, L*", self.most(ALWAYS, |seen| seen.flash)),
            ("power with the popup", self.most(POPUP, |seen| seen.power)),
            ("power after it", self.mean(AFTER_POPUP, |seen| seen.power)),
            ("  above a whole repaint's", self.waste(AFTER_POPUP)),
            ("power at rest", self.mean(AT_REST, |seen| seen.power)),
            ("screens a frame", self.mean(ALWAYS, |seen| seen.sent)),
            ("  for leftovers", self.leftovers_while_moving()),
        ] {
            println!("  {what:28}{figure:.3}");
        }
    }

    fn leftovers_while_moving(&self) -> f64 {
        self.mean(MARKER_MOVES, |seen| seen.sent_for_leftovers)
    }

    fn assert_picture_within(&self, error: f64, flash: f64) {
        assert!(self.most(ALWAYS, |seen| seen.error) <= error);
        assert!(self.most(ALWAYS, |seen| seen.flash) <= flash);
    }

    /// Each setting is reached, as the nearest of the 1024 steps, by the frame after its fade.
    fn assert_settings_are_followed(&self) {
        for &(millis, per_cent, fade) in self.settings {
            let reached = (millis + fade + FRAME).max(ALWAYS.start);
            let white = self.seen[(reached / FRAME) as usize].white;
            assert_eq!(white * 1024.0, (f64::from(per_cent) * 10.24).round());
        }
    }

    fn assert_light_comes_back_cheaply(&self) {
        assert!(self.during(AFTER_POPUP).any(|seen| seen.sent > 0.0));
        assert!(self.waste(AFTER_POPUP) <= 0.02 && self.waste(AT_REST) <= 0.02);
        assert_eq!(self.most(AFTER_POPUP, |seen| seen.light_behind_black), 0.0);
        assert!(self.leftovers_while_moving() <= 0.05);
        assert_eq!(self.most(AT_REST, |seen| seen.sent), 0.0);
    }
}

/// The light of a full zone: the nearest of the chips' 1024 steps to the supervisor's level.
fn white(board: &Board) -> f64 {
    let level = f64::from(board.light.shown().to_linear()) / 65_535.0;
    (level * 1024.0).round() / 1024.0
}

/// The zones' light as a share of `white`, which is none while the chips start.
fn relative(zones: &[f64], white: f64) -> Vec<f64> {
    let share = |light| if white > 0.0 { light / white } else { light };
    zones.iter().copied().map(share).collect()
}

/// One test, because Slint is built for one thread and takes one platform.
#[test]
fn the_picture_stays_and_the_light_comes_back() {
    let host = Host::install();
    let opening = SCREEN.with_compensation();
    let mut plain = Trial::new(&host, SCREEN, Leftovers::Repainted, FULL);
    let mut compensated = Trial::new(&host, opening.clone(), Leftovers::Repainted, FULL);
    let mut wasteful = Trial::new(&host, SCREEN, Leftovers::Ignored, FULL);
    let mut late = Trial::new(&host, SCREEN, Leftovers::RepaintedLate, FULL);
    let mut dimmed = Trial::new(&host, SCREEN, Leftovers::Repainted, CHANGING);
    let mut dimmed_compensated = Trial::new(&host, opening, Leftovers::Repainted, CHANGING);

    // The picture as it is meant comes from a window that knows no `Screen`.
    let (bare, mut picture) = (host.open(), vec![Rgb565Pixel(0); AREA]);
    let eye = Eye::new(PIXELS, ZONES);
    for millis in host.frames() {
        bare.play(millis);
        bare.window.draw_if_needed(|renderer| {
            renderer.render(&mut picture, PIXELS.across);
        });
        let meant = bytemuck::cast_slice(&picture);
        for trial in [&mut plain, &mut wasteful, &mut late, &mut dimmed] {
            trial.step(millis, meant, &eye);
        }
        for trial in [&mut compensated, &mut dimmed_compensated] {
            trial.step(millis, meant, &eye);
        }
    }
    plain.print("Plain");
    compensated.print("Compensated");
    wasteful.print("Plain, with leftovers ignored");
    late.print("Plain, with leftovers repainted late");
    dimmed.print("Plain, with a setting that changes");
    dimmed_compensated.print("Compensated, with a setting that changes");

    // The bounds are those of docs/local-dimming.md.
    plain.assert_picture_within(2.4, 0.01);
    compensated.assert_picture_within(3.5, 5.0);
    wasteful.assert_picture_within(2.4, 0.01);
    dimmed.assert_picture_within(2.4, 0.01);
    // The flash here is taken under the last frame's light. In a fade that lasts for only a PWM period
    // after the first poll, and is a little above the bound of 5, which is for the light that follows.
    dimmed_compensated.assert_picture_within(3.5, 5.2);
    dimmed.assert_settings_are_followed();
    dimmed_compensated.assert_settings_are_followed();
    // Pixels that were never sent are off by far more than any light could make them.
    assert!(late.most(ALWAYS, |seen| seen.error) > 20.0);

    plain.assert_light_comes_back_cheaply();
    compensated.assert_light_comes_back_cheaply();
    assert!(wasteful.waste(AFTER_POPUP) > 0.1);
    assert!(wasteful.most(AFTER_POPUP, |seen| seen.light_behind_black) > 0.5);

    let power = |seen: &Seen| seen.power;
    assert!(plain.mean(AFTER_POPUP, power) < plain.most(POPUP, power) - 0.25);
    assert!(compensated.mean(ALWAYS, power) < 0.8 * plain.mean(ALWAYS, power));
}
