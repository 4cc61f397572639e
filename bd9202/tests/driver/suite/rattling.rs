//! A loose string, which opens and closes at any time, must never get a healthy one retired.
//!
//! `SEEDS=0..2000 cargo test -p bd9202 --all-features rattling` runs the mixes for longer.

use std::time::Duration;

use backlight_tests::rig::Rng;
use backlight_tests::seeds;
use bd9202::{Brightness, Duty, Event, Finding, PanelFault, State, Zone};
use model::Fault;

use super::monitor::Monitor;
use super::product::{CHARGED, PLAIN, Product, joined, separate, untraced};
use super::{Flavour, Supervised, Supervisor, model};

/// The loose string, and the board that it is on.
struct Rattle {
    rng: Rng,
    config: model::Config,
    zone: usize,
    kind: fn(model::Channel) -> Fault,
    is_faulty: bool,
    change_at: Duration,
}

impl Rattle {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            config: [PLAIN, CHARGED][rng.usize(..2)].with_pwmrst_clears_latches(rng.bool()),
            zone: rng.usize(..32),
            kind: [Fault::LedOpen, Fault::LedOpen, Fault::LedShort][rng.usize(..3)],
            is_faulty: false,
            change_at: Duration::ZERO,
            rng,
        }
    }

    fn pass(&mut self, monitor: &Monitor<4>, time: Duration) {
        let (sim, end) = (&monitor.sim, monitor.sim.now() + time);
        while self.change_at <= end {
            sim.advance(self.change_at.saturating_sub(sim.now()));
            self.is_faulty = !self.is_faulty;
            monitor.set_fault(self.zone, self.kind, self.is_faulty);
            let longest = [2_000, 30_000, 300_000, 1_000_000, 4_000_000][self.rng.usize(..5)];
            self.change_at = sim.now() + Duration::from_micros(self.rng.u64(1..longest));
        }
        sim.advance(end - sim.now());
    }
}

/// A delay during which the string goes on rattling.
struct Shaken<F>(F);

impl<F: FnMut(Duration)> embedded_hal::delay::DelayNs for Shaken<F> {
    fn delay_ns(&mut self, ns: u32) {
        self.0(Duration::from_nanos(ns.into()));
    }
}

impl<F: FnMut(Duration)> embedded_hal_async::delay::DelayNs for Shaken<F> {
    async fn delay_ns(&mut self, ns: u32) {
        self.0(Duration::from_nanos(ns.into()));
    }
}

/// Runs for 30 s with polls that may be late and a level that changes. Returns the zones blamed.
fn shake<C, P>(mut product: Product<4, C, P>, rattle: &mut Rattle) -> Vec<usize>
where
    C: Supervised<P, Fault = PanelFault>,
{
    let (mut blamed, lateness) = (Vec::new(), [0, 0, 5, 60][rattle.rng.usize(..4)]);
    while product.monitor.millis() < 30_000 {
        if rattle.rng.u8(..100) == 0 {
            let level = [0x400, 0xC00, 0x8000, 0xFFFF][rattle.rng.usize(..4)];
            product.light.set_brightness(Brightness::linear(level));
        }
        let wait = product.poll().min(500) + rattle.rng.u64(..=lateness);
        rattle.pass(&product.monitor, Duration::from_millis(wait));
        while let Some((_, event)) = product.light.next_event() {
            if let Event::Degraded(PanelFault::Zone(zone)) = event {
                blamed.push(zone.get());
            }
        }
        if matches!(product.light.state(), State::Degraded | State::GaveUp) {
            product.light.try_again();
        }
    }
    assert_eq!(product.monitor.sim.breaches(), []);
    blamed
}

#[test]
fn a_supervisor_retires_no_healthy_zone() {
    let mut found = 0;
    for seed in seeds() {
        let mut rattle = Rattle::new(seed);
        let blamed = match seed % 3 {
            0 => shake(joined(rattle.config), &mut rattle),
            1 => shake(separate(rattle.config), &mut rattle),
            _ => {
                let monitor = untraced(rattle.config.with_pwmrst_clears_latches(true));
                let light = Supervisor::new(monitor.without_enable(), monitor.fail2());
                shake(Product::lit(monitor, light), &mut rattle)
            }
        };
        assert_eq!(blamed, vec![rattle.zone; blamed.len()], "seed {seed}");
        found += blamed.len() as u64;
    }
    println!("the loose string was retired {found} times");
    assert!(found > seeds().count() as u64 / 2, "{found}");
}

#[test]
fn nor_does_a_search_by_hand() {
    let mut found = 0;
    for seed in seeds() {
        let mut rattle = Rattle::new(seed);
        let monitor = untraced::<4>(rattle.config);
        let (mut panel, mut pins) = (monitor.with_shared_enable(), monitor.wired_pins());
        panel.init().wait().unwrap();
        panel.set_all(&[[Duty::FULL; 8]; 4]).wait().unwrap();
        for _ in 0..10 {
            rattle.pass(&monitor, Duration::from_millis(100));
            let mut delay = Shaken(|time| rattle.pass(&monitor, time));
            let finding = panel.retire_faulty_zone(&mut pins, &mut delay).wait();
            if let Finding::Retired(zone) = finding.unwrap() {
                assert_eq!(zone.get(), rattle.zone, "seed {seed}");
                panel.restore(zone).unwrap();
                found += 1;
            }
        }
    }
    println!("the loose string was retired {found} times");
    assert!(found > seeds().count() as u64 / 2, "{found}");
}

#[test]
fn nor_does_any_order_of_open_and_closed_trials() {
    let mut found = 0;
    for (zone, order) in (0..4).flat_map(|zone| (0..1 << 9).map(move |order| (zone, order))) {
        let monitor = untraced::<1>(PLAIN);
        let (mut panel, mut pins) = (monitor.without_enable(), monitor.fail2());
        // Open in the first trial, then as the bits say, and closed after those.
        let mut open: u32 = order << 1 | 1;
        let mut delay = Shaken(|time| {
            monitor.set_open(zone, open & 1 == 1);
            monitor.sim.advance(time);
            open >>= 1;
        });
        let finding = panel.retire_faulty_zone(&mut pins, &mut delay).wait();
        if finding != Ok(Finding::Unsure) {
            assert_eq!(finding, Ok(Finding::Retired(Zone::new(zone))), "{order:b}");
            found += 1;
        }
    }
    assert!(found > 0);
}

#[test]
fn a_string_that_closes_once_for_a_while_is_the_one_that_is_retired() {
    for (open, closed) in (850..2_400)
        .step_by(50)
        .flat_map(|at| [(at, 150), (at, 600)])
    {
        for zone in [17, 22] {
            let mut product = joined(PLAIN);
            for (is_open, time) in [(true, open), (false, closed), (true, 6_000)] {
                product.monitor.set_open(zone, is_open);
                product.run(time);
            }
            let retired = Vec::from_iter(product.light.chip().panel().retired());
            assert_eq!(retired, [Zone::new(zone)], "{open}, {closed}");
            assert_eq!(product.monitor.dark_zones(), [zone]);
        }
    }
}
