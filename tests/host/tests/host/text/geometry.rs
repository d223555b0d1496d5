// SPDX-License-Identifier: GPL-2.0

//! Every shape of glass.

use super::lcd::Setup;
use monolcd_core::lcd::text::{Geometry, Parser, Rom, Terminal, TextLayout};
use monolcd_host::Sim;

#[test]
fn every_cell_of_every_geometry_has_its_own_character() {
    for setup in Setup::geometries().iter().flat_map(|s| s.wirings(false)) {
        let (codes, write) = setup.distinct_codes();
        assert_eq!(setup.open().write(write).codes(), codes, "{setup:?}");
    }
}

#[test]
fn goto_and_the_cursor_reach_every_cell() {
    for setup in Setup::geometries() {
        let (columns, rows) = setup.size();
        let mut lcd = setup.open();
        for (x, y) in (0..columns * rows).map(|cell| (cell % columns, cell / columns)) {
            lcd.write(format!("\x0c\x1b[LC\x1b[Lx{x}y{y};#\x1b[Lx{x};"));
            let mut codes = vec![vec![b' '; columns]; rows];
            codes[y][x] = b'#';
            assert_eq!((lcd.codes(), lcd.cursor()), (codes, Some((x, y))));
        }
    }
}

#[test]
fn the_cursor_stops_at_the_end_of_the_buffer() {
    for (columns, rows) in [(40, 2), (40, 4), (64, 1)] {
        let mut lcd = Setup::sized(columns, rows).open();
        let last = (columns as usize - 1, rows as usize - 1);
        for x in [columns, columns + 1, 255] {
            lcd.write(format!("\x1b[LC\x1b[Lx{x}y{};", last.1));
            assert_eq!(lcd.cursor(), Some(last), "column {x}");
        }
    }
}

#[test]
fn both_chips_get_the_custom_glyphs() {
    let mut lcd = Setup::sized(40, 4).open();
    lcd.write("\x1b[LG31f00;\x03€\n\n\n\x03€");
    assert_eq!(lcd.dots(0, 3), [0x1f, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(lcd.dots(1, 3), lcd.dots(1, 0));
    assert_ne!(lcd.dots(1, 3), [0; 8]);
}

#[test]
fn the_buffer_width_places_the_last_rows_and_limits_the_first() {
    let mut narrow = Setup::sized(16, 4);
    narrow.layout.buffer_width = Some(20);
    let mut lcd = narrow.open_on(Setup::sized(20, 4).board());
    assert_eq!(lcd.write("a\nb\nc\nd").rows(), ["a", "b", "c", "d"]);

    let mut short = Setup::sized(16, 2);
    short.layout.buffer_width = Some(4);
    assert_eq!(short.shows("abcdefg\nhijklm"), ["abcd", "hijk"]);
}

#[test]
fn a_clone_that_keeps_its_address_through_a_clear_works() {
    let mut setup = Setup::sized(16, 2);
    setup.clear_keeps_address = true;
    assert_eq!(
        setup.open().write("one\ntwo").write("\x1b[LIa").rows(),
        ["a", ""]
    );
}

#[test]
fn an_impossible_layout_is_refused_by_the_name_of_its_property() {
    let layout = |columns, rows, buffer_width, split_line, two_chips| TextLayout {
        columns,
        rows,
        buffer_width,
        split_line,
        two_chips,
    };
    let plain = |columns, rows| layout(columns, rows, None, false, false);
    let buffered = |columns, rows, width| layout(columns, rows, Some(width), false, false);
    for (layout, message) in [
        (plain(0, 1), "display-width-chars must be 1 to 64"),
        (plain(65, 1), "display-width-chars must be 1 to 64"),
        (plain(264, 1), "display-width-chars must be 1 to 64"),
        (plain(8, 0), "display-height-chars must be 1 to 4"),
        (plain(8, 5), "display-height-chars must be 1 to 4"),
        (buffered(8, 2, 0), "internal-buffer-width must be"),
        (buffered(8, 2, 65), "internal-buffer-width must be"),
        (buffered(16, 4, 15), "internal-buffer-width must be"),
        (buffered(16, 4, 25), "internal-buffer-width must be"),
        (plain(41, 2), "at most 40 with 2 rows"),
        (plain(21, 4), "at most 20 with 3 or 4 rows"),
        (layout(41, 4, None, false, true), "40 with two enable"),
        (layout(16, 2, None, true, false), "split-line needs"),
        (layout(15, 1, None, true, false), "split-line needs"),
        (layout(40, 2, None, false, true), "two enable-gpios need"),
    ] {
        let error = Geometry::new(layout).unwrap_err().to_string();
        assert!(error.contains(message), "{layout:?}: {error}");
    }
}

#[test]
fn every_accepted_layout_gives_each_cell_an_address_of_its_own() {
    let widths = [None, Some(1), Some(20), Some(39), Some(64)];
    for case in 0..66 * 6 * 4 * widths.len() as u32 {
        let layout = TextLayout {
            columns: case % 66,
            rows: case / 66 % 6,
            split_line: case / 396 % 2 == 1,
            two_chips: case / 792 % 2 == 1,
            buffer_width: widths[case as usize / 1584],
        };
        let Ok(geometry) = Geometry::new(layout) else {
            continue;
        };
        let two_lines = layout.rows > 1 || layout.split_line;
        let places = geometry
            .wiring(two_lines)
            .map(|(_, at)| (at.chip, at.address));
        let places: std::collections::HashSet<_> = places.collect();
        assert_eq!(places.len() as u32, layout.columns * layout.rows);
        let exists =
            |address| matches!((two_lines, address), (false, ..0x50) | (_, ..0x28 | 0x40..0x68));
        assert!(
            places.iter().all(|&(_, address)| exists(address)),
            "{layout:?}"
        );

        let mut terminal = Terminal::<Sim>::new(geometry, Rom::default(), false).unwrap();
        Parser::default().feed(&mut terminal, b"\x1b[LR\x1b[LN\x1b[Lx255y255;\x08\nx");
        let mut text = String::new();
        terminal.read(&mut text).unwrap();
        assert_eq!(text.len() as u32, (layout.columns + 1) * layout.rows);
    }
}
