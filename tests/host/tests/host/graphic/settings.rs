// SPDX-License-Identifier: GPL-2.0

//! What the configurations send to the chips.

use super::bench::{edited, Bench, Module, I2C};
use fastrand::Rng;
use monolcd_core::lcd::{
    controller::{paged::PagedChip, sbn0064g, st7539, st7565},
    pixel::Orientation,
};
use monolcd_host::Sim;
use monolcd_models::{Bus, Check};

fn st7539_with(change: impl FnOnce(&mut st7539::Config)) -> Module {
    let mut config = st7539::Config::default();
    change(&mut config);
    Module::St7539(config, I2C, usize::MAX)
}

fn st7565_with(change: impl FnOnce(&mut st7565::Config)) -> Module {
    let mut config = st7565::Config::default();
    change(&mut config);
    Module::St7565(config, Bus::Spi)
}

#[track_caller]
fn assert_sets(module: Module, expected: &[(&str, u8)]) {
    let bench = Bench::new(module);
    for &(name, value) in expected {
        assert_eq!(bench.setting(name), value, "{name} of {module:?}");
    }
    bench.board.panel().assert_clean();
}

#[test]
fn the_defaults_are_the_datasheets() {
    let shared = [("start_line", 0), ("my", 0), ("on", 1)];
    let st7539 = [
        ("mx", 1),
        ("address_control", 0),
        ("bias", 1),
        ("com_end", 0x1f),
    ];
    let st7539_drive = [("frame_rate", 0), ("contrast", 0xa0)];
    assert_sets(
        Module::cg12832b(),
        &[&shared[..], &st7539, &st7539_drive].concat(),
    );
    let st7565 = [
        ("mx", 0),
        ("bias", 0),
        ("ratio", 7),
        ("contrast", 0x31),
        ("power", 3),
    ];
    assert_sets(Module::cg12864f(), &[&shared[..], &st7565].concat());
}

#[test]
fn each_setting_reaches_its_register() {
    for (code, (hz, bias)) in (0..).zip([(76, 6), (95, 7), (132, 8), (168, 9)]) {
        let module =
            st7539_with(|c| (c.frame_rate_hz, c.bias, c.panel.contrast) = (hz, bias, Some(9)));
        assert_sets(
            module,
            &[("frame_rate", code), ("bias", code), ("contrast", 9)],
        );
    }
    let module = st7539_with(|c| (c.panel.height, c.panel.com_reversed) = (64, true));
    assert_sets(module, &[("com_end", 63), ("my", 1)]);
    let module = st7565_with(|c| (c.bias, c.regulator_ratio, c.panel.contrast) = (7, 3, Some(60)));
    assert_sets(module, &[("bias", 1), ("ratio", 3), ("contrast", 60)]);
    for (times, code) in [(2, 0), (3, 0), (4, 0), (5, 1), (6, 3)] {
        let module = st7565_with(|c| c.booster = Some(times));
        assert_sets(module, &[("booster_level", code), ("power", 7)]);
    }
}

#[test]
fn reversed_segments_mirror_the_picture_within_the_glass() {
    for (glass, module) in [
        (
            Module::cg12832b(),
            st7539_with(|c| c.panel.seg_reversed = false),
        ),
        (
            st7565_with(|_| ()),
            st7565_with(|c| c.panel.seg_reversed = true),
        ),
    ] {
        let mut bench = Bench::on(glass.board(), module, Orientation::default());
        let picture = bench.noise(&mut Rng::with_seed(1));
        bench.send(&picture);
        bench.assert_shows(&edited(&picture, |x, y| Some(picture.get(127 - x, y))));
    }
}

#[test]
fn the_highest_contrast_is_safe_at_every_ratio_and_bias() {
    let st7539 = (6..=9).map(|bias| st7539_with(|c| c.bias = bias));
    let st7565 =
        (0..16).map(|n| st7565_with(|c| (c.regulator_ratio, c.bias) = (n / 2, 7 + n % 2 * 2)));
    for module in st7539.chain(st7565) {
        let mut bench = Bench::new(module);
        bench.screen.set_contrast(u8::MAX);
        bench.screen.update().unwrap();
        assert_eq!(
            bench.setting("contrast"),
            bench.screen.contrast().unwrap().max
        );
        bench.board.panel().assert_clean();
        assert_eq!(bench.bytes_of(|screen| screen.update().unwrap()), 0);
    }
    assert_eq!(st7565::Config::default().contrast_cap(), 0x32);
}

#[test]
fn an_st7567_has_the_contrast_and_the_cap_of_an_st7565() {
    for (regulator_ratio, bias) in [(7, 9), (7, 7), (3, 9)] {
        let config = st7565::Config {
            regulator_ratio,
            bias,
            ..Default::default()
        };
        let modules = [
            Module::St7567(config, usize::MAX),
            Module::St7565(config, Bus::Spi),
        ];
        let [st7567, st7565] = modules.map(|module| Bench::new(module).screen.contrast().unwrap());
        assert_eq!(st7567, st7565, "{config:?}");
    }
}

#[test]
fn the_st7539s_contrast_and_cap_allow_for_the_duty() {
    for (height, bias) in [(16, 6), (24, 7), (32, 7), (48, 8), (64, 9)] {
        let mut bench = Bench::new(st7539_with(|c| (c.panel.height, c.bias) = (height, bias)));
        assert!(bench.board.panel().is_legible(), "{height} rows");
        bench.screen.set_contrast(u8::MAX);
        bench.screen.update().unwrap();
        bench.board.panel().assert_clean();
    }
    // What u8g2 gives a glass of 192 by 64.
    let tall = st7539_with(|c| (c.panel.height, c.bias, c.panel.contrast) = (64, 9, Some(145)));
    assert_sets(tall, &[("contrast", 145)]);
}

#[test]
fn a_boards_limit_caps_the_contrast_at_any_ratio() {
    // 4.5 * 2.1 V * (99 + 58) / 162 is 9.16 V, and 6.5 * 2.1 V * (99 + 10) / 162 is 9.18 V.
    for (regulator_ratio, cap) in [(3, 58), (7, 10)] {
        let config = st7565::Config {
            regulator_ratio,
            max_millivolts: Some(9200),
            ..Default::default()
        };
        assert_eq!(config.contrast_cap(), cap);
    }
}

#[test]
fn a_picture_stays_in_place_after_a_change_of_contrast() {
    for module in [Module::cg12832b(), Module::cg12864f(), Module::st7567()] {
        let mut bench = Bench::new(module);
        let blank = bench.board.panel().glass();
        let dash = |length| edited(&blank, |x, y| Some(x < length && y == 0));
        bench.show(&dash(5));
        bench.screen.set_contrast(20);
        bench.show(&dash(10));
    }
}

#[test]
fn the_cap_can_be_raised_for_another_glass() {
    let module = st7565_with(|c| (c.panel.contrast, c.panel.max_contrast) = (Some(63), Some(0x33)));
    let bench = Bench::new(module);
    assert_eq!(bench.setting("contrast"), 0x33);
    assert_eq!(bench.board.panel().violations()[0].check, Check::Overdrive);
}

#[test]
fn no_value_of_any_field_panics_or_writes_outside_the_ram() {
    let edges = [
        0,
        1,
        2,
        6,
        7,
        9,
        10,
        63,
        64,
        65,
        132,
        133,
        192,
        193,
        255,
        256,
        1000,
        1001,
        u32::MAX,
    ];
    let rng = &mut Rng::with_seed(2);
    for _ in 0..80 {
        let [a, b, c, d, e, f, g, h] = [(); 8].map(|()| edges[rng.usize(..edges.len())]);
        let sbn0064g = sbn0064g::Config {
            width: a,
            height: b,
            write_interval_us: c,
            select_codes: rng.bool().then_some([d as u8, e as u8, f as u8]),
            ..Default::default()
        };
        let st7539 = st7539_with(|config| {
            (
                config.panel.width,
                config.panel.height,
                config.bias,
                config.frame_rate_hz,
            ) = (a, b, c, d);
            config.panel.col_offset = rng.bool().then_some(e);
            (config.panel.contrast, config.panel.max_contrast) = (Some(f), rng.bool().then_some(g));
        });
        let st7565 = st7565_with(|config| {
            (
                config.panel.width,
                config.panel.height,
                config.bias,
                config.regulator_ratio,
            ) = (a, b, c, d);
            (config.panel.col_offset, config.booster) = (rng.bool().then_some(e), Some(h));
            (config.panel.contrast, config.panel.max_contrast) = (Some(f), rng.bool().then_some(g));
        });
        for (glass, module) in [
            (Module::cv12864b(), Module::Sbn0064g(sbn0064g)),
            (Module::cg12832b(), st7539),
            (st7565_with(|config| config.booster = Some(4)), st7565),
        ] {
            let mut bench = Bench::on(glass.board(), module, Orientation::default());
            let picture = bench.noise(rng);
            bench.send(&picture);
            bench.screen.sleep().unwrap();
            let faults = bench.board.panel().take_violations();
            assert!(
                faults.iter().all(|f| f.check != Check::Forbidden),
                "{module:?}: {faults:?}"
            );
        }
    }
}

#[test]
fn a_screen_leaves_the_kernel_most_of_16_kib() {
    let widest = sbn0064g::Config {
        width: 192,
        ..Default::default()
    };
    let largest = [
        Module::Sbn0064g(widest),
        st7539_with(|c| (c.panel.width, c.panel.height) = (192, 64)),
    ];
    for (modules, kib) in [(&Module::all()[..], 5), (&largest, 7)] {
        for &module in modules {
            let before = Sim::allocated();
            let bench = Bench::new(module);
            let bytes = Sim::allocated() - before + size_of_val(&*bench.screen);
            println!("{bytes} bytes for {module:?}");
            assert!(bytes < kib * 1024);
        }
    }
}
