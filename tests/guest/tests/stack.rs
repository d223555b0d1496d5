// SPDX-License-Identifier: GPL-2.0

//! How much of a 32-bit kernel's 8 KiB of stack the driver needs, by the kernel's stack tracer.

use monolcd_models::{Bus, Sbn0064g, St7066u, St7539, St7565};
use monolcd_pi::catalog::BACKPACK_ON_GPIO_DRIVER;
use monolcd_pi::drm::{Card, Layout};
use monolcd_pi::picture::{noise, Format};
use monolcd_pi::{Kernel, Pi, Setup};

const STACK: usize = 8192;
const MUST_STAY_FREE: usize = 2560;
const DEEPEST: &str = "/sys/kernel/tracing/stack_max_size";

/// A panel whose lines belong to another driver, which sets them over I2C.
const BEHIND_AN_EXPANDER: &str = r#"
&i2c1 { status = "okay"; #address-cells = <1>; #size-cells = <0>;
    x: gpio@20 { compatible = "nxp,pcf8575"; reg = <0x20>; gpio-controller; #gpio-cells = <2>; };
};
&{/} { behind: display {
    compatible = "avant,sbn0064g"; width = <64>; height = <8>;
    data-gpios = <&x 0 0 &x 1 0 &x 2 0 &x 3 0 &x 4 0 &x 5 0 &x 6 0 &x 7 0>;
    rs-gpios = <&x 8 0>; enable-gpios = <&x 9 0>; cs-gpios = <&x 10 1>; reset-gpios = <&x 12 1>;
}; };"#;

#[test]
fn every_path_leaves_room_on_the_stack() {
    let kernel = Kernel::from_environment("debian-armv6");
    assert!(kernel.is_32_bit(), "{kernel} has a larger stack");
    let strip = Sbn0064g {
        width: 64,
        height: 8,
        ..Sbn0064g::cv12864b()
    };
    let st7567 = St7565 {
        bus: Bus::I2c(0x3c),
        ..St7565::gm12864()
    };
    let mut pi = Setup::on(kernel)
        .panel(Sbn0064g::cv12864b(), "cv12864b")
        .panel(St7565::cg12864f(Bus::I8080), "cg12864f")
        .panel(St7066u::cv4082a(), "cv4082a")
        .panel(St7539::cg12832b(), "cg12832b")
        .panel(St7066u::cv4082a(), "cv4082a-i2c")
        .source(BEHIND_AN_EXPANDER)
        .watch(strip, "behind")
        .panel(st7567, "st7567-i2c,addr=0x3c")
        .panel(
            St7066u::cv4082a(),
            &format!("{BACKPACK_ON_GPIO_DRIVER},addr=0x26,panel_name=old"),
        )
        .without_autoload()
        .boot();
    // A probe is deepest when it runs inside the loading of the module.
    pi.sh("modprobe -a i2c-bcm2835 gpio-pcf857x drm_kms_helper drm_shmem_helper");
    pi.put("/proc/sys/kernel/stack_tracer_enabled", "1");
    measure(&mut pi, "every probe", |pi| drop(pi.sh("modprobe monolcd")));

    let names = [
        "CV12864B",
        "CG12864F",
        "CV4082A",
        "CG12832B",
        "backpack",
        "expander",
        "ST7567",
        "text expander",
    ];
    for (panel, name) in names.into_iter().enumerate() {
        pi.set_attribute(panel, "refresh_interval_ms", "0").unwrap();
        if pi.panel(panel).cells().is_empty() {
            commit(&mut pi, panel, name);
        } else {
            let lcd = pi.lcd(panel);
            measure(&mut pi, &format!("{name}, text"), |pi| {
                pi.put(&lcd, "\x0cCafé 3€")
            });
            assert!(pi.panel(panel).text()[0].starts_with("Caf"));
        }
        let (shown, bytes) = (pi.glass(panel), pi.panel(panel).counters().bytes());
        measure(&mut pi, &format!("{name}, refresh"), |pi| {
            pi.set_attribute(panel, "refresh_interval_ms", "200")
                .unwrap();
            pi.sleep_ms(400);
            pi.set_attribute(panel, "refresh_interval_ms", "0").unwrap();
            pi.set_attribute(panel, "reinit", "1").unwrap();
        });
        assert!(pi.panel(panel).counters().bytes() > bytes);
        pi.assert_glass(panel, &shown);
    }
}

fn commit(pi: &mut Pi, panel: usize, name: &str) {
    let path = pi.card(panel);
    let card = Card::open(pi, &path).unwrap();
    let (layout, picture) = (Layout::plain(card.size), noise(card.size, 1));
    let bytes = Format::Xrgb8888.encode(&picture, layout.pitch);
    let buffer = card.buffer(pi, layout).unwrap();
    pi.store(buffer.mapping, 0, &bytes).unwrap();
    measure(pi, &format!("{name}, commit"), |pi| {
        card.show(pi, buffer, (0, 0)).unwrap();
        pi.expect_glass(panel, &picture);
    });
}

/// The tracer keeps the deepest stack of any task, so the driver's workers count too.
fn measure(pi: &mut Pi, what: &str, action: impl FnOnce(&mut Pi)) {
    pi.put(DEEPEST, "0");
    action(pi);
    let used: usize = pi.text(DEEPEST).parse().unwrap();
    let frames = pi.text("/sys/kernel/tracing/stack_trace");
    let ours = frames.contains("[monolcd]");
    println!(
        "{what}: {used} bytes{}",
        if ours { "" } else { ", outside the driver" }
    );
    assert!(used > 0, "the tracer is off");
    assert!(used + MUST_STAY_FREE <= STACK, "{what}:\n{frames}");
}
