//! What the tests may excuse: each is a row of the manual, and nothing else is.

/// Declares the excuses, each with its page and the words by which its row is found.
macro_rules! excuses {
    ($($page:literal { $($name:ident: $words:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Excuse {
            $($($name,)*)*
        }

        #[test]
        fn the_manual_has_a_row_for_each() {
            $(
                let page = include_str!(concat!("../../../../docs/", $page));
                let page = Vec::from_iter(page.split_whitespace()).join(" ");
                $(assert!(page.contains($words), "{} lacks {:?}", $page, Excuse::$name);)*
            )*
        }
    };
}

excuses! {
    "supervisor.md" {
        NextPoll: "A change shows from the next poll",
        PwmPeriod: "on a BD9202 up to one PWM period later",
        FailedAccess: "After a failed access or a dropped poll, a change shows once a later try has worked",
        HalfWritten: "Until then a BD9202's zone may be darker",
        ShortWait: "takes 10 ms to follow",
        Settling: "a rise may wait about 10 ms for an earlier fall",
        LostChip: "keeps the duties that it had, if any",
        OldDuties: "an old or half-written duty can show for one PWM period",
        Hidden: "A wrong reading that hides a real fault delays the recovery by one check",
        Derated: "has half the light or less for a while",
    }
    "protection.md" {
        Latched: "After a fault it waits, restarts the chip and looks again",
        Wiped: "it loses all its registers, and no pin shows that",
        FaultyString: "finds the zone and *retires* it, which keeps it dark",
        GivenUp: "`Degraded`, with that chip dark",
    }
    "failing-outputs.md" {
        DeadBus: "| BD9202 | The bus is dead | That chip cannot be dimmed, and without EN its light cannot be ended",
        FramesWhileOff: "| BD9202 | EN is dead, but a write to it has worked |",
        DeadVset: "| VSET is dead | The light may be as low as 41 % of the level",
        DeadEnWithVset: "| Panel with VSET | EN is dead in a supervisor's `adopt` or `refresh` |",
        DeadVref: "| BD9420 | VREF is dead | If it was to fall, the duties suit the greatest current",
        DeadDim: "| TB62771 | DIM is dead | It cannot be dimmed",
        DeadPwm: "| BD9420 | A PWM is dead | That group cannot be dimmed",
        DeadStb: "| BD9420 | STB is dead in a restart | One count of PWM stays lit",
        DeadLOn: "| ML4876 | L ON is dead | The lamp is only dimmed to its least light",
        DeadBrightness: "| ML4876 | The brightness is dead | It cannot be dimmed",
        DeadPc: "| M62295 | P/C is dead | The lamp is only dimmed to 10 %",
        DeadAdj2: "| M62295 | Adj2 is dead | It cannot be dimmed",
    }
}
