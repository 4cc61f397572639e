//! Plays the script with and without compensation, and prints the backlight's power.

use backlight_slint::board::Board;
use backlight_slint::dimming::{CONFIG, Dimming};
use backlight_slint::ui::{FRAME, Host, MARKER_MOVES, POPUP, SETTINGS, Ui};
use backlight_zones::{Brightness, Instant, Mode, Screen, checked};

const SCREEN: Screen<32> = checked!(Screen::new(CONFIG));

fn main() {
    let host = Host::install();
    let mut plain = product(host.open(), SCREEN);
    let mut compensated = product(host.open(), SCREEN.with_compensation());

    println!("   s  plain  compensated");
    for millis in host.frames() {
        let (plain, compensated) = (plain(millis), compensated(millis));
        if millis % 1_000 == 500 {
            let seconds = f64::from(millis) / 1_000.0;
            let scene = scene(millis);
            println!("{seconds:4.1}  {plain:5.2}  {compensated:11.2}  {scene}");
        }
    }
}

/// The body of a product's main loop. It takes the time, and gives the power.
fn product(ui: Ui, screen: Screen<32, impl Mode<32>>) -> impl FnMut(u32) -> f64 {
    let mut board = Board::default();
    board.light.power_up();
    board.light.set_brightness(Brightness::FULL); // The user's setting, which may change at any time.
    let mut dimming = Dimming { screen, board };
    move |millis| {
        ui.play(millis);
        dimming.show_frame(&ui.window, Instant::from_millis(millis));
        dimming.repaint_leftovers(&ui.window);
        dimming.board.sleep_until(millis + FRAME);
        dimming.board.power()
    }
}

fn scene(millis: u32) -> &'static str {
    if POPUP.contains(&millis) {
        "a popup"
    } else if SETTINGS.contains(&millis) {
        "another page"
    } else if MARKER_MOVES.contains(&millis) {
        "the marker moves"
    } else {
        "at rest"
    }
}
