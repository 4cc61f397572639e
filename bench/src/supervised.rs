//! The program that polls a `Supervisor` in the emulator, on commands from `cargo xtask bench`.

use backlight_core::{Brightness, Instant, Millis, State, Supervised, Supervisor};

use crate::harness::{figure, halt, note};
use crate::port::Register;
use crate::timed::counted;

/// Each command is followed by the instant of its poll.
const POLL: usize = 0;
const FADE_AND_POLL: usize = 1;

/// Reports the supervisor's RAM, less `stubs` bytes, and powers up at a quarter of the light. After
/// each poll it reports when the next is due, and any state but `On` as a failure.
pub fn serve<C: Supervised<P>, P>(mut light: Supervisor<C, P>, stubs: usize) -> ! {
    let poll = counted(|light: &mut Supervisor<C, P>, now| light.poll(*now));
    figure("RAM", size_of_val(&light) - stubs);

    light.set_brightness(Brightness::linear(0x4000));
    light.power_up();
    loop {
        match Register::Input.read() {
            POLL => {}
            FADE_AND_POLL => light.fade_to(Brightness::FULL, Millis::new(500)),
            _ => halt(),
        }
        let now = Instant::from_millis(Register::Input.read() as u32);
        let due = poll(&mut light, &now).map_or(u32::MAX, Millis::get);
        figure("due", due as usize);
        note((light.state() == State::On).then_some(()).ok_or(()));
    }
}
