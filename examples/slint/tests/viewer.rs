//! What a viewer sees in every frame, and what it costs. `--nocapture` prints the README's figures.

#[path = "../../../xtask/src/emulate/eye.rs"]
mod eye;

use std::ops::Range;

use backlight_slint::board::Board;
use backlight_slint::dimming::{CONFIG, Dimming, SIZE};
use backlight_slint::ui::{END, FRAME, Host, MARKER_MOVES, POPUP, SETTINGS, Ui};
use backlight_zones::{ByteOrder, Instant, Map, Mode, Point, Rectangle, Screen, checked};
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
const ALWAYS: Range<u32> = 0..END;

/// What was seen in one frame. Errors are in L*, power is of full, and pixels are in screens.
struct Seen {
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
}

/// The example, and beside it a screen and a board that are given whole pictures.
struct Trial<M> {
    ui: Ui,
    leftovers: Leftovers,
    example: Dimming<M>,
    whole: Dimming<M>,
    seen: Vec<Seen>,
}

impl<M: Mode<32> + Clone> Trial<M> {
    fn new(host: &Host, screen: Screen<32, M>, leftovers: Leftovers) -> Self {
        let [example, whole] = [screen.clone(), screen].map(|screen| Dimming {
            screen,
            board: Board::default(),
        });
        Self {
            ui: host.open(),
            leftovers,
            example,
            whole,
            seen: Vec::new(),
        }
    }

    fn step(&mut self, millis: u32, meant: &[u16], eye: &Eye) {
        let (example, now) = (&mut self.example, Instant::from_millis(millis));
        let (old_light, sent_before) = (example.board.zones(), example.board.pixels_sent);
        self.ui.play(millis);
        example.show_frame(&self.ui.window, now);
        let flash = eye.judge(meant, &example.board.pixels, &old_light);
        let sent_for_frame = example.board.pixels_sent;
        if self.leftovers == Leftovers::Repainted {
            example.repaint_leftovers(&self.ui.window);
        }

        let Dimming { screen, board } = &mut self.whole;
        let everything = Rectangle::new(Point::zero(), SIZE);
        let added = screen.add_rgb565(everything, &mut meant.to_vec(), ByteOrder::LittleEndian);
        added.unwrap();
        board.set_duties(&screen.finish(now).to_panel(Map::ROWS).unwrap());

        let shown = &example.board;
        assert_eq!(shown.sim.breaches(), []);
        let zones = shown.zones();
        let rows = zones.chunks(ZONES.across);
        let behind_black = rows.flat_map(|row| &row[COLUMNS_BEHIND_BLACK]);
        self.seen.push(Seen {
            error: eye.judge(meant, &shown.pixels, &zones).either_way(),
            flash: flash.too_bright,
            power: shown.power(),
            power_if_repainted: board.power(),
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

    fn assert_light_comes_back_cheaply(&self) {
        assert!(self.during(AFTER_POPUP).any(|seen| seen.sent > 0.0));
        assert!(self.waste(AFTER_POPUP) <= 0.02 && self.waste(AT_REST) <= 0.02);
        assert_eq!(self.most(AFTER_POPUP, |seen| seen.light_behind_black), 0.0);
        assert!(self.leftovers_while_moving() <= 0.05);
        assert_eq!(self.most(AT_REST, |seen| seen.sent), 0.0);
    }
}

/// One test, because Slint is built for one thread and takes one platform.
#[test]
fn the_picture_stays_and_the_light_comes_back() {
    let host = Host::install();
    let mut plain = Trial::new(&host, SCREEN, Leftovers::Repainted);
    let mut compensated = Trial::new(&host, SCREEN.with_compensation(), Leftovers::Repainted);
    let mut wasteful = Trial::new(&host, SCREEN, Leftovers::Ignored);

    // The picture as it is meant comes from a window that knows no `Screen`.
    let (bare, mut picture) = (host.open(), vec![Rgb565Pixel(0); AREA]);
    let eye = Eye::new(PIXELS, ZONES);
    for millis in host.frames() {
        bare.play(millis);
        bare.window.draw_if_needed(|renderer| {
            renderer.render(&mut picture, PIXELS.across);
        });
        let meant = bytemuck::cast_slice(&picture);
        plain.step(millis, meant, &eye);
        compensated.step(millis, meant, &eye);
        wasteful.step(millis, meant, &eye);
    }
    plain.print("Plain");
    compensated.print("Compensated");
    wasteful.print("Plain, with leftovers ignored");

    // The bounds are those of docs/local-dimming.md.
    plain.assert_picture_within(2.4, 0.01);
    compensated.assert_picture_within(3.5, 5.0);
    wasteful.assert_picture_within(2.4, 0.01);

    plain.assert_light_comes_back_cheaply();
    compensated.assert_light_comes_back_cheaply();
    assert!(wasteful.waste(AFTER_POPUP) > 0.1);
    assert!(wasteful.most(AFTER_POPUP, |seen| seen.light_behind_black) > 0.5);

    let power = |seen: &Seen| seen.power;
    assert!(plain.mean(AFTER_POPUP, power) < plain.most(POPUP, power) - 0.25);
    assert!(compensated.mean(ALWAYS, power) < 0.8 * plain.mean(ALWAYS, power));
}
