// SPDX-License-Identifier: GPL-2.0

//! What a write costs on the bus.

use super::lcd::{cv4082a, Relative, Setup, EIGHT_BITS, FOUR_BITS};
use fastrand::Rng;
use monolcd_core::lcd::{
    bus::{CharacterLink, Register},
    keeper::Mode,
};
use monolcd_host::{run_for, Harness, Sim, MICROSECOND, MILLISECOND, SECOND};

/// What the kernel's hd44780 takes for an 8x2 screen.
const KERNEL_SCREEN_NS: u64 = 3700 * MICROSECOND;

#[test]
fn a_screen_costs_what_has_changed() {
    for harness in [FOUR_BITS, EIGHT_BITS, Harness::backpack(false)] {
        for start in ["\x1b[H", "\x0c", "\x1b[2J"] {
            for (cursor, extra) in [("", 0), ("\x1b[LC", 1)] {
                let mut lcd = cv4082a().on(harness).open();
                lcd.write(format!("{cursor}ABCDEFGH\nIJKLMNOP"));
                assert_eq!(lcd.cost(format!("{start}abcdefgh\nijklmnop")), 18 + extra);
                assert_eq!(lcd.cost(format!("{start}abcdefgh\nijklmnop")), 0);
                assert_eq!(lcd.cost(format!("{start}abc#efgh\nijklmnop")), 2 + extra);
            }
        }
    }
}

#[test]
fn a_new_screen_is_two_and_a_half_times_as_fast_as_the_kernels() {
    let mut lcd = cv4082a().open();
    let began = Sim::time();
    lcd.write("\x0cabcdefgh\nijklmnop");
    let took = Sim::time() - began;
    assert!(took * 5 / 2 <= KERNEL_SCREEN_NS, "{took} ns");
}

#[test]
fn any_change_costs_its_cells_and_an_address_for_each_run() {
    let rng = &mut Rng::with_seed(1);
    let mut lcd = cv4082a().open();
    let mut old = [b' '; 16];
    for _ in 0..500 {
        let new = old.map(|old| if rng.bool() { old } else { rng.u8(b'a'..=b'z') });
        let differs = |cell: usize| new[cell] != old[cell];
        let starts_run = |&cell: &usize| cell % 8 == 0 || !differs(cell - 1);
        let changed = || (0..16).filter(|&cell| differs(cell));
        let most = changed().count() + changed().filter(starts_run).count();
        let cost = lcd.cost([b"\x0c", &new[..8], b"\n", &new[8..]].concat());
        assert!(cost <= most as u64 && cost <= 18, "{cost} for {most}");
        old = new;
    }
}

#[test]
fn the_address_counter_saves_addresses() {
    let mut lcd = cv4082a().open();
    lcd.write("\x1b[LCa");
    assert_eq!(lcd.cost("b"), 1);

    let setup = Setup::sized(20, 4);
    assert_eq!(setup.open().cost(setup.distinct_codes().1), 81);
}

#[test]
fn a_drawing_is_sent_once_and_then_only_its_changed_rows() {
    let mut lcd = cv4082a().open();
    assert_eq!(lcd.cost("▃"), 9 + 2);
    assert_eq!(lcd.cost("\x0c▄"), 2);
    assert_eq!(lcd.cost("\x0cx"), 2);
    assert_eq!(lcd.cost("\n▄"), 2);
}

#[test]
fn clearing_and_redrawing_does_not_flicker() {
    let mut lcd = cv4082a().open();
    let before = lcd.write("é 21.5°C\nà 40%").glass();
    lcd.board.panel().record();
    let after = lcd.write("\x0cé 21.6°C\nx 41% è").glass();
    assert_eq!(lcd.board.panel().flicker(&[before, after]), None);
}

/// E must rise and fall for each nibble, which is four transfers a byte however the lines are
/// grouped. RS must settle before E rises, which is one more whenever it changes. The kernel's
/// hd44780 takes six a byte.
#[test]
fn a_backpack_gets_the_fewest_transfers_that_the_strobe_allows() {
    let mut lcd = cv4082a().on(Harness::backpack(false)).open();
    let mut transfers = |text: &str| {
        let before = lcd.board.traffic().i2c_messages;
        lcd.write(text).board.traffic().i2c_messages - before
    };
    assert_eq!(transfers("a"), 4 + 1 + 4);
    assert_eq!(transfers("bcdef"), 5 * 4);
    assert_eq!(transfers("\x0cABCDEFGH\nIJKLMNOP"), 18 * 4 + 4);
}

#[test]
fn no_line_is_written_needlessly_and_none_is_read() {
    for harness in [FOUR_BITS, EIGHT_BITS] {
        let mut lcd = cv4082a().on(harness).open();
        lcd.write("Grüße €\naaaa");
        run_for(&mut lcd.keeper, 20 * SECOND);
        let counters = lcd.board.panel().counters();
        assert_eq!((counters.needless_pin_writes, counters.reads), (0, 0));
    }
}

#[test]
fn a_dark_module_costs_nothing_and_wakes_with_the_newest_text() {
    let mut lcd = cv4082a().open();
    lcd.keeper.set_mode(Mode::Asleep);
    assert!(!lcd.write("old").board.panel().is_on());
    let traffic = lcd.board.traffic();
    run_for(&mut lcd.write("\x0cnew").keeper, 30 * SECOND);
    assert_eq!(lcd.board.traffic(), traffic);
    lcd.keeper.set_mode(Mode::Awake);
    assert_eq!(lcd.write("").rows(), ["new", ""]);
}

#[test]
fn the_waits_follow_the_clock() {
    let took = |clock_hz: u32| {
        let mut setup = cv4082a();
        (setup.clock_hz, setup.true_clock_hz) = (Some(clock_hz), clock_hz.into());
        let mut lcd = setup.open();
        run_for(&mut lcd.keeper, 10 * SECOND);
        let began = Sim::time();
        assert_eq!(lcd.write("abcdefgh").rows()[0], "abcdefgh");
        Sim::time() - began
    };
    assert!(took(50_000) > took(190_000) && took(190_000) > 3 * took(1_000_000));
    assert!(took(190_000) < MILLISECOND);
}

#[test]
fn every_link_lets_the_last_instruction_end_before_the_power_goes() {
    fn check(mut link: impl CharacterLink) {
        const CLEAR: u8 = 0x01;
        link.connect().unwrap();
        link.write(0, Register::Command, CLEAR, 20_000_000).unwrap();
        let began = Sim::time();
        link.flush().unwrap();
        link.park().unwrap();
        assert!(Sim::time() - began >= 20 * MILLISECOND);
    }
    let board = |setup: Setup| setup.open().board;
    check(board(cv4082a()).gpio_link());
    check(board(cv4082a().on(Harness::driven_backpack(false))).backpack_link());
    check(board(cv4082a().with_chip(Relative::Aip31068)).serial_link());
}

#[test]
fn the_largest_module_needs_under_four_kibibytes() {
    let before = Sim::allocated();
    let lcd = Setup::sized(40, 4).open();
    let bytes = Sim::allocated() - before + size_of_val(&*lcd.keeper);
    assert!(bytes < 4096, "{bytes}");
}
