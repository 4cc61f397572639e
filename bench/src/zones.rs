//! The program that dims a picture in the emulator, for xtask/src/bench/zones.rs.

use backlight_zones::pixelcolor::raw::RawU16;
use backlight_zones::pixelcolor::{Rgb565, RgbColor};
use backlight_zones::{Color, Compensation, Config, Dimmer, Error, Grid, Instant, Map, Size};
use bd9202::Duty;

use crate::harness::{figure, halt, note, require};
use crate::port::Register;
use crate::timed::counted;

const ZONES: usize = 32;
const LONGEST_LINE: usize = 960;

/// The stack below the caller that is marked, to see how much of it gets used.
const MARKED_WORDS: usize = 8_192;
const MARK: usize = 0x5AFE_57AC;

pub type Duties = [[Duty; 8]; ZONES / 8];

/// Takes the picture's size and its lines, finishes it, prepares the compensation, and takes the
/// lines again. Each of these is one request. Reports the duties, the sum of the compensated green
/// components, and the RAM.
pub fn serve<C: Color + RgbColor + From<Rgb565>>() -> ! {
    let size = Size::new(word().into(), word().into());
    let dimmer = Dimmer::new(Config::new(size, Grid::new(8, 4)));
    let mut dimmer: Dimmer<ZONES> = require(note(dimmer).ok_or(()));
    let mut line = [C::BLACK; LONGEST_LINE];
    let line = &mut line[..size.width as usize];

    mark_stack();
    for y in 0..size.height {
        read(line);
        let add = counted(|dimmer: &mut Dimmer<ZONES>, (y, line): &(u32, &[C])| {
            dimmer.add_line(*y, line)
        });
        note(add(&mut dimmer, &(y, line)));
    }
    let finish = counted(|dimmer: &mut Dimmer<ZONES>, now| -> Result<Duties, Error> {
        dimmer.finish(*now).to_panel(Map::ROWS)
    });
    let duties = note(finish(&mut dimmer, &Instant::from_millis(0)));
    for duty in duties.iter().flatten().flatten() {
        figure("duty", duty.get().into());
    }

    let compensation =
        counted(|dimmer: &mut Dimmer<ZONES>, ()| dimmer.compensation())(&mut dimmer, &());
    note::<_, ()>(Ok(()));
    let mut green = 0;
    for y in 0..size.height {
        read(line);
        let apply = counted(
            |line: &mut &mut [C], (y, compensation): &(u32, &Compensation<ZONES>)| {
                compensation.apply_line(*y, line)
            },
        );
        note(apply(&mut &mut *line, &(y, &compensation)));
        green += line
            .iter()
            .map(|pixel| usize::from(pixel.g()))
            .sum::<usize>();
    }
    figure("green", green);
    figure("stack", stack_used());
    figure("dimmer", size_of_val(&dimmer));
    figure("compensation", size_of_val(&compensation));
    halt()
}

fn word() -> u16 {
    Register::Input.read() as u16
}

fn read<C: From<Rgb565>>(line: &mut [C]) {
    line.fill_with(|| Rgb565::from(RawU16::new(word())).into());
}

#[inline(always)]
fn stack_pointer() -> *mut usize {
    let pointer;
    // SAFETY: it only reads a register.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack)) };
    pointer
}

#[inline(always)]
pub(crate) fn mark_stack() {
    for depth in 1..=MARKED_WORDS {
        // SAFETY: RAM below the stack, which nothing uses: there are no interrupts and no statics.
        unsafe { stack_pointer().wrapping_sub(depth).write_volatile(MARK) };
    }
}

/// The bytes of stack that calls have used since [`mark_stack`] in the same function.
#[inline(always)]
pub(crate) fn stack_used() -> usize {
    let top = stack_pointer();
    // SAFETY: as in `mark_stack`.
    let is_used = |&depth: &usize| unsafe { top.wrapping_sub(depth).read_volatile() } != MARK;
    size_of::<usize>() * (1..=MARKED_WORDS).rfind(is_used).unwrap_or(0)
}
