// SPDX-License-Identifier: GPL-2.0

//! The character boards that people own, each from its overlay.

use monolcd_models::{Pin, St7066u, Upset};
use monolcd_pi::syscall::{Fd, O_RDWR};
use monolcd_pi::{catalog, uapi, Errno, Pi, Setup};

use crate::fleet::fit;

fn show(pi: &mut Pi, panel: usize, text: &str) -> Vec<String> {
    let lcd = pi.lcd(panel);
    pi.put(&lcd, text);
    rows(pi, panel)
}

fn rows(pi: &mut Pi, panel: usize) -> Vec<String> {
    let rows = pi.panel(panel).text().into_iter();
    rows.map(|row| row.trim_end().into()).collect()
}

fn light(pi: &mut Pi, panel: usize) -> Option<bool> {
    pi.panel(panel).level(Pin::Backlight)
}

/// What one write puts on the I2C bus, addresses included.
fn i2c_bytes(pi: &mut Pi, panel: usize, text: &str) -> u64 {
    let (lcd, before) = (pi.lcd(panel), pi.counter(panel, "bytes"));
    pi.panel(panel).take_counters();
    pi.put(&lcd, text);
    let seen = pi.panel(panel).counters().expander_bytes;
    assert_eq!(pi.counter(panel, "bytes") - before, seen);
    seen
}

/// Every cell gets its own code, then real text, and then noise must heal by itself.
fn check_boards(pi: &mut Pi, boards: &[(&str, usize, usize)]) {
    let mut glasses = Vec::new();
    for (panel, &(line, columns, height)) in boards.iter().enumerate() {
        let codes: Vec<u8> = (b'!'..=u8::MAX).take(columns * height).collect();
        let text = codes.chunks(columns).collect::<Vec<_>>().join(&b'\n');
        let lcd = pi.lcd(panel);
        pi.put(&lcd, [b"\x1b[Lu", &text[..]].concat());
        let cells = pi.panel(panel).cells().concat();
        assert_eq!(
            Vec::from_iter(cells.iter().map(|cell| cell.code)),
            codes,
            "{line}"
        );

        assert_eq!(
            show(pi, panel, "\x0cñ 25 ü\n5€")[..2],
            ["ñ 25 ü", "5\u{fffd}"],
            "{line}"
        );
        glasses.push(pi.glass(panel));
        pi.panel(panel).assert_clean();
    }
    for panel in 0..boards.len() {
        for upset in [
            Upset::Registers,
            Upset::LostNibble,
            Upset::Glyphs,
            Upset::Ram,
        ] {
            pi.panel(panel).upset(upset);
        }
    }
    pi.sleep_ms(10_000);
    for (panel, glass) in glasses.iter().enumerate() {
        pi.panel(panel).take_violations();
        pi.assert_glass(panel, glass);
    }
}

#[test]
fn each_board_shows_text_heals_and_is_dark_after_power_off() {
    let boards = [
        ("lcd1602-i2c", 16, 2),
        ("lcd2004-i2c,addr=0x3f", 20, 4),
        ("cv4082a-i2c,addr=0x26", 8, 2),
        ("lcd-mcp23008", 16, 2),
        ("lcd-mcp23017,addr=0x21", 16, 2),
        ("st7032", 16, 2),
        ("aip31068,addr=0x3c", 16, 2),
        ("lcd1602", 16, 2),
        ("lcd1602,ws0010,panel_name=oled", 16, 2),
        ("lcd2004-i2c,ws0010,addr=0x25", 20, 4),
    ];
    let setup = fit(Setup::new(), &boards.map(|board| board.0));
    let mut pi = setup.boot();
    // The plate's light is on when its line is low.
    let lights = |pi: &mut Pi| [0, 1, 2, 3, 4].map(|panel| light(pi, panel) == Some(panel != 4));
    assert_eq!(lights(&mut pi), [true; 5]);
    check_boards(&mut pi, &boards);

    pi.set_attribute(2, "refresh_interval_ms", "0").unwrap();
    show(&mut pi, 2, "\x0cABCDEFGH\nIJKLMNOP");
    assert_eq!(i2c_bytes(&mut pi, 2, "\x0cabcdefgh\nijklmnop"), 77);
    assert_eq!(i2c_bytes(&mut pi, 2, "\x0cabc#efgh\nijklmnop"), 11);

    assert_eq!(
        [pi.attribute(5, "contrast"), pi.attribute(5, "max_contrast")],
        ["40", "63"]
    );
    pi.set_attribute(5, "contrast", "32").unwrap();
    assert_eq!(pi.set_attribute(5, "contrast", "64"), Err(Errno::EINVAL));
    assert_eq!(pi.panel(5).setting("contrast"), 32);
    let without = pi.device(6);
    assert_ne!(pi.run(&format!("test -e {without}/contrast")).status, 0);

    pi.shut_down("poweroff -f");
    assert_eq!(lights(&mut pi), [false; 5]);
    assert!((0..boards.len()).all(|panel| !pi.panel(panel).is_on()));
}

#[test]
fn at_400_khz_every_parameter_of_a_backpack_works_and_spare_lines_are_gpios() {
    let boards = [
        ("cv4082a-i2c,baudrate=400000,pcf8575,8bit", 8, 2),
        (
            "cv4082a-i2c,addr=0x26,display_width=40,display_height=4,no_rw,pin_en2=1",
            40,
            4,
        ),
        (
            "cv4082a-i2c,addr=0x25,pin_d4=0,pin_d5=1,pin_d6=2,pin_d7=3,\
             pin_en=4,pin_rw=5,pin_rs=6,pin_bl=7,bl_active_low",
            8,
            2,
        ),
        ("cv4082a-i2c,addr=0x24,no_bl", 8, 2),
        ("st7032,vdd_mv=5000,contrast=20", 16, 2),
        ("aip31068,addr=0x3c", 16, 2),
    ];
    let mut pi = fit(Setup::new(), &boards.map(|board| board.0)).boot();
    assert_eq!(
        [0, 2].map(|panel| light(&mut pi, panel)),
        [Some(true), Some(false)]
    );
    assert_eq!(pi.attribute(4, "max_contrast"), "30");

    let full = pi.device(1);
    assert_ne!(pi.run(&format!("ls -d {full}/gpiochip*")).status, 0);
    for (panel, spare, used) in [(0, 14, 11), (3, 3, 2)] {
        let device = pi.device(panel);
        let chip = pi.sh(&format!("cd {device}; echo /dev/$(ls -d gpiochip*)"));
        let chip = pi.open(&chip, O_RDWR).unwrap();
        assert_eq!(request_low(&mut pi, chip, used), Err(Errno::EBUSY));
        assert_eq!((pi.panel(panel).latch() >> spare) & 1, 1);
        request_low(&mut pi, chip, spare).unwrap();
        pi.close(chip);
    }
    // This asks for each line's direction, which must not draw a warning.
    assert!(pi.text("/sys/kernel/debug/gpio").contains("1-0027"));
    check_boards(&mut pi, &boards);
    assert_eq!(pi.panel(0).latch() >> 12, 0b1011);
    assert_eq!(pi.panel(3).latch() & (1 << 3), 0);
    // A program still holds the line.
    pi.unbind(0).unwrap();
    pi.bind(0).unwrap();
}

/// Takes a line as an output at 0, and never gives it back.
fn request_low(pi: &mut Pi, chip: Fd, line: u32) -> Result<(), Errno> {
    let mut request = uapi::gpio_v2_line_request::default();
    (request.offsets[0], request.num_lines) = (line, 1);
    request.config.flags = uapi::GPIO_V2_LINE_FLAG_OUTPUT.into();
    let answer = pi.ioctl_struct(chip, uapi::GPIO_V2_GET_LINE_IOCTL, request);
    answer.map(drop)
}

#[test]
fn a_backpack_is_refused_when_absent_and_heals_when_plugged_in_again() {
    let setup = fit(Setup::new().i2c_switch(), &["lcd1602-i2c"]);
    let mut pi = setup.overlay("lcd2004-i2c,addr=0x3f").absent(0x3f).boot();
    let complaints = pi.take_complaints();
    let names_it = |line: &String| line.contains("no acknowledge from I2C address 0x3f");
    assert!(complaints.iter().any(names_it), "{complaints:?}");
    assert_eq!(pi.sh("echo /dev/lcd*"), "/dev/lcd");

    show(&mut pi, 0, "still here");
    pi.plug_i2c(false);
    pi.sleep_ms(2000);
    pi.panel(0).upset(Upset::Replugged);
    pi.plug_i2c(true);
    pi.sleep_ms(1300);
    assert_eq!(rows(&mut pi, 0), ["still here", ""]);
    assert_eq!(pi.counter(0, "refreshes"), 0);
    let complaints = pi.take_complaints();
    assert!(
        complaints.iter().any(|line| line.contains("0x27")),
        "{complaints:?}"
    );
}

#[test]
fn a_tree_of_the_released_form_works_and_the_kernels_driver_keeps_dev_lcd() {
    let kernels = r#"&{/} { theirs { compatible = "hit,hd44780";
        data-gpios = <&gpio 6 0>, <&gpio 13 0>, <&gpio 19 0>, <&gpio 26 0>;
        enable-gpios = <&gpio 21 0>; rs-gpios = <&gpio 20 0>;
        display-width-chars = <16>; display-height-chars = <2>; }; };"#;
    let setup = Setup::new().panel(St7066u::cv4082a(), catalog::BACKPACK_ON_GPIO_DRIVER);
    let mut pi = setup
        .source(kernels)
        .module("hd44780")
        .without_autoload()
        .boot();
    pi.sh("modprobe i2c-bcm2835; modprobe gpio-pcf857x; modprobe monolcd");
    assert!(pi.eventually(|pi| pi.run("ls /dev/lcd*").status == 0));
    assert_eq!(pi.sh("echo /dev/lcd*"), "/dev/lcd1");
    assert_eq!(show(&mut pi, 0, "as before")[0], "as befor");

    pi.sh("modprobe hd44780; test -e /sys/bus/platform/drivers/hd44780/theirs");
    assert_eq!(pi.sh("echo /dev/lcd*"), "/dev/lcd /dev/lcd1");
}
