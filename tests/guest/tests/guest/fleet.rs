// SPDX-License-Identifier: GPL-2.0

//! Every graphic module on every bus, packed into as few boots as the pins allow.

use monolcd_models::{Bus, Glass, Sbn0064g, St7539, St7565};
use monolcd_pi::{catalog, Kernel, Pi, Setup};

/// The four graphic modules with these parameters: CV12864B, G128641, CG12832B and CG12864F.
pub fn shipped(parameters: &str) -> Setup {
    let line = |name| {
        format!("{name},{parameters}")
            .trim_end_matches(',')
            .to_owned()
    };
    Setup::new()
        .panel(Sbn0064g::cv12864b(), &line("cv12864b"))
        .panel(Sbn0064g::g128641(), &line("g128641"))
        .panel(St7539::cg12832b(), &line("cg12832b"))
        .panel(St7565::cg12864f(Bus::I8080), &line("cg12864f"))
}

/// Adds the catalog's board for each of these `dtoverlay=` lines.
pub fn fit(setup: Setup, lines: &[&str]) -> Setup {
    let fit_one = |setup, line: &&str| catalog::fit(setup, line).unwrap();
    lines.iter().fold(setup, fit_one)
}

/// Whether a panel can be given supplies. Debian's ARMv6 kernel has no regulators.
pub fn has_supplies() -> bool {
    Kernel::chosen().unwrap().has("REGULATOR")
}

/// The other buses: 6800 to an ST7565, SPI to both chips, three chips on three selects and on two.
pub fn relatives() -> Setup {
    let three_chips = Sbn0064g {
        width: 192,
        ..Sbn0064g::cv12864b()
    };
    let decoded = Sbn0064g {
        width: 192,
        select_codes: Some(vec![3, 1, 2]),
        ..Sbn0064g::g128641()
    };
    Setup::new()
        .source(ST7539_ON_SPI)
        .watch(
            St7539 {
                bus: Bus::Spi,
                ..St7539::cg12832b()
            },
            "on_spi",
        )
        .panel(St7565::cg12864f(Bus::M6800), "cg12864f,6800")
        .panel(St7565::generic_spi(), "st7565-spi,spi-gpio")
        .panel(three_chips, "cv12864b,pin_cs3=19")
        .panel(decoded, "g128641,cs_code1=3,cs_code2=1,cs_code3=2,no_reset")
}

/// In mode 0. In mode 3, spi-gpio first raises the clock after the select, which adds a bit.
const ST7539_ON_SPI: &str = r#"&{/} { spi-7539 {
    compatible = "spi-gpio"; #address-cells = <1>; #size-cells = <0>; num-chipselects = <1>;
    sck-gpios = <&gpio 0 0>; mosi-gpios = <&gpio 1 0>; cs-gpios = <&gpio 7 1>;
    on_spi: display@0 {
        compatible = "sitronix,st7539"; reg = <0>; dc-gpios = <&gpio 9 0>;
        spi-max-frequency = <1000000>;
    };
}; };"#;

/// Two SBN0064G whose every line sleeps: they are those of a PCF8575.
pub fn on_an_expander() -> Setup {
    let source = r#"&i2c1 { status = "okay"; #address-cells = <1>; #size-cells = <0>;
        x: gpio@20 { compatible = "nxp,pcf8575"; reg = <0x20>; gpio-controller; #gpio-cells = <2>; };
    };
    &{/} { behind: display {
        compatible = "avant,sbn0064g";
        data-gpios = <&x 0 0 &x 1 0 &x 2 0 &x 3 0 &x 4 0 &x 5 0 &x 6 0 &x 7 0>;
        rs-gpios = <&x 8 0>; enable-gpios = <&x 9 0>; cs-gpios = <&x 10 1 &x 11 1>;
        reset-gpios = <&x 12 1>;
    }; };"#;
    Setup::new()
        .source(source)
        .watch(Sbn0064g::cv12864b(), "behind")
}

/// Runs a check on each panel of a Pi, and names it in the output that a failure shows.
pub fn each(pi: &mut Pi, mut check: impl FnMut(&mut Pi, usize)) {
    for panel in 0..pi.panel_count() {
        eprintln!("panel {panel}");
        check(pi, panel);
    }
}

/// What a glass holds when it shows `picture` upright with its right edge up: `rotation = <90>`.
pub fn turned(picture: &Glass) -> Glass {
    let (width, height) = (picture.height(), picture.width());
    Glass::from_fn(width, height, |x, y| picture.get(y, width - 1 - x))
}
