// SPDX-License-Identifier: GPL-2.0

//! The eight custom glyphs, which programs and the font share.

use super::lcd::{cv4082a, Lcd, Setup, ROMS};
use std::collections::HashMap;

/// Every letter of Latin-1 and of the alphabets of the European Union and Turkey.
const LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿ\
    ĀāĂăĄąĆćĊċČčĎďđĒēĖėĘęĚěĞğĠġĢģĪīĮįİıĶķĹĺĻļĽľŁłŃńŅņŇňŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŲųŴŵŶŷŸŹźŻżŽžȘșȚț";
const GREEK_AND_CYRILLIC: &str = "ΓΔΛΞΠΣΦΨΩαβγδεζηθλµξπρςστφψωάέήώБДЖЗИЙЛУЦЧШЩЪЫЭЮЯЄҐЎЂЋЉЊЏЃ";
const SYMBOLS: &str =
    "\\~€£¥₽₴₹₺°±×÷≈≠≤≥√∞½¼¾←↑→↓↖↗↘↙▶◀▲▼▁▂▃▄▅▆▇█⏸⏹⏯⏭⏮⏩⏪⏏♪♫★♥♦♠♣☀☁☂❄⚡☾🌡💧⚠🔔🔒🔓🔋⌛☺☹✓✗";

/// A definition of every glyph in `slots`, each with its number plus one in every row.
fn define(slots: std::ops::Range<u8>) -> String {
    let rows = |slot: u8| format!("{:02x}", slot + 1).repeat(8);
    slots.fold(String::new(), |all, slot| {
        all + &format!("\x1b[LG{slot}{};", rows(slot))
    })
}

/// A display whose second row shows all eight custom glyphs, which leaves the font no slot.
pub fn without_slots(setup: Setup) -> Lcd {
    let mut lcd = setup.open();
    lcd.write("\n\0\x01\x02\x03\x04\x05\x06\x07\x1b[H");
    lcd
}

#[test]
fn a_program_defines_glyphs_whole_or_in_part() {
    let mut lcd = cv4082a().open();
    lcd.write("a\x1b[LG7001F0aE4ff010203;\x07\x0fb");
    assert_eq!(lcd.codes()[0][..4], *b"a\x07\x0fb");
    assert_eq!(lcd.dots(1, 0), [0, 0x1f, 0x0a, 0x04, 0x1f, 1, 2, 3]);
    assert_eq!(lcd.dots(2, 0), lcd.dots(1, 0));
    lcd.write("\x1b[LG711123;");
    assert_eq!(lcd.dots(1, 0), [0x11, 0x12, 0x0a, 0x04, 0x1f, 1, 2, 3]);
}

#[test]
fn every_letter_and_symbol_has_a_shape_of_its_own_on_every_rom() {
    for rom in ROMS {
        let mut lcd = cv4082a().with_rom(rom).open();
        let mut shapes = HashMap::new();
        for character in LETTERS
            .chars()
            .chain(GREEK_AND_CYRILLIC.chars())
            .chain(SYMBOLS.chars())
            .chain('!'..='Z')
            .chain('a'..='z')
        {
            lcd.write(format!("\x0c{character}"));
            assert_eq!(lcd.read().chars().next(), Some(character), "{rom:?}");
            assert_ne!(lcd.dots(0, 0), [0; 8]);
            let is_drawn = lcd.codes()[0][0] < 8;
            if let Some((twin, was_drawn)) = shapes.insert(lcd.dots(0, 0), (character, is_drawn)) {
                assert!(!is_drawn && !was_drawn, "{character} is {twin} on {rom:?}");
            }
        }
    }
}

#[test]
fn the_drawings_are_the_right_way_round() {
    let mut lcd = cv4082a().open();
    lcd.write("\\éç▂▏▌▉");
    assert_eq!(lcd.dots(0, 0), [0, 0x10, 0x08, 0x04, 0x02, 0x01, 0, 0]);
    assert_eq!(
        lcd.dots(1, 0),
        [0x02, 0x04, 0x0e, 0x11, 0x1f, 0x10, 0x0e, 0]
    );
    assert_eq!(lcd.dots(2, 0), [0, 0, 0x0e, 0x10, 0x10, 0x11, 0x0e, 0x0c]);
    assert_eq!(lcd.dots(3, 0), [0, 0, 0, 0, 0, 0, 0x1f, 0x1f]);
    assert_eq!(
        [4, 5, 6].map(|x| lcd.dots(x, 0)),
        [[0x10; 8], [0x1c; 8], [0x1e; 8]]
    );
}

/// Which way a drawing points, across and down: towards its narrow end if it is a triangle, and
/// towards its heavy end if it has a shaft.
fn direction(dots: [u8; 8], has_shaft: bool) -> (i32, i32) {
    let lit = |&(x, y): &(i32, i32)| dots[y as usize] & (0x10 >> x) != 0;
    let all = (0..8).flat_map(|y| (0..5).map(move |x| (x, y)));
    let (xs, ys): (Vec<_>, Vec<_>) = all.filter(lit).unzip();
    let lean = |places: Vec<i32>| {
        let ends = places.iter().min().unwrap() + places.iter().max().unwrap();
        let weight: i32 = places.iter().map(|place| 2 * place - ends).sum();
        weight.signum() * if has_shaft { 1 } else { -1 }
    };
    (lean(xs), lean(ys))
}

#[test]
fn arrows_point_their_way_drawn_or_not() {
    let (mut free, mut full) = (cv4082a().open(), without_slots(cv4082a()));
    for (way, plain, arrows, triangles) in [
        ((0, -1), "^", "↑⇑⬆", "▲▴⏫"),
        ((0, 1), "v", "↓⇓⬇", "▼▾⏬"),
        ((-1, 0), "←", "", "◀◄◂⏴⏪"),
        ((1, 0), "→", "", "▶►▸⏵⏩"),
        ((-1, -1), "/", "↖", ""),
        ((1, -1), "/", "↗", ""),
        ((1, 1), "/", "↘", ""),
        ((-1, 1), "/", "↙", ""),
    ] {
        for arrow in arrows.chars().chain(triangles.chars()) {
            let dots = free.write(format!("\r{arrow}")).dots(0, 0);
            assert_eq!(direction(dots, arrows.contains(arrow)), way, "{arrow}");
            assert_eq!(full.write(format!("\r{arrow}")).rows()[0], plain, "{arrow}");
        }
    }
    assert_eq!(full.write("\r⇐⬅⇒➡➜").rows()[0], "←←→→→");
}

#[test]
fn each_accent_is_drawn_over_or_under_its_letter() {
    let mut lcd = cv4082a().open();
    let (o, no_mark) = ([0x0e, 0x11, 0x11, 0x11, 0x0e], [0, 0]);
    for (letter, above, below) in [
        ('ò', [0b01000, 0b00100], 0),
        ('ó', [0b00010, 0b00100], 0),
        ('ô', [0b00100, 0b01010], 0),
        ('ǒ', [0b01010, 0b00100], 0),
        ('õ', [0b01101, 0b10010], 0),
        ('ō', [0b01110, 0b00000], 0),
        ('ŏ', [0b10001, 0b01110], 0),
        ('ȯ', [0b00100, 0b00000], 0),
        ('ő', [0b00101, 0b01010], 0),
        ('ọ', no_mark, 0b00100),
        ('ǫ', no_mark, 0b00011),
    ] {
        let dots = lcd.write(format!("\r{letter}")).dots(0, 0);
        assert_eq!(dots[..], [&above[..], &o, &[below]].concat(), "{letter}");
    }
}

#[test]
fn the_ninth_drawing_is_its_plain_letter_until_a_slot_is_free() {
    let mut lcd = cv4082a().open();
    lcd.write("àáâãèéêë\nčàŽ€\\");
    assert_eq!(lcd.read(), "àáâãèéêë\ncàZE/   \n");
    assert_eq!(lcd.rows()[1], "c\u{fffd}ZE/");
    assert_eq!(lcd.dots(1, 1), lcd.dots(0, 0));
    assert_eq!(lcd.write("\x1b[Lx7y0;e").read(), "àáâãèéêe\nčàZE/   \n");
    assert_eq!(lcd.dots(0, 1), cv4082a().open().write("č").dots(0, 0));
}

#[test]
fn without_slots_every_letter_has_a_plain_one() {
    let mut lcd = without_slots(cv4082a());
    for letter in LETTERS.chars().chain('Ạ'..='ỹ').chain('Ā'..='ſ') {
        let shown = lcd.write(format!("\r{letter}")).rows().remove(0);
        assert!(shown.chars().all(char::is_alphabetic), "{letter}: {shown}");
    }
    assert_eq!(lcd.write("\rÉçłệß↑▁♪").rows()[0], "Ecleβ^_?");
}

#[test]
fn a_programs_slot_is_lent_while_no_cell_shows_it() {
    let drawings = cv4082a().open().write("àáâãèéêë").glass();
    let mut lcd = cv4082a().open();
    assert_eq!(lcd.write(define(0..8)).write("àáâãèéêë").glass(), drawings);

    // Codes 8 to 15 show the slots too.
    for (x, code) in [6, 0x0f, 0, 3, 1, 2, 5, 4].into_iter().enumerate() {
        lcd.write(format!("\x1b[Lx{x}y1;")).write([code]);
        assert_eq!(lcd.dots(x, 1), [code % 8 + 1; 8]);
        let plain = lcd.rows()[0].chars().filter(char::is_ascii).count();
        assert_eq!(plain, x + 1);
    }
    assert_eq!(lcd.write("\r\x1b[K").glass(), drawings);
}

#[test]
fn a_glyph_that_is_shifted_out_of_sight_lends_its_slot() {
    let mut lcd = cv4082a().open();
    lcd.write(define(0..8))
        .write("\0\x01\x02\x03\x04\x05\x06\x07\n é");
    assert_eq!(lcd.rows()[1], " e");
    assert!(lcd.write("\x1b[LL").read().contains('é'));
    assert_eq!(lcd.write("\x1b[LR").dots(0, 0), [1; 8]);
}

#[test]
fn a_programs_slots_are_lent_last() {
    let mut lcd = cv4082a().open();
    lcd.write(define(0..6)).write("\0").write("\réè");
    assert_eq!(lcd.codes()[0][..2], [6, 7]);
    assert_eq!(lcd.cost("\0"), 1);
}

#[test]
fn a_program_may_claim_a_slot_that_is_lent() {
    let mut lcd = cv4082a().open();
    let drawing = lcd.write("é").dots(0, 0);
    let slot = lcd.codes()[0][0];
    assert_eq!(lcd.write([slot]).dots(1, 0), [0; 8]);
    lcd.write(define(slot..slot + 1));
    assert_eq!([0, 1].map(|x| lcd.dots(x, 0)), [drawing, [slot + 1; 8]]);
}

#[test]
fn the_tall_font_has_the_programs_glyphs_and_no_drawings() {
    let mut lcd = Setup::sized(8, 1).open();
    lcd.write(define(2..4)).write("é\x03\x1b[LF");
    assert_eq!(lcd.rows(), ["e\u{fffd}"]);
    assert_eq!(lcd.dots(1, 0), [3; 8]);
}

#[test]
fn either_code_of_a_tall_glyph_loads_both_its_slots_and_no_other() {
    for code in [2, 3] {
        let mut lcd = Setup::sized(8, 1).open();
        lcd.write("\x1b[LF").write([code]);
        let is_sent = [1, 2, 3, 4].map(|slot| lcd.cost(define(slot..slot + 1)) >= 8);
        assert_eq!(is_sent, [false, true, true, false], "code {code}");
    }
}
