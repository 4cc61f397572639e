//! The programs that dim behind a GUI, for xtask/src/bench/screen.rs.

use core::hint::black_box;
use core::marker::PhantomData;

use backlight_cluster::{Cluster, FRAME_MS, SIZE, Scene};
use backlight_zones::{Config, Grid, Instant, Map, Mode, Screen};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::harness::{figure, halt, input, note, require};
use crate::port::Register;
use crate::timed::counted;
use crate::zones::{Duties, mark_stack, stack_used};

/// Made at run time, as in the recipe.
#[inline(always)]
pub fn screen() -> Screen<32> {
    require(Screen::new(Config::new(SIZE, Grid::new(8, 4))))
}

/// A display that takes every pixel, and may fail for all that the optimiser knows.
pub struct Sink<C>(PhantomData<C>);

impl<C> OriginDimensions for Sink<C> {
    fn size(&self) -> Size {
        black_box(SIZE)
    }
}

impl<C: PixelColor> DrawTarget for Sink<C> {
    type Color = C;
    type Error = ();

    fn draw_iter<I: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: I) -> Result<(), ()> {
        pixels.into_iter().for_each(|pixel| _ = black_box(pixel));
        black_box(Ok(()))
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), ()>
    where
        I: IntoIterator<Item = C>,
    {
        let count = area.size.width.saturating_mul(area.size.height);
        let colors = colors.into_iter().take(count as usize);
        colors.for_each(|color| _ = black_box(color));
        black_box(Ok(()))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: C) -> Result<(), ()> {
        black_box((area, color));
        black_box(Ok(()))
    }
}

/// Takes a scene and a number of frames. Each frame is then four requests: its changes without the
/// screen, the same through it, `finish`, and the repaint. Three more follow: black over the whole
/// screen, and `finish` twice. Reports the sum of the frames' duties, and the RAM.
pub fn serve<M: Mode<32>>(screen: Screen<32, M>) -> ! {
    let scene = Scene::ALL[Register::Input.read()];
    let frames = Register::Input.read() as u32;
    note::<_, ()>(Ok(()));
    let mut both = (Cluster::new(scene), screen);
    let mut sum = 0;
    for frame in 0..frames {
        let bare = counted(|gui: &mut Cluster, ()| gui.draw_changes(&mut Sink(PhantomData)));
        note(bare(&mut both.0.clone(), &()));
        let watched = counted(|(gui, screen): &mut (Cluster, Screen<32, M>), ()| {
            gui.draw_changes(&mut screen.watch(&mut Sink(PhantomData)))
        });
        note(watched(&mut both, &()));
        let duties = finish(&mut both.1, frame).into_iter().flatten().flatten();
        sum += duties.map(|duty| usize::from(duty.get())).sum::<usize>();
        let repaint = counted(|(gui, screen): &mut (Cluster, Screen<32, M>), ()| {
            while let Some(area) = screen.next_stale() {
                gui.draw_all(&mut screen.watch(&mut Sink(PhantomData)).clipped(&area))?;
            }
            Ok::<(), ()>(())
        });
        note(repaint(&mut both, &()));
    }

    let clear = counted(|screen: &mut Screen<32, M>, ()| {
        screen.watch(&mut Sink(PhantomData)).clear(Rgb565::BLACK)
    });
    note(clear(&mut both.1, &()));
    mark_stack();
    finish(&mut both.1, frames);
    finish(&mut both.1, frames + 1);
    figure("stack", stack_used());
    figure("duties", sum);
    figure("screen", size_of_val(&both.1));
    halt()
}

fn finish<M: Mode<32>>(screen: &mut Screen<32, M>, frame: u32) -> Option<Duties> {
    let finish = counted(|screen: &mut Screen<32, M>, now| screen.finish(*now).to_panel(Map::ROWS));
    note(finish(screen, &Instant::from_millis(frame * FRAME_MS)))
}

/// Links each way of drawing once, and the rest of the recipe.
pub fn weigh<M: Mode<32>>(mut screen: Screen<32, M>) -> ! {
    let mut display = Sink::<Rgb565>(PhantomData);
    loop {
        let mut display = screen.watch(&mut display);
        note(display.fill_solid(input(), *input()));
        note(display.fill_contiguous(input(), input::<&[Rgb565]>().iter().copied()));
        note(display.draw_iter(input::<&[Pixel<Rgb565>]>().iter().copied()));
        screen.set_master(*input());
        black_box::<Option<Duties>>(note(screen.finish(*input()).to_panel(Map::ROWS)));
        black_box(screen.next_stale());
        black_box(screen.next_leftover());
    }
}
