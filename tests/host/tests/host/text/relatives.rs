// SPDX-License-Identifier: GPL-2.0

//! What the WS0010, the AiP31068 and the ST7032 do differently from the ST7066U.

use super::lcd::{cv4082a, Lcd, Relative, Setup};
use monolcd_core::lcd::{
    bus::{CharacterLink, Register},
    controller::st7032::Config,
    keeper::{Event, Mode, Verdict},
    platform::Fault,
    screen::Contrast,
    text::Rom,
};
use monolcd_host::{run_for, MILLISECOND, SECOND};
use monolcd_models::{Check, Upset};

fn st7032(config: Config) -> Setup {
    Setup::sized(16, 2).with_chip(Relative::St7032(config))
}

fn on_i2c() -> [Setup; 2] {
    [Relative::Aip31068, Relative::St7032(Config::default())].map(|chip| cv4082a().with_chip(chip))
}

fn set_contrast(lcd: &mut Lcd, level: u8) -> &mut Lcd {
    lcd.keeper.screen_mut().set_contrast(level);
    lcd.write("")
}

#[test]
fn every_cell_of_every_size_is_reached() {
    let modules = [(8, 1), (16, 2), (40, 2), (20, 4)].map(|(x, y)| Setup::sized(x, y));
    for setup in modules.iter().flat_map(|module| module.relatives()) {
        for clock_hz in [100_000, 400_000] {
            let (codes, write) = setup.distinct_codes();
            let mut lcd = setup.at_i2c_hz(clock_hz).open();
            assert_eq!(lcd.write(write).codes(), codes, "{setup:?}");
            assert_eq!(run_for(&mut lcd.keeper, 10 * SECOND), []);
            assert_eq!(lcd.write("").codes(), codes, "{setup:?}");
        }
    }
}

#[test]
fn every_line_mode_and_font_escape_is_safe() {
    for setup in cv4082a().relatives() {
        let mut lcd = setup.open();
        let glass = lcd.write("é one\ntwo").glass();
        for escape in ["\x1b[Ln", "\x1b[LF", "\x1b[LN", "\x1b[Lf"] {
            lcd.write(escape);
        }
        assert_eq!(lcd.glass(), glass, "{setup:?}");
    }
}

#[test]
fn text_comes_from_each_chips_own_rom() {
    let text = "Éñ½ 25°C";
    assert_eq!(st7032(Config::default()).shows(text)[0], text);
    let oled = Setup::sized(20, 2).with_chip(Relative::Ws0010);
    assert_eq!(oled.shows("ｱ 25°C ñ")[0], "ｱ 25°C ñ");
    let text = "Жилищный люд Àß";
    assert_eq!(oled.with_rom(Rom::Russian).shows(text)[0], text);
}

#[test]
fn a_run_of_cells_shares_a_message_where_the_bus_is_slow_enough() {
    for setup in on_i2c() {
        let mut lcd = setup.open();
        lcd.write("ABCDEFGH\nIJKLMNOP");
        // An address is 3 bytes, and a run of cells is 2 more than its length.
        assert_eq!(lcd.i2c_cost("\x0cabcdefgh\nijklmnop"), 2 * (3 + 2 + 8));
        assert_eq!(lcd.i2c_cost("\x1b[H#"), 3 + 2 + 1);
        assert_eq!(lcd.i2c_cost("\x1b[H1bcde6"), 3 + 2 + 6);
        assert_eq!(lcd.i2c_cost("\x1b[H2bcde6g8"), 2 * (3 + 2 + 1));

        let mut fast = setup.at_i2c_hz(400_000).open();
        assert_eq!(fast.i2c_cost("abcdefgh\nijklmnop"), 18 * 3);
    }
}

#[test]
fn an_adapter_with_the_shortest_messages_will_do() {
    for mut setup in on_i2c() {
        setup.harness.i2c_max_len = 2;
        assert_eq!(setup.shows("short\nones"), ["short", "ones"]);
    }
}

#[test]
fn a_module_on_i2c_heals_whenever_it_is_plugged_in_again() {
    for setup in on_i2c() {
        for away_ms in (1..1500).step_by(23) {
            let mut lcd = setup.open();
            lcd.board.panel().upset(Upset::Unplugged);
            lcd.feed("back");
            let events = run_for(&mut lcd.keeper, away_ms * MILLISECOND);
            assert_eq!(events[0], Event::Failed(Fault::Nak(0x3e)));
            let now = lcd.board.now();
            // Brings the model's clock up to the moment of plugging in.
            lcd.board.panel().i2c_read(now, 0);
            lcd.board.panel().upset(Upset::Replugged);

            assert_eq!(run_for(&mut lcd.keeper, 2 * SECOND), [Event::Recovered]);
            assert_eq!(lcd.rows(), ["back", ""], "{away_ms} {setup:?}");
        }
    }
}

#[test]
fn a_module_on_i2c_counts_as_new_once_after_any_number_of_failed_messages() {
    for failures in 0..4 {
        let board = on_i2c()[0].open().board;
        let mut link = board.serial_link();
        for _ in 0..failures {
            board.fail(0, 1, Fault::Io);
            link.write(0, Register::Data, b'a', 0).unwrap();
            assert_eq!(link.flush(), Err(Fault::Io));
        }
        let is_new = [link.connect(), link.connect()];
        assert_eq!(is_new, [Ok(failures > 0), Ok(false)], "{failures}");
    }
}

#[test]
fn the_st7032_starts_at_5_v_on_the_lcd_and_boosts_only_a_low_supply() {
    for (supply_mv, level, max, booster) in [(3300, 40, 63, 1), (5000, 14, 30, 0)] {
        let config = Config {
            supply_mv,
            ..Config::default()
        };
        let mut lcd = st7032(config).open();
        assert_eq!(lcd.write("lit").rows()[0], "lit");
        assert_eq!(
            lcd.keeper.screen().contrast(),
            Some(Contrast { level, max })
        );
        let names = ["contrast", "booster", "follower", "ratio", "quarter_bias"];
        assert_eq!(
            names.map(|name| lcd.setting(name)),
            [level, booster, 1, 4, 0]
        );

        lcd.keeper.set_mode(Mode::Asleep);
        lcd.write("");
        assert_eq!([lcd.setting("booster"), lcd.setting("follower")], [0, 0]);
    }
    let config = Config {
        bias: 4,
        contrast: Some(33),
        max_contrast: Some(35),
        ..Config::default()
    };
    let mut lcd = st7032(config).open();
    assert_eq!(
        [lcd.setting("quarter_bias"), lcd.setting("contrast")],
        [1, 33]
    );
    assert_eq!(set_contrast(&mut lcd, 63).setting("contrast"), 35);
}

#[test]
fn no_change_of_contrast_overdrives_the_st7032_even_for_a_moment() {
    for supply_mv in [3500, 4200, 5000, 5500] {
        let config = Config {
            supply_mv,
            booster: Some(true),
            max_contrast: Some(63),
            ..Config::default()
        };
        let mut lcd = st7032(config).open();
        let max = config.contrast_cap();
        for (from, to) in (0..64).flat_map(|from| (0..64).map(move |to| (from, to))) {
            set_contrast(set_contrast(&mut lcd, from), to);
            assert_eq!(lcd.setting("contrast"), to.min(max));
        }
        // A new start finds the follower running.
        lcd.keeper.reinit();
        assert_eq!(set_contrast(&mut lcd, 15).setting("contrast"), 15);
    }
}

#[test]
fn a_change_of_contrast_is_one_message() {
    let mut lcd = st7032(Config::default()).open();
    for (level, bytes) in [(41, 2 + 3), (41, 0), (20, 2 + 4)] {
        lcd.keeper.screen_mut().set_contrast(level);
        assert_eq!(lcd.i2c_cost(""), bytes);
    }
}

#[test]
fn the_ws0010_stops_its_converter_when_dark() {
    let mut lcd = cv4082a().with_chip(Relative::Ws0010).open();
    assert_eq!(lcd.setting("power"), 1);
    lcd.keeper.set_mode(Mode::Asleep);
    assert_eq!(lcd.write("").setting("power"), 0);
}

#[test]
fn the_ws0010_stays_in_phase_after_an_instruction_that_ends_in_zero() {
    let mut lcd = cv4082a().with_chip(Relative::Ws0010).open();
    lcd.write("\x1b[LCab").write("\x1b[H");
    run_for(&mut lcd.keeper, 10 * SECOND);
    assert_eq!(lcd.write("c").rows(), ["cb", ""]);
}

#[test]
fn hitachis_start_up_is_wrong_for_a_running_ws0010() {
    let oled = cv4082a().with_chip(Relative::Ws0010).open();
    let mut lcd = cv4082a().open_on(oled.board);
    lcd.feed("text");
    lcd.keeper.run();
    let violations = lcd.board.panel().take_violations();
    assert!(violations.iter().any(|v| v.check == Check::Forbidden));
}

#[test]
fn a_ws0010_that_may_be_read_passes_the_self_test() {
    for setup in cv4082a().with_chip(Relative::Ws0010).wirings(true) {
        let mut lcd = setup.open();
        lcd.write("café");
        assert_eq!(run_for(&mut lcd.keeper, SECOND), [], "{setup:?}");
        assert_eq!(lcd.keeper.self_test(), Ok(Verdict::Passed(80)), "{setup:?}");
    }
}
