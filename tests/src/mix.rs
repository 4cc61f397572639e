//! Seeded random mixes of calls, failed accesses, dead outputs, dropped futures and chip faults.

use std::time::Duration;

use backlight_sim::{Event, Failure, Sim};

use crate::flavour::{Async, poll_at_most};
use crate::rig::{Rig, Rng, call_without, settling, verify};
use crate::seeds;

const STEPS: u32 = 400;

#[derive(Clone, Copy, PartialEq)]
enum Futures {
    Finish,
    MayBeDropped,
}

/// Runs the same mixes on a blocking and an async rig, and requires identical traces.
pub fn flavours_agree<B: Rig, A: Rig>() {
    for seed in seeds() {
        let (blocking, asynch) = (
            run::<B>(seed, Futures::Finish),
            run::<A>(seed, Futures::Finish),
        );
        assert!(blocking.len() > 100, "seed {seed} did next to nothing");
        for (index, (blocking, asynch)) in blocking.iter().zip(&asynch).enumerate() {
            assert_eq!(blocking, asynch, "seed {seed}, event {index}");
        }
        assert_eq!(blocking.len(), asynch.len(), "seed {seed}");
    }
}

/// Runs mixes in which futures are dropped too.
pub fn with_dropped_futures<A: Rig>() {
    for seed in seeds() {
        run::<A>(seed, Futures::MayBeDropped);
    }
}

/// Checks the chip after every good call made while it has no fault, and after every recovery.
fn run<R: Rig>(seed: u64, futures: Futures) -> Vec<Event> {
    let (sim, mut rng) = (Sim::new(), Rng::with_seed(seed));
    let mut rig = R::new(&sim);
    let (ops, outputs) = (settling::<R>(), rig.outputs());
    let any_op = |rng: &mut Rng| R::randomize(ops[rng.usize(..ops.len())], rng);
    let mut healthy = true;
    for step in 0..=STEPS {
        let op = any_op(&mut rng);
        let story = ("seed", seed, "step", step, op);
        match if step == STEPS { 0 } else { rng.u8(..20) } {
            0..=1 => {
                rig.heal();
                for &op in R::RECOVERY {
                    assert_eq!(rig.call(op).wait(), Ok(()), "{story:?}");
                }
                healthy = true;
                verify(&rig, &sim, &story);
            }
            2 => {
                rig.inject(&mut rng);
                healthy = false;
            }
            3 => sim.advance(Duration::from_millis(rng.u64(..2_000))),
            4..=7 => {
                let failure = Failure::ALL[rng.usize(..Failure::ALL.len())];
                let within = rng.u64(1..20);
                sim.fail_access(rng.u64(..within), failure);
                let result = rig.call(op).wait();
                sim.clear_schedule();
                if result.is_ok() && healthy {
                    verify(&rig, &sim, &story);
                }
            }
            8..=11 if futures == Futures::MayBeDropped => {
                let within = rng.u32(2..100);
                poll_at_most(rng.u32(1..within), rig.call(op));
            }
            12 if healthy => {
                let dead @ (chip, pin) = outputs[rng.usize(..outputs.len())];
                sim.set_failing(chip, pin, true);
                for _ in 0..rng.u8(1..6) {
                    call_without(&mut rig, dead, any_op(&mut rng), &story);
                }
                sim.set_failing(chip, pin, false);
            }
            _ => {
                let result = rig.call(op).wait();
                if healthy {
                    assert_eq!(result, Ok(()), "{story:?}");
                    verify(&rig, &sim, &story);
                }
            }
        }
    }
    sim.trace()
}
