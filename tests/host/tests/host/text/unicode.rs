// SPDX-License-Identifier: GPL-2.0

//! Text as people send it.

use super::lcd::{cv4082a, Setup, ROMS};
use monolcd_core::lcd::text::{Parser, Rom, MAX_READ_BYTES};

/// Characters that are the same shape, of which each table has one.
fn shape(character: char) -> char {
    match character {
        'μ' => 'µ',
        '･' => '·',
        '⏸' => '‖',
        other => other,
    }
}

#[test]
fn the_rom_tables_agree_with_the_models() {
    for rom in ROMS {
        let setup = cv4082a().with_rom(rom);
        let mut lcd = setup.open();
        let mut named = 0;
        for code in (0x10..=u8::MAX).filter(|&code| code != 0x1b) {
            lcd.write([b"\x0c\x1b[Lu", &[code][..], b"\x1b[LU"].concat());
            let ours = lcd.read().chars().next().unwrap();
            let theirs = setup.model().rom.character(code).map(shape);
            if ours != char::REPLACEMENT_CHARACTER {
                // The model leaves the 0B's house without a name.
                assert!(
                    theirs == Some(shape(ours)) || ours == '⌂',
                    "{rom:?} {code:#x}"
                );
                assert_eq!(lcd.write(format!("\x0c{ours}")).codes()[0][0], code);
                named += 1;
            }
        }
        assert!(named > 170, "{rom:?} names {named} codes");
    }
}

#[test]
fn a_character_in_the_rom_uses_the_rom() {
    for (rom, text, codes) in [
        (
            Rom::Japanese,
            "°äµμΩ→█¥",
            b"\xdf\xe1\xe4\xe4\xf4\x7e\xff\x5c",
        ),
        (
            Rom::Japanese,
            "アｱあー。円\u{a0}Ａ",
            b"\xb1\xb1\xb1\xb0\xa1\xfc A",
        ),
        (Rom::Western, "°é\\~£Ω←±", b"\xb2\x82\\~\xa5\xde\xc8\x10"),
        (
            Rom::European,
            "°éß\\Жж←♥",
            b"\xb0\xe9\xdf\\\x82\x82\x1b\x9d",
        ),
    ] {
        let setup = cv4082a().with_rom(rom);
        assert_eq!(setup.open().write(text).codes()[0], codes, "{text}");
    }
}

#[test]
fn what_cannot_be_shown_is_its_nearest_or_a_question_mark() {
    let rows = Setup::sized(16, 2).shows("“a”—‘b’\n日🦀\u{85}Рок");
    assert_eq!(rows, ["\"a\"-'b'", "???POK"]);
}

#[test]
fn invisible_characters_take_no_cell() {
    assert_eq!(cv4082a().shows("\u{feff}12345678")[0], "12345678");
    assert_eq!(cv4082a().shows("abcd\r\u{feff}x")[0], "xbcd");
    assert_eq!(
        cv4082a().shows("\u{301}a\u{200b}\u{ad}b\u{fe0f}c")[0],
        "abc"
    );
}

#[test]
fn a_combining_accent_joins_its_letter() {
    for (decomposed, composed) in [
        ("cafe\u{301}s", "cafés"),
        ("a\u{308}", "ä"),
        ("1234567e\u{301}", "1234567é"),
        ("1234567ee\u{301}", "1234567e"),
        ("1234567eü\u{301}", "1234567e"),
        ("e\x1b[0m\u{301}", "é"),
        ("e\n\u{301}", "e"),
        ("Vie\u{323}\u{302}t", "Việt"),
        ("q\u{301}!", "q!"),
    ] {
        let [a, b] = [decomposed, composed].map(|text| cv4082a().open().write(text).glass());
        assert_eq!(a, b, "{composed}");
    }
    let mut lcd = cv4082a().open();
    assert_eq!(lcd.write("a").write("\u{308}").rows()[0], "ä");
}

#[test]
fn cr_lf_is_a_plain_new_line() {
    assert_eq!(cv4082a().shows("one\r\ntwo\r\n"), ["one", "two"]);
    assert_eq!(cv4082a().shows("one\r\r\ntwo\r\x1b[m\n"), ["one", "two"]);
    assert_eq!(cv4082a().shows("long one\x1b[Hab\r\n"), ["ab", ""]);
    let mut lcd = cv4082a().open();
    assert_eq!(lcd.write("one\r").write("\ntwo").rows(), ["one", "two"]);
}

#[test]
fn bytes_that_are_not_utf8_stay_rom_codes() {
    for bytes in [
        &b"25\xdfC"[..],
        b"25\xdf",
        b"\xdf\xdf\xff\xe4",
        b"\xb1\xb2\xb3",
        b"\xe2\x82!",
        b"\xf0\x9f\x98",
        b"\xc0\xaf",
        b"\xe0\x80\xaf",
        b"\xed\xa0\x80",
        b"\xf4\x90\x80\x80",
    ] {
        let codes = cv4082a().open().write(bytes).codes();
        assert_eq!(&codes[0][..bytes.len()], bytes);
    }
    assert_eq!(cv4082a().shows(b"\xdf\xc3\xa4\xdf\nx"), ["°ä°", "x"]);
}

#[test]
fn a_character_cut_between_writes_takes_one_cell_and_spoils_no_other() {
    let mut lcd = cv4082a().open();
    lcd.write("abcdefgh\r").write(b"\xe2").write(b"\x86");
    assert_eq!(lcd.write(b"\x92x").rows()[0], "→xcdefgh");
    lcd.write(b"\x1b[Lx7;\xe2\x86");
    assert_eq!(lcd.write(b"\x90y").rows()[0], "→xcdefg←");
}

#[test]
fn raw_mode_turns_translation_off() {
    let text = "\\~ä\u{feff}";
    let mut raw = cv4082a();
    raw.raw = true;
    assert_eq!(raw.open().write(text).codes()[0][..7], *text.as_bytes());
    assert_eq!(raw.shows("one\r\ntwo"), ["", "two"]);
    assert_eq!(raw.shows("\x1b[LUä")[0], "ä");
    assert_eq!(cv4082a().shows("\x1b[Lu\\~\x1b[LUä")[0], "¥→ä");
}

#[test]
fn each_open_file_has_its_own_state() {
    let (mut lcd, other) = (cv4082a().open(), &mut Parser::default());
    lcd.write("\x1b[Lx").write_as(other, "one").write("2y1;two");
    assert_eq!(lcd.rows(), ["one", "  two"]);

    lcd.write("\x0c").write_as(other, "\x1b[Lu~").write("ä");
    assert_eq!(lcd.write_as(other, "~").rows()[0], "→ä→");

    lcd.write(b"\x0c\xc3").write_as(other, "x").write(b"\xa4y");
    assert_eq!(lcd.rows()[0], "äxy");

    lcd.write(b"\x0c\xc3")
        .write_as(other, "\x0cnew")
        .write(b"\xa4!");
    assert_eq!(lcd.rows()[0], "new!");

    lcd.write("\x0cone\r").write_as(other, "O").write("\n");
    assert_eq!(lcd.rows()[0], "O");
}

#[test]
fn read_returns_what_is_on_the_glass() {
    let mut lcd = cv4082a().open();
    assert_eq!(lcd.read(), "        \n        \n");
    lcd.write(b"25\xdfC \0\n").write("e\u{301}€日’ too long");
    assert_eq!(lcd.read(), "25°C \u{fffd}  \né€?' too\n");
    assert_eq!(lcd.write("\x1b[LL").read(), "5°C \u{fffd}   \n€?' too \n");

    let mut largest = Setup::sized(40, 4).with_rom(Rom::European).open();
    let bells = format!("{}\n", "🔔".repeat(40)).repeat(4);
    assert_eq!(largest.write(&bells).read(), bells);
    assert_eq!(bells.len(), MAX_READ_BYTES);
}
