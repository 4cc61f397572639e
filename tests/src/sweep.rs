//! Cuts every operation short at every point, and checks that the next good call mends it.

use backlight_sim::{Failure, Sim};

use crate::flavour::{Async, poll_at_most};
use crate::rig::{Rig, settling, verify};

/// Fails each access of each operation in turn, with and without its taking effect.
///
/// This is for the calls and wirings of a BD9202 that `tests/tests/failures` leaves out.
pub fn fail_every_access<R: Rig>() {
    for &failure in Failure::ALL {
        sweep::<R>(&failure, |rig, sim, op, point| {
            let before = sim.access_count();
            sim.fail_access(point.into(), failure);
            let result = rig.call(op).wait();
            sim.clear_schedule();
            let reached = sim.access_count() - before > point.into();
            assert_eq!(
                result.is_err(),
                reached,
                "{op:?} with access {point} failing: {result:?}"
            );
            reached
        });
    }
}

/// Drops each operation's future at each of its awaits.
pub fn drop_at_every_await<R: Rig>() {
    sweep::<R>(&"dropped", |rig, _, op, point| {
        poll_at_most(point + 1, rig.call(op)).is_none()
    });
}

/// A rig on which `set_up` has run.
pub fn prepared<R: Rig>(set_up: &[R::Op]) -> (Sim, R) {
    let sim = Sim::new();
    sim.set_tracing(false);
    let mut rig = R::new(&sim);
    for &op in set_up {
        rig.call(op).wait().unwrap();
    }
    (sim, rig)
}

/// `cut` runs an operation, and returns whether it got as far as the point at which to cut it.
fn sweep<R: Rig>(how: &dyn std::fmt::Debug, cut: impl Fn(&mut R, &Sim, R::Op, u32) -> bool) {
    let settling = settling::<R>();
    let mut next_calls = settling.iter().copied().cycle();
    let mut cuts = 0;
    for set_up in R::SET_UPS {
        for &op in R::OPS {
            'points: for point in 0.. {
                for next in next_calls.by_ref().take(R::NEXT_CALLS.min(settling.len())) {
                    let (sim, mut rig) = prepared::<R>(set_up);
                    let story = (set_up, op, how, point, next);
                    if !cut(&mut rig, &sim, op, point) {
                        if R::settles(op) {
                            verify(&rig, &sim, &(set_up, op));
                        }
                        break 'points;
                    }
                    cuts += 1;
                    assert_eq!(rig.call(next).wait(), Ok(()), "{story:?}");
                    verify(&rig, &sim, &story);
                }
            }
        }
    }
    assert!(cuts >= R::OPS.len(), "only {cuts} calls were cut short");
}
