// SPDX-License-Identifier: GPL-2.0

//! A PCF8574 or PCF8575 that the driver runs itself.

use super::lcd::{cv4082a, Lcd, Setup};
use monolcd_core::lcd::{
    bus::{CharacterLink, Expander, Protocol, Width},
    keeper::{Event, Mode, Verdict},
    platform::{Fault, Platform},
};
use monolcd_host::{run_for, Harness, Sim, MILLISECOND, SECOND};
use monolcd_models::{Check, Panel, Pcf8574, Pin, Upset};

const SCREEN: &str = "\x0cabcdefgh\nijklmnop";

fn backpack(setup: Setup) -> Setup {
    setup.on(Harness::driven_backpack(false))
}

/// A PCF8575 with the usual lines, and DB0 to DB3 on lines 8 to 11 if there are eight.
fn wide(setup: Setup, width: Width) -> Setup {
    let mut expander = Pcf8574 {
        wide: true,
        ..Pcf8574::backpack(0x27)
    };
    for line in (0..4).filter(|_| width == Width::Eight) {
        expander.ports[8 + usize::from(line)] = Some(Pin::Data(line));
    }
    setup.on(Harness {
        expander: Some(expander),
        drives_expander: true,
        ..Harness::parallel(Protocol::M6800, width, false)
    })
}

/// A 40x4 module whose second E takes the line of R/W.
fn two_chips() -> Setup {
    let mut setup = backpack(Setup::sized(40, 4));
    setup.harness.expander.as_mut().unwrap().ports[1] = Some(Pin::Enable(1));
    setup
}

fn expander(lcd: &mut Lcd) -> &mut dyn Expander {
    lcd.keeper.screen_mut().expander().unwrap()
}

fn is_backlit(lcd: &Lcd) -> bool {
    lcd.board.panel().level(Pin::Backlight) == Some(true)
}

#[test]
fn a_screen_is_one_message_of_77_bytes_and_a_cell_is_11() {
    let mut lcd = backpack(cv4082a()).open();
    lcd.write("ABCDEFGH\nIJKLMNOP");
    let messages = lcd.board.traffic().i2c_messages;
    assert_eq!(lcd.i2c_cost(SCREEN), 77);
    assert_eq!(lcd.board.traffic().i2c_messages, messages + 1);
    assert_eq!(lcd.i2c_cost(SCREEN), 0);

    // However long the bus has been idle, a write does not pay for watching the expander.
    for (idle_ms, cell) in [(0, '#'), (300, '$'), (900, '#')] {
        Sim::wait_ns(idle_ms * MILLISECOND);
        assert_eq!(lcd.i2c_cost(format!("\x1b[Lx3y0;{cell}")), 11);
    }
    let counted = lcd.board.traffic().i2c_bytes;
    assert_eq!(lcd.keeper.counters().bytes, counted);
}

#[test]
fn at_400_khz_a_screen_is_108_bytes_and_a_cell_is_12() {
    let mut lcd = backpack(cv4082a()).at_i2c_hz(400_000).open();
    lcd.write("ABCDEFGH\nIJKLMNOP");
    assert_eq!(lcd.i2c_cost(SCREEN), 108);
    assert_eq!(lcd.i2c_cost("\x1b[Lx3y0;#"), 12);
}

#[test]
fn one_unchanged_cell_is_written_again_rather_than_skipped() {
    let mut lcd = backpack(cv4082a()).open();
    lcd.write(SCREEN);
    assert_eq!(lcd.i2c_cost("\x1b[HAbC"), 11 + 2 * 4);
    assert_eq!(lcd.i2c_cost("\x1b[HabCD"), 11 + 10);
    assert_eq!(lcd.rows()[0], "abCDefgh");
}

#[test]
fn every_clock_and_message_length_is_within_the_chips_timing() {
    let large = Setup::sized(20, 4);
    let [four, eight] = [Width::Four, Width::Eight].map(|width| wide(large, width));
    for module in [backpack(large), four, eight, two_chips()] {
        let least = module.harness.expander.unwrap().latch_bytes();
        for clock_hz in [50_000, 100_000, 150_000, 250_000, 400_000, 1_000_000] {
            for max_len in [least, 2, 3, 5, 33, usize::MAX] {
                let mut setup = module.at_i2c_hz(clock_hz);
                setup.harness.i2c_max_len = max_len;
                let (codes, write) = setup.distinct_codes();
                let mut lcd = setup.open();
                lcd.write("é").write(write);
                assert_eq!(run_for(&mut lcd.keeper, 10 * SECOND), [], "{setup:?}");
                assert_eq!(lcd.write("").codes(), codes, "{setup:?}");
            }
        }
    }
}

#[test]
fn a_wide_expander_that_may_be_read_passes_the_self_test() {
    for width in [Width::Four, Width::Eight] {
        let mut setup = wide(cv4082a(), width);
        setup.harness.parallel.as_mut().unwrap().allow_reads = true;
        let mut lcd = setup.open();
        assert_eq!(lcd.keeper.self_test(), Ok(Verdict::Passed(80)), "{width:?}");
        assert_eq!(lcd.write(SCREEN).rows(), ["abcdefgh", "ijklmnop"]);
    }
}

#[test]
fn the_model_objects_to_a_bus_that_is_faster_than_the_driver_was_told() {
    let mut lcd = backpack(cv4082a()).open();
    let placeholder = Panel::new(cv4082a().model(), 0);
    let panel = std::mem::replace(&mut *lcd.board.panel(), placeholder);
    *lcd.board.panel() = panel.on_i2c_at(400_000);
    lcd.feed(SCREEN);
    lcd.keeper.run();
    assert_eq!(lcd.board.panel().violations()[0].check, Check::Busy);
}

#[test]
fn e_falls_before_any_other_line_of_a_fresh_backpack() {
    let board = backpack(cv4082a()).board();
    // The read and the address pass. The first state fails, which may still deliver it.
    let mut states = (0..8).map(|seed| {
        board.panel().upset(Upset::Replugged);
        board.fail(2, 1, Fault::Io);
        board.reseed(seed);
        assert_eq!(board.backpack_link().connect(), Err(Fault::Io));
        board.panel().latch() as u8
    });
    assert_eq!(states.find(|&state| state != 0xff), Some(0xf3));
}

#[test]
fn the_backlight_follows_the_text_and_stays_off_after_power_off() {
    let mut lcd = backpack(cv4082a()).open();
    assert!(is_backlit(&lcd));
    assert_eq!(lcd.i2c_cost("\x1b[L-"), 2);
    assert!(!is_backlit(lcd.write("dark")));
    assert!(is_backlit(lcd.write("\x1b[L*")));
    run_for(&mut lcd.keeper, 5 * SECOND);
    assert!(!is_backlit(&lcd));

    lcd.write("\x1b[L+").keeper.set_mode(Mode::Off);
    assert!(!lcd.write("").board.panel().is_on());
    assert_eq!(lcd.board.panel().latch() as u8, 0);
}

#[test]
fn an_absent_backpack_is_named_by_its_address() {
    let board = backpack(cv4082a()).board();
    board.panel().upset(Upset::Unplugged);
    assert_eq!(board.backpack_link().connect(), Err(Fault::Nak(0x27)));
}

#[test]
fn a_backpack_that_is_plugged_in_again_heals_with_no_write_and_no_refresh() {
    for away_ms in (0..3000).step_by(37) {
        let mut lcd = backpack(cv4082a()).open();
        let glass = lcd.write("café\x1b[L-").glass();
        lcd.board.panel().upset(Upset::Unplugged);
        let mut events = run_for(&mut lcd.keeper, away_ms * MILLISECOND);
        let now = lcd.board.now();
        // Brings the model's clock up to the moment of plugging in.
        lcd.board.panel().i2c_read(now, 0);
        lcd.board.panel().upset(Upset::Replugged);

        events.extend(run_for(&mut lcd.keeper, 1200 * MILLISECOND));
        let last = events.last();
        assert!(matches!(last, Some(Event::Recovered | Event::WasReset)));
        assert_eq!(lcd.keeper.counters().refreshes, 0);
        assert_eq!((lcd.glass(), is_backlit(&lcd)), (glass, false), "{away_ms}");
        lcd.board.panel().assert_clean();
    }
}

#[test]
fn a_backpack_is_not_trusted_after_any_number_of_failed_messages() {
    for (failures, by_reading) in (0..4).flat_map(|count| [(count, false), (count, true)]) {
        let board = backpack(cv4082a()).open().board;
        let mut link = board.backpack_link();
        link.connect().unwrap();
        for failure in 0..failures {
            board.fail(0, 1, Fault::Io);
            let outcome = match by_reading {
                true => link.read_lines().map(drop),
                false => link.set_backlight(failure % 2 == 0),
            };
            assert_eq!(outcome, Err(Fault::Io));
        }
        // Messages that arrive do not make up for those.
        for _ in 0..2 {
            link.set_spare_lines(0, false).unwrap();
            assert_eq!(link.has_lost_power(), Ok(failures > 0), "{failures}");
        }
        link.connect().unwrap();
        assert_eq!(link.has_lost_power(), Ok(false));
    }
}

#[test]
fn an_idle_backpack_takes_under_a_hundredth_of_the_bus_or_none() {
    let mut lcd = backpack(Setup::sized(20, 4)).open();
    let busy_ns = |lcd: &mut Lcd| {
        let before = lcd.board.traffic().i2c_ns;
        assert_eq!(run_for(&mut lcd.keeper, 100 * SECOND), []);
        lcd.board.traffic().i2c_ns - before
    };
    assert!((1..SECOND).contains(&busy_ns(&mut lcd)));
    lcd.keeper.set_refresh_interval_ms(0);
    assert_eq!(busy_ns(&mut lcd), 0);
}

#[test]
fn the_shortest_refresh_interval_leaves_half_of_the_bus_to_others() {
    let large = Setup::sized(20, 4);
    for setup in [
        large.on(Harness::backpack(false)),
        backpack(large),
        two_chips(),
    ] {
        let mut lcd = setup.open();
        lcd.write("éàèùçñ").keeper.set_refresh_interval_ms(100);
        let (began, before) = (lcd.board.now(), lcd.board.traffic().i2c_ns);
        while lcd.keeper.counters().refreshes < 20 {
            Sim::wait_ns(lcd.keeper.run().next_run_ns.unwrap());
        }
        let busy_ns = lcd.board.traffic().i2c_ns - before;
        let share = busy_ns as f64 / (lcd.board.now() - began) as f64;
        assert!((0.3..=0.505).contains(&share), "{share} {setup:?}");
    }
}

#[test]
fn spare_lines_keep_their_levels_and_cannot_touch_the_module() {
    assert_eq!(expander(&mut backpack(cv4082a()).open()).spare_lines(), 0);

    let mut lcd = wide(cv4082a(), Width::Eight).open();
    assert_eq!(expander(&mut lcd).spare_lines(), 0xf000);
    assert_eq!(lcd.board.panel().latch() >> 12, 0b1111);
    expander(&mut lcd).set_spare_lines(0x5fff, false).unwrap();
    expander(&mut lcd).set_spare_lines(0x1fff, true).unwrap();
    assert_eq!(expander(&mut lcd).read_lines().unwrap() >> 12, 0b1011);
    assert!(is_backlit(&lcd));

    assert_eq!(lcd.write(SCREEN).rows(), ["abcdefgh", "ijklmnop"]);
    lcd.board.panel().upset(Upset::Replugged);
    assert_eq!(run_for(&mut lcd.keeper, SECOND), [Event::WasReset]);
    lcd.keeper.set_mode(Mode::Off);
    assert_eq!(lcd.write("").board.panel().latch(), 0xb000);
}
