//! How futures share the virtual clock without an executor's help.
//!
//! Every future wakes itself. One that waits moves the clock only if no other has made progress
//! since its own last poll, and then only as far as the next thing that anyone is waiting for.

use std::future::poll_fn;
use std::task::{Context, Poll};

use crate::board::Board;
use crate::time::Nanos;
use crate::world::World;

/// Polls after which a delay goes on even though another future is busy at a standing clock.
const DELAY_PATIENCE: u32 = 1000;
/// Polls of complete quiet after which a wait on a pin takes it that nobody else moves the clock.
const WAIT_PATIENCE: u32 = 100;

fn poll_again<T>(cx: &Context<'_>) -> Poll<T> {
    cx.waker().wake_by_ref();
    Poll::Pending
}

/// Returns `Pending` once: a place at which the caller can be dropped.
pub(crate) async fn pause(board: &Board) {
    let mut paused = false;
    poll_fn(|cx| {
        board.world().tasks.progress += 1;
        if std::mem::replace(&mut paused, true) {
            Poll::Ready(())
        } else {
            poll_again(cx)
        }
    })
    .await;
}

/// Keeps other delays from moving the clock past `at`.
struct Alarm<'a> {
    board: &'a Board,
    at: Nanos,
}

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        let tasks = &mut self.board.world().tasks;
        tasks.progress += 1;
        if let Some(index) = tasks.alarms.iter().position(|&at| at == self.at) {
            tasks.alarms.swap_remove(index);
        }
    }
}

/// Waits for `span`, and is `Pending` at least at its start, its middle and its end.
pub(crate) async fn sleep(board: &Board, span: Nanos) {
    let (alarm, mut seen) = {
        let mut world = board.world();
        let at = world.now.saturating_add(span);
        world.tasks.alarms.push(at);
        world.tasks.progress += 1;
        (Alarm { board, at }, (None, world.now))
    };
    let middle = alarm.at - span / 2;
    let mut stalled = 0;
    poll_fn(|cx| {
        let mut world = board.world();
        let (progress, now) = seen;
        if progress.is_some() && world.now >= alarm.at {
            return Poll::Ready(());
        }
        stalled = if world.now == now { stalled + 1 } else { 0 };
        if progress == Some(world.tasks.progress) || stalled > DELAY_PATIENCE {
            let stops = world.tasks.alarms.iter().copied();
            let stops = stops.chain([middle, world.next_deadline]);
            let next = stops.filter(|&at| at > world.now).min();
            world.advance_to(next.unwrap_or(alarm.at));
            world.tasks.progress += 1;
            stalled = 0;
        }
        seen = (Some(world.tasks.progress), world.now);
        poll_again(cx)
    })
    .await;
}

/// Waits for `done`. If nothing else happens for long, runs the clock to the next deadline.
pub(crate) async fn until(board: &Board, mut done: impl FnMut(&mut World) -> bool) {
    let mut seen = None;
    let mut quiet = 0;
    poll_fn(|cx| {
        let mut world = board.world();
        if done(&mut world) {
            world.tasks.progress += 1;
            return Poll::Ready(());
        }
        let state = Some((world.tasks.progress, world.accesses.count, world.now));
        let delaying = !world.tasks.alarms.is_empty();
        quiet = if seen == state && !delaying {
            WAIT_PATIENCE.min(quiet + 1)
        } else {
            0
        };
        seen = state;
        let leftover = world.bus.next_leftover().unwrap_or(Nanos::MAX);
        let deadline = world.next_deadline.min(leftover);
        if quiet == WAIT_PATIENCE && deadline != Nanos::MAX {
            world.advance_to(deadline);
        }
        poll_again(cx)
    })
    .await;
}
