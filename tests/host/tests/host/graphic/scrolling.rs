// SPDX-License-Identifier: GPL-2.0

//! The use of the start line.

use super::bench::{edited, scrolled, text, Bench, Module, I2C};
use fastrand::Rng;
use monolcd_core::lcd::{
    controller::{sbn0064g, st7539, st7565},
    pixel::{Orientation, Rotation},
};
use monolcd_models::{Bus, Glass};

/// The most that `rows` new rows and the start line may cost, if they begin at row `first`.
fn limit(module: Module, first: usize, rows: usize) -> u64 {
    let start_line = if let Module::St7567(..) = module {
        3
    } else {
        2
    };
    (first % 8 + rows).div_ceil(8) as u64 * module.page_bytes() + start_line
}

#[test]
fn any_distance_up_or_down_costs_only_the_new_rows() {
    for module in Module::all() {
        let rng = &mut Rng::with_seed(1);
        let mut bench = Bench::new(module);
        let mut picture = bench.noise(rng);
        bench.show(&picture);
        let height = picture.height();
        for distance in (1..height).flat_map(|rows| [rows as isize, -(rows as isize)]) {
            let line = usize::from(bench.setting("start_line"));
            let rows = distance.unsigned_abs();
            let first = if distance > 0 {
                line + height
            } else {
                line + 64 - rows
            };
            picture = scrolled(&picture, distance, &bench.noise(rng));
            let bytes = bench.show(&picture);
            assert!(
                bytes <= limit(module, first, rows),
                "{distance} rows on {module:?}"
            );
        }
    }
}

#[test]
fn a_console_pays_for_one_line_of_text() {
    for (module, rows) in Module::all()
        .into_iter()
        .flat_map(|m| [6, 8, 10, 16].map(|r| (m, r)))
    {
        let rng = &mut Rng::with_seed(2);
        let mut bench = Bench::new(module);
        let blank = bench.board.panel().glass();
        // The rows under the last whole line are a margin that stays blank.
        let (height, used) = (blank.height(), blank.height() / rows * rows);
        let mut picture = edited(&text(&blank, rows, rng), |_, y| {
            (y >= used).then_some(false)
        });
        bench.show(&picture);
        for _ in 0..40 {
            let fresh = text(&blank, rows, rng);
            picture = edited(&blank, |x, y| match y + rows {
                below if below < used => Some(picture.get(x, below)),
                _ => (y < used).then(|| fresh.get(x, y)),
            });
            let first = usize::from(bench.setting("start_line")) + used;
            let bytes = bench.show(&picture);
            // Up to 16 bytes are paid rather than move the picture.
            let limit = limit(module, first, rows + height - used) + 16;
            assert!(
                bytes <= limit,
                "{bytes} bytes for {rows} rows on {module:?}"
            );
        }
    }
}

#[test]
fn a_picture_scrolls_beside_a_part_that_stands_still() {
    for (module, seed) in (0..24).flat_map(|seed| Module::all().map(|module| (module, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let mut bench = Bench::new(module);
        let old = bench.noise(rng);
        bench.show(&old);
        let new = scrolled(&old, 3, &bench.noise(rng));
        bench.show(&edited(&new, |x, y| (x < 16).then(|| old.get(x, y))));
        assert_eq!(bench.setting("start_line"), 3, "{seed} on {module:?}");
    }
}

#[test]
fn a_picture_scrolls_beside_a_part_that_changes_in_another_way() {
    for (module, other) in Module::all()
        .into_iter()
        .flat_map(|m| [(m, 0..16), (m, 56..72), (m, 112..128)])
    {
        let rng = &mut Rng::with_seed(4);
        let mut bench = Bench::new(module);
        let old = bench.noise(rng);
        bench.show(&old);
        let (new, fresh) = (scrolled(&old, 3, &bench.noise(rng)), bench.noise(rng));
        bench.show(&edited(&new, |x, y| {
            other.contains(&x).then(|| fresh.get(x, y))
        }));
        assert_eq!(bench.setting("start_line"), 3, "{other:?} of {module:?}");
    }
}

#[test]
fn an_upturned_glass_scrolls_the_other_way() {
    for module in Module::all() {
        let rng = &mut Rng::with_seed(4);
        let orientation = Orientation {
            rotation: Rotation::Deg180,
            ..Default::default()
        };
        let mut bench = Bench::on(module.board(), module, orientation);
        let old = bench.noise(rng);
        bench.send(&old);
        let new = scrolled(&old, 8, &bench.noise(rng));
        assert!(bench.send(&new) <= limit(module, 0, 8));
        assert_eq!(bench.setting("start_line"), 56);
    }
}

#[test]
fn rows_that_scroll_back_from_hidden_ram_are_free() {
    let rng = &mut Rng::with_seed(5);
    let mut bench = Bench::new(Module::cg12832b());
    let old = bench.noise(rng);
    bench.show(&old);
    let new = scrolled(&old, 11, &bench.noise(rng));
    bench.show(&new);
    assert_eq!(bench.show(&old), 3);
}

#[test]
fn a_trivial_gain_leaves_the_start_line_alone() {
    for module in Module::all() {
        let mut bench = Bench::new(module);
        let blank = bench.board.panel().glass();
        let dash = |row| edited(&blank, |x, y| Some(x < 12 && y == row));
        for row in 0..8 {
            bench.show(&dash(row));
            assert_eq!(bench.setting("start_line"), 0, "{module:?}");
        }
    }
}

#[test]
fn a_new_frame_returns_to_a_page_boundary() {
    for (module, limit) in Module::all().into_iter().zip([1056, 532, 1048, 1080]) {
        let rng = &mut Rng::with_seed(6);
        let mut bench = Bench::new(module);
        // No frame may cost more than a redraw, so the blank last column pays for the move.
        let mut frame =
            |bench: &mut Bench| edited(&bench.noise(rng), |x, _| (x == 127).then_some(false));
        for rows in 1..8 {
            let old = frame(&mut bench);
            assert!(bench.show(&old) <= limit, "{module:?}");
            assert_eq!(bench.setting("start_line") % 8, 0, "{module:?}");
            let new = scrolled(&old, rows, &frame(&mut bench));
            bench.show(&new);
            assert_ne!(bench.setting("start_line") % 8, 0, "{module:?}");
        }
    }
}

#[test]
fn a_row_offset_scrolls_as_cheaply() {
    for row_offset in [1, 32, 63] {
        let rng = &mut Rng::with_seed(8);
        let mut config = st7565::Config::default();
        config.panel.row_offset = row_offset;
        let mut bench = Bench::new(Module::St7565(config, Bus::Spi));
        let mut picture = bench.noise(rng);
        bench.show(&picture);
        for _ in 0..9 {
            picture = scrolled(&picture, 8, &bench.noise(rng));
            assert!(bench.show(&picture) <= 132);
            bench.screen.refresh().unwrap();
            bench.assert_shows(&picture);
        }
    }
}

#[test]
fn scrolling_can_be_turned_off() {
    let sbn0064g = sbn0064g::Config {
        hardware_scroll: false,
        ..Default::default()
    };
    let mut st7539 = st7539::Config::default();
    st7539.panel.hardware_scroll = false;
    let mut st7565 = st7565::Config::default();
    st7565.panel.hardware_scroll = false;
    for module in [
        Module::Sbn0064g(sbn0064g),
        Module::St7539(st7539, I2C, usize::MAX),
        Module::St7565(st7565, Bus::Spi),
    ] {
        let mut bench = Bench::new(module);
        let old = bench.noise(&mut Rng::with_seed(7));
        bench.show(&old);
        bench.show(&scrolled(&old, 8, &Glass::blank(128, old.height())));
        assert_eq!(bench.setting("start_line"), 0, "{module:?}");
    }
}
