// SPDX-License-Identifier: GPL-2.0

//! Modules whose R/W is wired through a level shifter.

use super::healing::assert_healed;
use super::lcd::{cv4082a, Setup};
use monolcd_core::lcd::{
    keeper::{Event, Verdict},
    platform::Fault,
};
use monolcd_host::{run_for, Sim, MILLISECOND, SECOND};
use monolcd_models::{Pin, Upset};

/// The wirings that are fast enough to find the chip busy.
fn direct(allow_reads: bool) -> impl Iterator<Item = Setup> {
    let setups = cv4082a().wirings(allow_reads).into_iter();
    setups.filter(|setup| setup.harness.expander.is_none())
}

fn screen_ns(mut setup: Setup, true_clock_hz: u64) -> u64 {
    setup.true_clock_hz = true_clock_hz;
    let mut lcd = setup.open();
    let began = Sim::time();
    assert_eq!(
        lcd.write("abcdefgh\nijklmnop").rows(),
        ["abcdefgh", "ijklmnop"]
    );
    Sim::time() - began
}

#[test]
fn the_busy_flag_replaces_the_fixed_waits() {
    for (mut polling, mut waiting) in direct(true).zip(direct(false)) {
        // The flag may be read only after 80 us, so it gains nothing where the waits are shorter.
        (polling.clock_hz, waiting.clock_hz) = (Some(50_000), Some(50_000));
        assert!(screen_ns(polling, 350_000) < screen_ns(waiting, 350_000) * 4 / 5);
        assert!(screen_ns(polling, 95_000) > screen_ns(polling, 350_000));
    }
}

#[test]
fn a_busy_flag_that_never_clears_is_a_timeout() {
    for setup in direct(true) {
        let mut lcd = setup.open();
        lcd.board.panel().upset(Upset::StuckLine(7, true));
        lcd.feed("text");
        let began = Sim::time();
        assert_eq!(lcd.keeper.run().event, Some(Event::Failed(Fault::Timeout)));
        assert!(Sim::time() - began < 100 * MILLISECOND);
        lcd.board.panel().upset(Upset::Mended);
        assert_eq!(run_for(&mut lcd.keeper, SECOND), [Event::Recovered]);
        assert_eq!(lcd.rows(), ["text", ""]);
    }
}

#[test]
fn a_reset_or_a_lost_nibble_is_noticed_at_once_wherever_the_address_is() {
    for setup in Setup::sized(20, 2).wirings(true) {
        for cursor in [
            "",
            "\x1b[LC",
            "\x1b[LC\x1b[H",
            "\x1b[LC\x1b[Lx17y0;",
            "\x1b[Lx3y1;x",
        ] {
            for upset in [Upset::Reset, Upset::PowerLoss, Upset::LostNibble] {
                let [mut lcd, mut healthy] = [(); 2].map(|()| setup.open());
                for lcd in [&mut lcd, &mut healthy] {
                    lcd.write("some é").write(cursor);
                }
                if lcd.board.panel().upset(upset) {
                    let case = (cursor, upset, setup);
                    assert_ne!(run_for(&mut lcd.keeper, 200 * MILLISECOND), [], "{case:?}");
                    assert_healed(&mut lcd, &mut healthy, case);
                }
            }
        }
    }
}

#[test]
fn watching_a_healthy_chip_raises_no_alarm_and_leaves_the_cursor() {
    for setup in Setup::geometries().iter().flat_map(|s| s.wirings(true)) {
        let mut lcd = setup.open();
        for write in [
            &b""[..],
            &setup.distinct_codes().1,
            b"\x1b[LG01f;\r\0",
            b"\x1b[LG00e;",
            b"\x1b[LC\x1b[H",
        ] {
            let before = (lcd.write(write).glass(), lcd.cursor());
            assert_eq!(run_for(&mut lcd.keeper, 300 * MILLISECOND), [], "{setup:?}");
            assert_eq!((lcd.glass(), lcd.cursor()), before);
        }
        lcd.board.panel().assert_clean();
    }
}

#[test]
fn the_self_test_passes_and_the_text_comes_back() {
    for (module, bytes) in [
        (cv4082a(), 80),
        (Setup::sized(8, 1), 80),
        (Setup::sized(40, 4), 160),
    ] {
        for setup in module.wirings(true) {
            let mut lcd = setup.open();
            let glass = lcd.write("café").glass();
            assert_eq!(
                lcd.keeper.self_test(),
                Ok(Verdict::Passed(bytes)),
                "{setup:?}"
            );
            assert_eq!(lcd.write("").glass(), glass);
        }
    }
    assert_eq!(cv4082a().open().keeper.self_test(), Ok(Verdict::CannotRead));
}

#[test]
fn the_self_test_names_every_stuck_line_and_swapped_pair() {
    for setup in direct(true) {
        let first = setup.harness.wiring().width.lines().trailing_zeros() as u8;
        let verdict = |upset| {
            let mut lcd = setup.open();
            lcd.board.panel().upset(upset);
            lcd.keeper.self_test().unwrap()
        };
        for line in first..8 {
            let mask = 1 << line;
            let stuck = |high, low| Verdict::Stuck { high, low };
            assert_eq!(
                verdict(Upset::StuckLine(line, true)),
                stuck(mask, 0),
                "{setup:?}"
            );
            assert_eq!(
                verdict(Upset::StuckLine(line, false)),
                stuck(0, mask),
                "{setup:?}"
            );
            for other in first..line {
                let pair = Verdict::Swapped(mask | (1 << other));
                assert_eq!(verdict(Upset::SwappedLines(other, line)), pair, "{setup:?}");
            }
        }
    }
}

#[test]
fn the_bus_does_not_stay_turned_round_after_a_read() {
    for setup in cv4082a().wirings(true) {
        let mut lcd = setup.open();
        lcd.write("text").board.panel().take_counters();
        assert_eq!(lcd.keeper.screen_mut().was_reset(), Ok(false));
        let panel = lcd.board.panel();
        assert!(panel.counters().reads > 0);
        assert_eq!(panel.level(Pin::Rw), Some(false), "{setup:?}");
    }
}
