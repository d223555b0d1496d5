// SPDX-License-Identifier: GPL-2.0

//! The codes that programs send to a terminal.

use super::lcd::{cv4082a, Setup};
use fastrand::Rng;
use monolcd_core::lcd::text::Parser;

#[test]
fn each_code_erases_or_moves_as_on_a_terminal() {
    let filled = "abcdef\nghijkl\nmnopqr\nstuvwx\x1b[Lx2y1;";
    for (code, shown) in [
        ("[K", "abcdef|gh*|mnopqr|stuvwx"),
        ("[0K", "abcdef|gh*|mnopqr|stuvwx"),
        ("[1K", "abcdef|  *jkl|mnopqr|stuvwx"),
        ("[2K", "abcdef|  *|mnopqr|stuvwx"),
        ("[J", "abcdef|gh*||"),
        ("[1J", "|  *jkl|mnopqr|stuvwx"),
        ("[02J", "*|||"),
        ("[3X", "abcdef|gh*  l|mnopqr|stuvwx"),
        ("[999X", "abcdef|gh*|mnopqr|stuvwx"),
        ("c", "*|||"),
        ("[A", "ab*def|ghijkl|mnopqr|stuvwx"),
        ("M", "ab*def|ghijkl|mnopqr|stuvwx"),
        ("[2B", "abcdef|ghijkl|mnopqr|st*vwx"),
        ("[e", "abcdef|ghijkl|mn*pqr|stuvwx"),
        ("D", "abcdef|ghijkl|mn*pqr|stuvwx"),
        ("[0C", "abcdef|ghi*kl|mnopqr|stuvwx"),
        ("[2a", "abcdef|ghij*l|mnopqr|stuvwx"),
        ("[D", "abcdef|g*ijkl|mnopqr|stuvwx"),
        ("[2E", "abcdef|ghijkl|mnopqr|*tuvwx"),
        ("E", "abcdef|ghijkl|*nopqr|stuvwx"),
        ("[F", "*bcdef|ghijkl|mnopqr|stuvwx"),
        ("[5G", "abcdef|ghij*l|mnopqr|stuvwx"),
        ("[`", "abcdef|*hijkl|mnopqr|stuvwx"),
        ("[4d", "abcdef|ghijkl|mnopqr|st*vwx"),
        ("[3;5H", "abcdef|ghijkl|mnop*r|stuvwx"),
        ("[3;5;1f", "abcdef|ghijkl|mnop*r|stuvwx"),
        ("[3H", "abcdef|ghijkl|*nopqr|stuvwx"),
        ("[;4H", "abc*ef|ghijkl|mnopqr|stuvwx"),
        ("[256;99999999999H", "abcdef|ghijkl|mnopqr|stuvwx *"),
    ] {
        let rows = Setup::sized(8, 4).shows(format!("{filled}\x1b{code}*"));
        assert_eq!(rows.join("|"), shown, "ESC {code}");
    }
}

/// A word that fits in the rest of the row, or a code. Nothing makes a terminal wrap or scroll.
fn random_piece(rng: &mut Rng, room: usize) -> String {
    let mut number = || ["", "0", "1", "2", "3", "7", "19", "300"][rng.usize(..8)];
    let (first, second) = (number(), number());
    match rng.u8(..12) {
        0..=3 => format!(
            "\x1b[{first}{}",
            char::from(rng.choice(*b"ABCDEFGdX").unwrap())
        ),
        4 => format!("\x1b[{first};{second}H"),
        5 => format!(
            "\x1b[{}",
            ["K", "0K", "1K", "2K", "J", "1J"][rng.usize(..6)]
        ),
        6 => ["\r", "\x1b7", "\x1b8", "\x1b[1;31m"][rng.usize(..4)].into(),
        _ => (0..rng.usize(..=room))
            .map(|_| rng.alphanumeric())
            .collect(),
    }
}

#[test]
fn seeded_streams_look_as_they_do_on_a_terminal() {
    for (columns, rows) in [(8, 1), (16, 2), (20, 4), (40, 4)] {
        let rng = &mut Rng::with_seed(columns.into());
        let mut terminal = vt100::Parser::new(rows, columns, 0);
        let mut lcd = Setup::sized(columns.into(), rows.into()).open();
        lcd.write("\x1b[?25h");
        for _ in 0..1000 {
            // Terminals differ on where the cursor is after the last column.
            let room = columns - 1 - terminal.screen().cursor_position().1;
            let piece = random_piece(rng, room.into());
            terminal.process(piece.as_bytes());
            let screen = terminal.screen();
            let text = screen.rows(0, columns).map(|row| row.trim_end().to_owned());
            assert_eq!(
                lcd.write(&piece).rows(),
                text.collect::<Vec<_>>(),
                "{piece:?}"
            );
            let (y, x) = screen.cursor_position();
            assert_eq!(lcd.cursor(), Some((x.into(), y.into())), "{piece:?}");
        }
    }
}

#[test]
fn what_clear_and_reset_send_clears_the_display() {
    for clear in [
        "\x1b[H\x1b[J\x1b[3J",                            // clear, with TERM=linux
        "\x1b[H\x1b[2J\x1b[3J",                           // clear, with TERM=xterm
        "\x1bc\x1b]R",                                    // reset, with TERM=linux
        "\x1bc\x1b]104\x07\x1b[!p\x1b[?3;4l\x1b[4l\x1b>", // reset, with TERM=xterm
    ] {
        let rows = cv4082a().shows(format!("Hello\nworld{clear}Hi"));
        assert_eq!(rows, ["Hi", ""], "{clear:?}");
    }
}

#[test]
fn a_progress_line_is_rewritten_in_place() {
    assert_eq!(cv4082a().shows("100%\r9%\x1b[K")[0], "9%");
    assert_eq!(cv4082a().shows("12345678\x1b[K")[0], "12345678");
    assert_eq!(cv4082a().shows("12345678\x1b[2Dx")[0], "123456x8");
    assert_eq!(cv4082a().shows("\x1b[Lx30;\x1b[2Dx")[0], "      x");
}

#[test]
fn a_saved_cursor_serves_the_next_program() {
    for (save, restore) in [("\x1b7", "\x1b8"), ("\x1b[s", "\x1b[u")] {
        let mut lcd = cv4082a().open();
        assert_eq!(lcd.write(format!("\nab{restore}c")).rows(), ["c", "ab"]);
        lcd.write(format!("\n{save}\x1b[H"));
        lcd.write_as(&mut Parser::default(), format!("{restore}x"));
        assert_eq!(lcd.rows(), ["c", "xb"]);
        assert_eq!(lcd.write(format!("\x1bc\n{restore}y")).rows(), ["y", ""]);
    }
}

#[test]
fn the_cursor_is_hidden_and_comes_back_in_its_shape() {
    let mut lcd = cv4082a().open();
    for (codes, underline, blink) in [
        ("\x1b[?25l\x1b[?1c", 0, 0),
        ("\x1b[?25h\x1b[?0c", 1, 0),
        ("\x1b[Lc\x1b[LB\x1b[?25h", 0, 1),
        ("\x1b[?25l\x1b[?25l", 0, 0),
        ("\x1b[?12;25h", 0, 1),
        ("\x1b[?25;7;12l", 0, 0),
        ("\x1b[?25h", 0, 1),
        ("\x1b[?25;7;25;12l", 0, 0),
        ("\x1b[?2;5h\x1b[25h\x1b[?250h\x1b[?25s", 0, 0),
        ("\x1b[LC\x1b[LB\x1bc", 0, 0),
        ("\x1b[?25h", 1, 0),
    ] {
        lcd.write(codes);
        let shape = ["underline", "blink"].map(|bit| lcd.setting(bit));
        assert_eq!(shape, [underline, blink], "{codes:?}");
    }
}

#[test]
fn a_code_that_leaves_the_cursor_alone_parts_nothing() {
    assert_eq!(cv4082a().shows("one\r\x1b[?25l\ntwo"), ["one", "two"]);
    assert_eq!(cv4082a().shows("a\x1b[m\x1b[K\u{308}")[0], "ä");
    assert_eq!(cv4082a().shows("a\x1b[C\u{308}")[0], "a");
}

#[test]
fn every_other_code_is_skipped_whole() {
    for code in [
        // Colours.
        "[0m",
        "[2m",
        "[m",
        "[01;31m",
        "[38;2;255;255;255;48;2;100;100;100m",
        "[38:5:208m",
        "(B\x1b[m",
        "[m\x0f",
        "]P1ff0000",
        "]R",
        // Control strings.
        "]0;a títle\x07",
        "]\x07",
        "]8;;file:///tmp\x1b\\",
        "Pq#0;2;0;0;0#0~~@@vv$-\x1b\\",
        "Ptmux;\x1b\x1b]0;title\x07\x1b\\",
        "Xstring\x1b\\",
        "^message\x1b\\",
        "_Gf=24;AAAA\x1b\\",
        "ktitle\x1b\\",
        // Codes that end as an obeyed one does.
        "#8",
        "$(D",
        "[3J",
        "[3K",
        "[?2J",
        "[2 A",
        "[1:1H",
        "[1?25h",
        "[>1u",
        "[?u",
        "[1u",
        // Inserting, deleting, scrolling, modes and questions.
        "[2@",
        "[P",
        "[2L",
        "[M",
        "[S",
        "[1;2r",
        "[?1049h",
        "[6n",
        "=",
    ] {
        let mut lcd = cv4082a().open();
        lcd.write(format!("12345\n67890\x1b[Lx1y1;a\x1b{code}b"));
        assert_eq!(lcd.rows(), ["12345", "6ab90"], "ESC {code:?}");
        assert_eq!(lcd.cursor(), None);
    }
    assert_eq!(cv4082a().shows("ab\x1b[1;8s\x1b[uc")[0], "cb");
}
