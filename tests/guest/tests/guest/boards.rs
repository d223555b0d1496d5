// SPDX-License-Identifier: GPL-2.0

//! The graphic boards of the catalog, each with no more than its overlay's name.

use std::fs;

use monolcd_models::{Bus, Check, Glass, Panel, Pin, St7032, St7565, Upset};
use monolcd_pi::picture::noise;
use monolcd_pi::{catalog, paths, Event, Pi, Setup, Traffic};

use crate::fleet::{each, fit};

fn draw(pi: &mut Pi, panel: usize, picture: &Glass) -> u64 {
    pi.panel(panel).take_counters();
    pi.framebuffer(panel).draw(pi, picture).unwrap();
    pi.expect_glass(panel, picture);
    pi.panel(panel).counters().bytes()
}

/// Whether the manual gives these as an overlay's default contrast and cap.
fn manual_lists(overlay: &str, [contrast, cap]: &[String; 2]) -> bool {
    let page = fs::read_to_string(paths::top("Documentation/overlays.rst")).unwrap();
    let page = Vec::from_iter(page.split_whitespace()).join(" ");
    let has = |row: String| page.contains(&row);
    has(format!("``{overlay}`` {contrast} {cap} "))
        || (has(format!("``contrast`` {contrast} ")) && has(format!("``max_contrast`` {cap} ")))
}

#[test]
fn the_name_alone_gives_an_upright_legible_picture() {
    // `fleet` and `character_boards` have these.
    let elsewhere = [
        "cv12864b",
        "g128641",
        "cg12832b",
        "cg12864f",
        "cv4082a",
        "cv4082a-i2c",
        "lcd-mcp23008",
        "aip31068",
        "st7032",
    ];
    let boards = catalog::BOARDS
        .iter()
        .filter(|board| !elsewhere.contains(&board.like));
    let names = Vec::from_iter(boards.map(|board| board.overlay));
    // Each takes five GPIOs.
    names.chunks(10).for_each(check_boards);
}

fn check_boards(names: &[&str]) {
    each(&mut fit(Setup::new(), names).boot(), |pi, panel| {
        // On a slow kernel, a refresh would fall among the bytes that are counted.
        pi.set_attribute(panel, "refresh_interval_ms", "0").unwrap();
        let size @ (width, height) = pi.framebuffer(panel).size;
        let picture = noise(size, panel as u64);
        draw(pi, panel, &picture);
        assert!(pi.panel(panel).is_legible(), "{}", names[panel]);

        let contrasts = ["contrast", "max_contrast"].map(|name| pi.attribute(panel, name));
        assert!(manual_lists(names[panel], &contrasts), "{contrasts:?}");

        let scrolled = Glass::from_fn(width, height, |x, y| picture.get(x, y + 8));
        let bytes = draw(pi, panel, &scrolled);
        assert!(bytes <= 140 || names[panel] == "nokia5110", "{bytes} bytes");

        // The model knows how much its glass bears.
        let most = pi.attribute(panel, "max_contrast");
        pi.set_attribute(panel, "contrast", &most).unwrap();
        assert_eq!(pi.panel(panel).setting("contrast").to_string(), most);
        pi.panel(panel).assert_clean();

        pi.panel(panel).upset(Upset::Ram);
        pi.panel(panel).upset(Upset::OtherTable);
        pi.set_attribute(panel, "refresh_interval_ms", "1000")
            .unwrap();
        assert!(pi.eventually(|pi| pi.glass(panel) == scrolled));
        pi.set_attribute(panel, "refresh_interval_ms", "0").unwrap();
    });
}

#[test]
fn an_overlays_contrast_gives_way_to_the_cap() {
    let lines = ["st7565-spi,bias=7,ratio=7", "dogm128,max_contrast=10"];
    let mut pi = fit(Setup::new(), &lines).boot();
    pi.settle();
    assert_eq!(
        [0, 1].map(|panel| pi.panel(panel).setting("contrast")),
        [32, 10]
    );
}

#[test]
fn ignored_acknowledges_are_counted_and_told_once() {
    let mut pi = Setup::new()
        .panel(St7565::gm12864(), "st7567-i2c,ignore_nak")
        .panel(St7565::gm12864(), "st7567-i2c,ignore_nak,addr=0x3c")
        .panel(St7032::sized(16, 2), "st7032,ignore_nak")
        .absent(0x3c)
        .absent(0x3e)
        .boot();
    pi.sleep_ms(40_000);
    assert_eq!(pi.counter(0, "unacknowledged"), 0);
    let complaints = pi.take_complaints();
    assert_eq!(complaints.len(), 2, "{complaints:?}");
    for (panel, address) in [(1, "003c"), (2, "003e")] {
        assert!(pi.counter(panel, "unacknowledged") > 8);
        let names_the_cure = |line: &String| line.contains(address) && line.contains("i2c_gpio");
        assert!(complaints.iter().any(names_the_cure), "{complaints:?}");
    }
}

#[test]
fn a_bit_banged_i2c_bus_carries_the_picture() {
    let line = "st7567-i2c,pin_sda=17,pin_scl=27,ignore_nak";
    let mut pi = Setup::new().panel(St7565::gm12864(), line).boot();
    let events = pi.record(|pi| _ = draw(pi, 0, &noise((128, 64), 1)));
    let releases = |pin| {
        let is_release = |event: &&Event| event.traffic == Traffic::Released { gpio: pin };
        events.iter().filter(is_release).count()
    };
    // An open-drain clock is let go once for each bit.
    assert!(releases(27) > 9 * 1000 && releases(17) > 1000);
    // Nothing in the emulator pulls SDA, so whether it reads as an acknowledge is chance.
    pi.take_complaints();
}

/// A CG12864F that is strapped for `bus`, on the pins of the manual, whatever the overlay thinks.
fn strapped_for(bus: Bus, events: &[Event]) -> Panel {
    let (pin_17, pin_18) = match bus {
        Bus::I8080 => (Pin::Rd, Pin::Wr),
        _ => (Pin::Enable(0), Pin::Rw),
    };
    let data = [16, 17, 22, 23, 24, 25, 26, 27]
        .into_iter()
        .zip((0..).map(Pin::Data));
    let control = [
        (5, pin_17),
        (6, pin_18),
        (4, Pin::Rs),
        (13, Pin::Reset),
        (18, Pin::Select(0)),
    ];
    let wires = Vec::from_iter(data.chain(control));
    // While the chip is not selected, a level that means "read" does no harm.
    let mut panel = Panel::new(St7565::cg12864f(bus), 1).allow_reads();
    for event in events {
        let wire = |gpio| wires.iter().find(|wire| wire.0 == gpio);
        if let Traffic::Level { gpio, high } = event.traffic {
            wire(gpio).inspect(|wire| panel.set(event.ns, wire.1, high));
        }
    }
    panel
}

#[test]
fn either_bus_suits_both_where_the_wrong_bus_fights() {
    let picture = noise((128, 64), 1);
    let events_of = |line| {
        let setup = Setup::new().panel(St7565::cg12864f(Bus::M6800), line);
        let mut pi = setup.boot();
        pi.unbind(0).unwrap();
        pi.record(|pi| {
            pi.bind(0).unwrap();
            draw(pi, 0, &picture);
        })
    };
    let events = events_of("cg12864f,either_bus");
    for bus in [Bus::I8080, Bus::M6800] {
        let panel = strapped_for(bus, &events);
        panel.assert_clean();
        assert!(
            panel.glass() == picture && panel.counters().reads == 0,
            "{bus:?}"
        );
    }
    let panel = strapped_for(Bus::I8080, &events_of("cg12864f,6800"));
    assert!(panel
        .violations()
        .iter()
        .any(|v| v.check == Check::Contention));
}
