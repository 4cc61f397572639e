//! Slint on a simulated clock, and a script that stands for the user.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use std::time::Duration;

use slint::platform::software_renderer::{MinimalSoftwareWindow, RepaintBufferType};
use slint::platform::{Platform, WindowAdapter};
use slint::{PhysicalSize, PlatformError};

use crate::dimming::SIZE;

slint::include_modules!();

// The script, in milliseconds.
pub const FRAME: u32 = 20;
pub const POPUP: Range<u32> = 1_000..2_000;
pub const SETTINGS: Range<u32> = 8_000..10_000;
pub const MARKER_MOVES: Range<u32> = 0..12_000;
pub const END: u32 = 18_000;

/// Slint's platform. A program has only one, but it may open several windows.
#[derive(Clone, Default)]
pub struct Host {
    now: Rc<Cell<Duration>>,
    newest_window: Rc<RefCell<Option<Rc<MinimalSoftwareWindow>>>>,
}

/// The UI in a window of its own.
pub struct Ui {
    app: App,
    pub window: Rc<MinimalSoftwareWindow>,
}

impl Platform for Host {
    fn create_window_adapter(&self) -> Result<Rc<dyn WindowAdapter>, PlatformError> {
        let window = MinimalSoftwareWindow::new(RepaintBufferType::ReusedBuffer);
        self.newest_window.replace(Some(window.clone()));
        Ok(window)
    }

    fn duration_since_start(&self) -> Duration {
        self.now.get()
    }
}

impl Host {
    pub fn install() -> Self {
        let host = Self::default();
        slint::platform::set_platform(Box::new(host.clone())).expect("it is installed once");
        host
    }

    pub fn open(&self) -> Ui {
        let app = App::new().expect("the platform is installed");
        app.show().expect("the platform has windows");
        let window = self.newest_window.take().expect("Slint asked for one");
        window.set_size(PhysicalSize::new(SIZE.width, SIZE.height));
        Ui { app, window }
    }

    /// Moves Slint's clock from frame to frame of the script, and gives each time.
    pub fn frames(&self) -> impl Iterator<Item = u32> {
        (0..END).step_by(FRAME as usize).inspect(|&millis| {
            self.now.set(Duration::from_millis(millis.into()));
            slint::platform::update_timers_and_animations();
        })
    }
}

impl Ui {
    /// Does what the script has for this frame.
    pub fn play(&self, millis: u32) {
        if millis == POPUP.start {
            self.app.invoke_open_popup();
        } else if millis == POPUP.end {
            self.app.invoke_close_popup();
        }
        self.app.set_shows_settings(SETTINGS.contains(&millis));
        if MARKER_MOVES.contains(&millis) {
            self.app.set_is_marker_right(millis % 2_000 >= 1_000);
        }
    }
}
