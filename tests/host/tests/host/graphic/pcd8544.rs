// SPDX-License-Identifier: GPL-2.0

//! The PCD8544, whose address runs on into the next page and whose commands are in two tables.

use super::bench::{edited, Bench, Module};
use fastrand::Rng;
use monolcd_core::lcd::{controller::pcd8544::Config, screen::Contrast};
use monolcd_models::{Glass, Upset};

fn nokia5110() -> Bench {
    Bench::new(Module::Pcd8544(Config::default()))
}

fn dots(places: &[(usize, usize)]) -> Glass {
    Glass::from_fn(84, 48, |x, y| places.contains(&(x, y)))
}

#[test]
fn an_update_takes_its_bytes_and_the_least_addresses() {
    // Each also has one command that chooses the table, and one that finishes the last byte.
    let cases: [(&[(usize, usize)], u64); 5] = [
        (&[(5, 9)], 2 + 1),
        (&[(5, 9), (7, 9)], 2 + 3),
        (&[(5, 9), (8, 9)], 2 + 1 + 1 + 1),
        (&[(83, 9), (0, 16)], 2 + 2),
        (&[(82, 9), (0, 16)], 2 + 3),
    ];
    for (places, bytes) in cases {
        assert_eq!(nokia5110().show(&dots(places)), bytes + 2, "{places:?}");
    }
    let mut bench = nokia5110();
    let black = Glass::from_fn(84, 48, |_, _| true);
    // The frame before has left the column at 0, so the address is only a page.
    assert_eq!([bench.show(&black), bench.show(&black)], [1 + 504 + 2, 0]);
}

#[test]
fn no_column_becomes_a_voltage_after_noise_changes_the_table() {
    let mut bench = nokia5110();
    let picture = bench.noise(&mut Rng::with_seed(1));
    bench.show(&picture);
    bench.board.panel().upset(Upset::OtherTable);
    bench.show(&edited(&picture, |x, _| (x == 83).then_some(true)));
    assert!(bench.board.panel().is_legible());
}

#[test]
fn settings_reach_their_registers_and_the_cap_holds() {
    let config = Config {
        contrast: 70,
        max_contrast: 50,
        bias: 8,
        temperature_coefficient: 2,
    };
    let bench = Bench::new(Module::Pcd8544(config));
    let settings = ["contrast", "bias", "temperature"].map(|name| bench.setting(name));
    assert_eq!(settings, [50, 3, 2]);
    let (level, max) = (50, 50);
    assert_eq!(bench.screen.contrast(), Some(Contrast { level, max }));

    for value in [0, u32::MAX] {
        let mut bench = Bench::new(Module::Pcd8544(Config {
            contrast: value,
            max_contrast: u32::MAX,
            bias: value,
            temperature_coefficient: value,
        }));
        bench.screen.set_contrast(u8::MAX);
        bench.show(&dots(&[(1, 1)]));
        assert_eq!(bench.setting("contrast"), 90);
    }
}
