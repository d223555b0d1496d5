// SPDX-License-Identifier: GPL-2.0

//! Taking a panel, its bus or the driver away.

use crate::{
    bench::{short_or_long, Bench},
    users::{Users, NAP},
};
use monolcd_pi::syscall::O_RDWR;

pub fn unbinding_while_in_use(bench: &mut Bench) {
    for panel in bench.panels() {
        let users = Users::of(bench, panel);
        bench.pi.unbind(panel).unwrap();
        bench.assert_off(panel);

        let traffic = bench.pi.panel(panel).counters();
        users.expect_errors(&mut bench.pi);
        assert_eq!(bench.pi.panel(panel).counters(), traffic);
        bench.pi.bind(panel).unwrap();
        bench.expect_working(panel);
    }
}

pub fn unbinding_the_spi_controller(bench: &mut Bench) {
    let mut panels = bench.panels();
    let panel = panels
        .find(|&panel| bench.pi.device(panel).contains("/spi/"))
        .unwrap();
    let device = bench.pi.device(panel);
    let controller = bench
        .pi
        .sh(&format!("cd -P {device}/../../..; echo ${{PWD##*/}}"));
    pull_away(bench, panel, "spi_gpio", &controller);
}

/// The emulator's own I2C controller would not survive this, so it is the flaky one.
pub fn unbinding_the_i2c_adapter(bench: &mut Bench) {
    pull_away(bench, 0, "flaky_i2c", "flaky");
    bench.expect_all_working();
    bench.allow_complaints(&["ignore-nak"]);
    // The expander's driver begins by raising every port.
    bench.excuse(2);
}

fn pull_away(bench: &mut Bench, panel: usize, driver: &str, controller: &str) {
    let users = Users::of(bench, panel);
    bench.pi.put(
        &format!("/sys/bus/platform/drivers/{driver}/unbind"),
        controller,
    );
    bench.assert_off(panel);
    users.expect_errors(&mut bench.pi);
    bench.pi.put(
        &format!("/sys/bus/platform/drivers/{driver}/bind"),
        controller,
    );
    // A panel on an expander was unbound with it, and nothing binds it again unasked.
    bench.panels().for_each(|panel| bench.offer(panel));
    bench.await_binding(panel);
    bench.expect_working(panel);
}

/// Without device links the panel stays bound, with lines that lead nowhere.
///
/// gpiolib leaks the labels of such lines, so this comes after the search for leaks. The SoC's own
/// GPIO controller cannot be unbound.
pub fn unbinding_the_expander(bench: &mut Bench) {
    let panel = bench.panels().find(|&panel| bench.is_text(panel)).unwrap();
    let users = Users::of(bench, panel);
    bench
        .pi
        .put("/sys/bus/i2c/drivers/pcf857x/unbind", "1-0027");
    assert!(bench.pi.eventually(|pi| pi.counter(panel, "errors") > 2));
    bench.pi.unbind(panel).unwrap();
    users.expect_errors(&mut bench.pi);
    let complaints = bench.pi.take_complaints();
    assert!(
        complaints.iter().any(|line| line.contains("cannot reach")),
        "{complaints:?}"
    );

    bench.pi.put("/sys/bus/i2c/drivers/pcf857x/bind", "1-0027");
    bench.pi.bind(panel).unwrap();
    bench.expect_working(panel);
    bench.excuse(panel);
}

/// The command that applies a panel's overlay, until `rmmod live_overlay`.
fn apply_overlay(panel: usize) -> String {
    format!(
        "mkdir -p /lib/firmware; cp /root/panel{panel}.dtbo /lib/firmware/overlay.dtbo
        insmod /root/live_overlay.ko"
    )
}

pub fn trying_an_overlay(bench: &mut Bench) {
    for _ in 0..2 {
        assert_ne!(bench.pi.run("ls /dev/fb0").status, 0);
        bench.pi.sh(&apply_overlay(0));
        bench.expect_working(0);
        bench.pi.sh("rmmod live_overlay");
        bench.assert_off(0);
    }
}

pub fn removing_overlays(bench: &mut Bench) {
    let nothing = bench.inventory();
    for panel in [bench.sample(), bench.sample()].concat() {
        bench.pi.sh(&apply_overlay(panel));
        let (node, _) = nodes_when_alone(bench, panel);
        let content = bench.write_to(panel, node);
        bench.expect(panel, &content);
        bench.pi.sh("rmmod live_overlay");
        bench.assert_off(panel);
        // The kernel tells of a reference that is left on the node, so this proves that none is.
        bench.allow_complaints(&[]);
        assert_eq!(bench.inventory(), nothing);
    }
}

/// An open file holds its device, and so the node in the tree. The kernel then complains and
/// never frees that node, so no search for leaks can follow this case.
pub fn removing_overlays_in_use(bench: &mut Bench) {
    let nothing = bench.inventory();
    for panel in [bench.sample(), bench.sample()].concat() {
        bench.pi.sh(&apply_overlay(panel));
        let (node, card) = nodes_when_alone(bench, panel);
        let users = Users::open(&mut bench.pi, node, card);
        bench.pi.sh("rmmod live_overlay");
        bench.assert_off(panel);
        users.expect_errors(&mut bench.pi);
        bench.allow_complaints(&["OF: ERROR: memory leak"]);
        assert_eq!(bench.inventory(), nothing);
    }
}

/// The node to write to and the card, while no other panel is bound.
fn nodes_when_alone(bench: &mut Bench, panel: usize) -> (&'static str, Option<&'static str>) {
    match bench.is_text(panel) {
        true => ("/dev/lcd", None),
        false => ("/dev/fb0", Some("/dev/dri/card0")),
    }
}

pub fn unloading(bench: &mut Bench) {
    for panel in bench.sample() {
        let mut nodes = vec![bench.node(panel)];
        nodes.extend((!bench.is_text(panel)).then(|| bench.pi.card(panel)));
        for node in nodes {
            let file = bench.pi.open(&node, O_RDWR).unwrap();
            assert_ne!(
                bench.pi.run("rmmod monolcd").status,
                0,
                "unloaded with {node} open"
            );
            bench.pi.close(file);
        }
    }

    // A mapping outlives its file and its device, and must keep the code that it leads to.
    let fb = bench.pi.framebuffer(0);
    let mapping = fb.map(&mut bench.pi).unwrap();
    bench.pi.close(fb.file);
    bench.pi.unbind(0).unwrap();
    assert_ne!(
        bench.pi.run("rmmod monolcd").status,
        0,
        "unloaded under a mapping"
    );
    bench.pi.unmap(mapping);
    bench.pi.bind(0).unwrap();

    // The last close lets go of the module before it has freed the framebuffer, which sleeps.
    let node = bench.node(0);
    bench.pi.sh(&format!(
        "exec 3<{node}
        for device in /sys/bus/*/drivers/monolcd/*/of_node; do
            device=${{device%/*}}
            [ ! -e $device ] || echo ${{device##*/}} >${{device%/*}}/unbind
        done
        sleep 1 &
        exec 3<&-
        until rmmod monolcd 2>/dev/null; do :; done
        wait
        modprobe monolcd"
    ));
    bench.expect_all_working();

    for _ in 0..short_or_long(1, 10) {
        let nodes: Vec<_> = bench.panels().map(|panel| bench.node(panel)).collect();
        // The last writes leave work pending as the module goes.
        bench.pi.sh(&format!(
            "{NAP}; for node in {}; do echo $RANDOM >$node; done
            nap 0.0$((RANDOM % 6)); rmmod monolcd",
            nodes.join(" ")
        ));
        bench.panels().for_each(|panel| bench.assert_off(panel));
        bench.pi.sh("modprobe monolcd");
        bench.expect_all_working();
    }
}
