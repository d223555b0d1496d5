// SPDX-License-Identifier: GPL-2.0

//! Lifetimes and faults.
//!
//! Each scene takes one Pi through many cases. `MONOLCD_SOAK=long` repeats them as often as
//! `make soak` promises, and `MONOLCD_CASE` picks cases by name.

mod bench;
mod clients;
mod flaky;
mod probing;
mod removal;
mod stress;
mod system;
mod testbed;
mod users;

use bench::{Bench, Case};
use monolcd_models::{Bus, Sbn0064g, St7066u, St7539, St7565};
use monolcd_pi::catalog::BACKPACK_ON_GPIO_DRIVER;
use monolcd_pi::Setup;

macro_rules! cases {
    ($($case:path),* $(,)?) => { &[$((stringify!($case), $case as fn(&mut Bench))),*] };
}

const FOR_EVERY_MODULE: &[Case] = cases![
    clients::blanking_first,
    clients::drawing_and_leaving_at_once,
    clients::committing_while_off,
    clients::hostile_framebuffers,
    system::healing,
    system::suspending,
    stress::everything_at_once,
    removal::unbinding_while_in_use,
    probing::deferring,
    stress::binding_again_and_again,
    removal::unloading,
];

/// On the kernel that the other guest tests use.
mod on_any_kernel {
    use monolcd_pi::{Kernel, Setup};

    /// Freed memory is poisoned, so that a use of it is likely to show.
    fn setup() -> Setup {
        crate::bench::setup(Kernel::chosen().unwrap()).kernel_arguments("slab_debug=PZ,kmalloc-*")
    }

    #[test]
    fn with_device_links() {
        super::with_device_links(setup(), &[]);
    }

    #[test]
    fn without_device_links() {
        super::without_device_links(setup(), &[]);
    }

    #[test]
    fn on_a_flaky_adapter() {
        super::on_a_flaky_adapter(setup(), &[]);
    }
}

/// On the kernel with KASAN, lockdep, kCFI, kmemleak, fault injection and live overlays.
mod with_checkers {
    use crate::{bench, flaky, probing, system, Bench, Case};
    use monolcd_pi::{Kernel, Setup};

    const MEMORY: &[Case] = cases![probing::running_out_of_memory, system::leaking_nothing];

    fn setup() -> Setup {
        bench::setup(Kernel::named("debug"))
    }

    #[test]
    fn with_device_links() {
        super::with_device_links(setup(), MEMORY);
    }

    #[test]
    fn without_device_links() {
        super::without_device_links(setup(), MEMORY);
    }

    #[test]
    fn on_a_flaky_adapter() {
        let checks: &[Case] = cases![
            flaky::failing_transfers_to_a_gpio_driver,
            system::leaking_nothing
        ];
        super::on_a_flaky_adapter(setup(), checks);
    }

    #[test]
    fn from_overlays() {
        super::from_overlays(setup());
    }

    #[test]
    fn from_dtoverlay_with_a_bus_of_its_own() {
        super::from_dtoverlay(setup());
    }
}

/// The driver core unbinds a panel before what it depends on, and probes it after.
fn with_device_links(setup: Setup, checks: &[Case]) {
    let setup = setup
        .panel(
            Sbn0064g::cv12864b(),
            "cv12864b,vdd_pin=20,backlight-gpio=12",
        )
        .panel(St7539::cg12832b(), "cg12832b,vdd_pin=20,backlight-gpio=12")
        .panel(St7066u::cv4082a(), "cv4082a,vdd_pin=20,backlight-gpio=12")
        .panel(
            St7565::generic_spi(),
            "st7565-spi,spi-gpio,vdd_pin=20,backlight-gpio=12",
        );
    let mut bench = Bench::new(setup.boot());
    bench.run(cases![removal::unbinding_the_spi_controller]);
    bench.run(FOR_EVERY_MODULE);
    bench.run(checks);
    bench.run(cases![system::powering_off]);
}

/// The driver is on its own: a GPIO chip can vanish under it, and it must defer its own probe.
fn without_device_links(setup: Setup, checks: &[Case]) {
    let setup = setup
        .kernel_arguments("fw_devlink=off")
        .panel(Sbn0064g::g128641(), "g128641,vdd_pin=20,backlight-gpio=12")
        .panel(
            St7565::cg12864f(Bus::I8080),
            "cg12864f,vdd_pin=20,vout_pin=21,backlight-gpio=12",
        )
        .panel(St7066u::cv4082a(), BACKPACK_ON_GPIO_DRIVER);
    let mut bench = Bench::new(setup.boot());
    bench.run(FOR_EVERY_MODULE);
    bench.run(checks);
    bench.run(cases![removal::unbinding_the_expander, system::rebooting]);
}

fn on_a_flaky_adapter(setup: Setup, checks: &[Case]) {
    let setup = testbed::with_flaky_adapter(setup)
        .panel(
            St7539::cg12832b(),
            "cg12832b,i2c-path=/flaky,backlight-gpio=12",
        )
        .panel(
            St7539 {
                bus: Bus::I2c(0x3c),
                ..St7539::cg12832b()
            },
            "cg12832b,i2c-path=/flaky,addr=0x3c,ignore_nak",
        )
        .panel(
            St7066u::cv4082a(),
            &format!("{BACKPACK_ON_GPIO_DRIVER},i2c-path=/flaky"),
        );
    let mut bench = Bench::new(testbed::boot(setup));
    bench.run(cases![
        flaky::failing_transfers,
        flaky::staying_away,
        flaky::absent_at_probe,
        flaky::unreadable_acknowledge,
        flaky::limited_adapters,
        removal::unbinding_the_i2c_adapter,
    ]);
    bench.run(checks);
    bench.run(cases![system::panicking]);
}

fn from_overlays(setup: Setup) {
    let setup = testbed::with_flaky_adapter(setup)
        .panel(Sbn0064g::cv12864b(), "cv12864b")
        .panel(Sbn0064g::g128641(), "g128641")
        .panel(St7539::cg12832b(), "cg12832b,i2c-path=/flaky")
        .panel(St7565::cg12864f(Bus::M6800), "cg12864f,6800")
        .panel(St7066u::cv4082a(), "cv4082a");
    let labels = ["cv12864b", "g128641", "cg12832b", "cg12864f", "cv4082a"];
    let setup = testbed::with_panels_as_overlays(setup, &labels);
    let mut bench = Bench::new(testbed::boot(setup));
    bench.run(cases![
        removal::removing_overlays,
        system::leaking_nothing,
        removal::removing_overlays_in_use,
    ]);
}

fn from_dtoverlay(setup: Setup) {
    let setup = testbed::with_dtoverlay(setup, "st7565-spi", &["spi-gpio"])
        .freeze_tree()
        .panel(St7565::generic_spi(), "st7565-spi,spi-gpio");
    let mut bench = Bench::new(setup.boot());
    bench.pi.sh("modprobe monolcd");
    bench.run(cases![removal::trying_an_overlay]);
}
