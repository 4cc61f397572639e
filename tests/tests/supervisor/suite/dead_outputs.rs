//! An output that dies for good, as one behind an I2C expander or DAC can.

use backlight_sim::{Part, Pin};

use super::excuses::Excuse;
use super::product::SupervisorOf;
use super::*;

type Ask<B> = fn(&mut SupervisorOf<B>);

/// Time for a BD9420's discharge, and for two tries at their slowest.
pub const TIME_TO_FOLLOW: u32 = 3_200;

/// Every input of the board's chip that an MCU may drive.
pub fn outputs(board: &impl Board) -> &'static [Pin] {
    match board.chip().part() {
        Part::Bd9202 => &[Pin::En, Pin::Cs, Pin::Vset],
        Part::Tb62771 => &[Pin::En, Pin::Dim],
        Part::Bd9420 => &[Pin::Stb, Pin::Sel, Pin::PwmA, Pin::PwmC, Pin::Vref],
        Part::Ml4876 => &[Pin::OnOff, Pin::LOn, Pin::Brightness],
        Part::M62295 => &[Pin::Pc, Pin::Adj2],
        part => panic!("list the outputs of the {part:?} here"),
    }
}

/// Why a string may be brighter than was asked without the `dead` output.
fn excuse<B: Board>(board: &B, dead: Pin, string: usize) -> Option<Excuse> {
    // Of these boards, the BD9420 with `HybridVref` has three groups, and the others two.
    let group = if B::SETTLES { 2 } else { 3 };
    Some(match dead {
        Pin::Cs if board.bd9202s()[string / 8].chip() == board.chip() => Excuse::DeadBus,
        Pin::Dim => Excuse::DeadDim,
        Pin::PwmA if string < group => Excuse::DeadPwm,
        Pin::PwmC if string >= 6 - group => Excuse::DeadPwm,
        Pin::Stb => Excuse::DeadStb,
        Pin::LOn => Excuse::DeadLOn,
        Pin::Brightness => Excuse::DeadBrightness,
        Pin::Pc => Excuse::DeadPc,
        Pin::Adj2 => Excuse::DeadAdj2,
        _ => return None,
    })
}

/// Asserts that the other outputs have lowered each string to what was `asked`, as far as they can.
#[track_caller]
pub fn assert_lowered<B: Board>(product: &Product<B>, dead: Pin, asked: f64) {
    use Excuse::*;
    let is_on = asked != 0.0;
    for (string, light) in product.board.lights().into_iter().enumerate() {
        let most = match excuse(&product.board, dead, string) {
            Some(DeadBus) if !B::IS_SWITCHED => 1.0,
            Some(DeadBus | DeadDim | DeadPwm | DeadBrightness | DeadAdj2) if is_on => 1.0,
            Some(DeadStb | DeadLOn | DeadPc) => asked.max(B::FLOOR) + 0.002,
            _ if is_on => asked.max(B::FLOOR) + 0.002,
            _ => 0.0,
        };
        assert!(light <= most, "without {dead:?}, {}", product.story());
    }
}

fn brightest<B: Board>(product: &Product<B>) -> f64 {
    product.board.lights().into_iter().fold(0.0, f64::max)
}

#[test]
fn the_other_outputs_lower_the_light_and_all_is_completed_later() {
    fn test<B: Board>() {
        let requests: [(Ask<B>, State, f64); 6] = [
            (|light| light.power_down(), State::Off, 0.0),
            (|light| light.fade_out(ms(300)), State::Off, 0.0),
            (
                |light| light.set_brightness(Brightness::OFF),
                State::On,
                0.0,
            ),
            (|light| light.set_ceiling(Brightness::OFF), State::On, 0.0),
            (|light| light.set_brightness(percent(15)), State::On, 0.15),
            (|light| light.fade_to(percent(15), ms(300)), State::On, 0.15),
        ];
        // Each of these has outputs written that the request alone would leave as they are.
        // A restart may leave the chip dark.
        let before: [(Ask<B>, f64); 3] = [
            (|_| {}, 1.0),
            (|light| light.refresh(), 1.0),
            (|light| light.try_again(), 0.0),
        ];
        for &dead in outputs(&Product::<B>::new().board) {
            for (request, state, asked) in requests {
                for (before, old) in before {
                    let mut product = Product::<B>::lit(Brightness::FULL);
                    product.sim.set_failing(product.board.chip(), dead, true);
                    before(&mut product.light);
                    product.run(500);
                    request(&mut product.light);
                    product.run(TIME_TO_FOLLOW);
                    let story = format!("without {dead:?}, {}", product.story());
                    assert_lowered(&product, dead, asked);
                    let is_enough = |light: &f64| *light >= asked.min(old) - 0.002;
                    assert!(product.board.lights().iter().all(is_enough), "{story}");
                    if product.light.state() == state {
                        product.assert_shows(state, asked);
                    } else {
                        assert!(product.events().contains(&"Error".into()), "{story}");
                    }

                    product.sim.set_failing(product.board.chip(), dead, false);
                    product.run(TIME_TO_FOLLOW);
                    product.assert_shows(state, asked);
                }
            }
        }
    }
    on_every_wiring!(test);
}

#[test]
fn a_shutdown_without_the_enable_pin_or_vset_ends_dark_and_stays_unfinished() {
    fn test<B: Board>(dead: Pin) {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.sim.set_failing(product.board.chip(), dead, true);
        product.light.power_down();
        product.run(1_100);
        assert_eq!(brightest(&product), 0.0, "{}", product.story());
        product.assert_shows(State::Stopping, 0.0);
    }
    test::<OneBd9202>(Pin::En);
    test::<Monitor>(Pin::En);
    test::<SeparateLines>(Pin::En);
    test::<VsetMonitor>(Pin::En);
    test::<VsetMonitor>(Pin::Vset);
    test::<Tb62771Board>(Pin::En);
    test::<Bd9420Board>(Pin::Stb);
}

#[test]
fn a_bd9202_whose_en_is_stuck_high_still_follows_its_setting() {
    fn test<B: Board>() {
        let mut product = Product::<B>::lit(Brightness::FULL);
        product.sim.set_failing(product.board.chip(), Pin::En, true);
        product.light.refresh();
        product.light.set_brightness(HALF);
        product.run(100);
        product.assert_shows(State::Recovering, 0.5);
    }
    test::<OneBd9202>();
    test::<Monitor>();
}
