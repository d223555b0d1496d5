// SPDX-License-Identifier: GPL-2.0

//! What a level shifter buys: the status register and the self-test.

use super::modules::{each_module, Bench, Module};
use monolcd_core::lcd::{
    bus::{Protocol, Width},
    keeper::{Event, Mode, Verdict},
    platform::{Fault, Platform, Result},
    screen::RamAddress,
};
use monolcd_host::{Sim, MILLISECOND, SECOND};
use monolcd_models::{StuckBit, Upset};

/// One module for each chip and kind of bus.
const WIRINGS: [Module; 5] = [
    Module::Cv12864b,
    Module::Cg12864f(Protocol::I8080),
    Module::Cv4082a(Width::Four),
    Module::Cv4082a(Width::Eight),
    Module::Cv4082aDrivenBackpack,
];

fn each_parallel_module(mut test: impl FnMut(Module)) {
    each_module(|module| {
        if module.harness(true).parallel.is_some() {
            test(module);
        }
    });
}

fn data_lines(module: Module) -> Vec<u8> {
    let wired = module.harness(true).wiring().width.lines();
    (0..8).filter(|line| wired & (1 << line) != 0).collect()
}

/// The verdict on a module whose cable had `flaw` from the start.
fn verdict(module: Module, flaw: Upset) -> Result<Verdict> {
    let mut bench = Bench::new(module, module.harness(true), 3);
    bench.board.panel().upset(flaw);
    bench.enter(Mode::Awake);
    bench.keeper.self_test()
}

#[test]
fn a_reset_chip_is_noticed_at_once() {
    each_parallel_module(|module| {
        let [first, ..] = module.pictures();
        let mut bench = Bench::lit(module, true);
        assert_eq!(bench.run_for(SECOND), []);
        bench.board.panel().upset(Upset::PowerLoss);
        let events = bench.run_for(300 * MILLISECOND);
        assert_eq!(events, [Event::WasReset]);
        assert_eq!((bench.glass(), bench.keeper.counters().resets), (first, 1));
    });
}

#[test]
fn an_idle_chip_is_asked_ten_times_a_second() {
    for module in WIRINGS {
        let mut bench = Bench::lit(module, true);
        bench.run_for(SECOND);
        Sim::wait_ns(100 * MILLISECOND);
        let pause_ms = bench.keeper.run().next_run_ns.unwrap() / MILLISECOND;
        assert!(
            (90..=100).contains(&pause_ms),
            "{pause_ms} ms for {module:?}"
        );
    }
}

#[test]
fn a_busy_flag_that_never_clears_times_out() {
    for module in [Module::Cv12864b, Module::Cv4082a(Width::Four)] {
        let mut bench = Bench::lit(module, true);
        bench.board.panel().upset(Upset::StuckLine(7, true));
        let began = bench.board.now();
        assert_eq!(bench.show(1), Some(Event::Failed(Fault::Timeout)));
        assert!(bench.board.now() - began < 200 * MILLISECOND);
    }
}

#[test]
fn the_self_test_reads_nothing_unless_reads_are_allowed() {
    each_module(|module| {
        let mut bench = Bench::lit(module, false);
        let operations = bench.operations();
        assert_eq!(bench.keeper.self_test(), Ok(Verdict::CannotRead));
        assert_eq!(bench.operations(), operations);
    });
}

#[test]
fn a_sound_module_passes_unseen_and_gets_its_picture_back() {
    each_parallel_module(|module| {
        let [first, ..] = module.pictures();
        let mut bench = Bench::lit(module, true);
        let bytes = match module {
            Module::Cv12864b | Module::G128641 => 2 * 8 * 64,
            Module::Cg12864f(_) => 8 * 132,
            _ => 80,
        };
        assert_eq!(bench.keeper.self_test(), Ok(Verdict::Passed(bytes)));
        assert!(bench.is_dark());
        bench.keeper.run();
        assert_eq!(bench.glass(), first);
        bench.board.panel().assert_clean();
    });
}

#[test]
fn every_stuck_line_is_named() {
    let mut missed = Vec::new();
    for module in WIRINGS {
        for line in data_lines(module) {
            for (level, high, low) in [(true, 1 << line, 0), (false, 0, 1 << line)] {
                let verdict = verdict(module, Upset::StuckLine(line, level)).unwrap();
                if verdict != (Verdict::Stuck { high, low }) {
                    missed.push(format!("{module:?} DB{line} {level}: {verdict}"));
                }
            }
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn every_swapped_pair_is_named() {
    let mut missed = Vec::new();
    for module in WIRINGS {
        let lines = data_lines(module);
        for (index, &first) in lines.iter().enumerate() {
            for &second in &lines[index + 1..] {
                let verdict = verdict(module, Upset::SwappedLines(first, second)).unwrap();
                if verdict != Verdict::Swapped((1 << first) | (1 << second)) {
                    missed.push(format!("{module:?} DB{first} DB{second}: {verdict}"));
                }
            }
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn a_bit_of_ram_that_is_stuck_at_either_level_is_found() {
    for (module, chip, row, column) in [
        (WIRINGS[0], 1, 7, 63),
        (WIRINGS[1], 0, 3, 131),
        (WIRINGS[2], 0, 0, 0),
        (WIRINGS[3], 0, 0, 39),
    ] {
        for level in [false, true] {
            let mut bench = Bench::lit(module, true);
            let flaw = Upset::StuckBit(StuckBit {
                page: row.into(),
                column: column.into(),
                bit: column % 8,
                level,
            });
            assert!(bench.board.panel().upset_chip(chip.into(), flaw));
            let wrong = Verdict::Wrong(RamAddress { chip, row, column });
            assert_eq!(bench.keeper.self_test(), Ok(wrong), "{module:?} {level}");
        }
    }
}

#[test]
fn an_unplugged_module_is_not_blamed_on_a_line() {
    for module in WIRINGS {
        let expected = match module {
            Module::Cv4082aDrivenBackpack => Err(Fault::Nak(0x27)),
            _ => Ok(Verdict::Silent),
        };
        assert_eq!(verdict(module, Upset::Unplugged), expected);
    }
}

#[test]
fn each_verdict_says_where_to_look() {
    let (high, low) = (0x08, 0x80);
    let (chip, row, column) = (1, 2, 3);
    for (verdict, words) in [
        (
            Verdict::CannotRead,
            "not run: reading needs allow-reads on a parallel bus",
        ),
        (
            Verdict::Passed(80),
            "passed: 80 bytes written and read back",
        ),
        (
            Verdict::Silent,
            "failed: no chip answers; check power, strobes and selects",
        ),
        (
            Verdict::Stuck { high, low },
            "failed: DB3 is stuck high. DB7 is stuck low.",
        ),
        (Verdict::Swapped(0x24), "failed: DB2 and DB5 are swapped"),
        (
            Verdict::Wrong(RamAddress { chip, row, column }),
            "failed: chip 1, row 2, column 3 reads back wrong",
        ),
        (Verdict::Busy(1), "failed: chip 1 stays busy"),
    ] {
        assert_eq!(verdict.to_string(), words);
    }
}
