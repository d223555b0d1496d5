// SPDX-License-Identifier: GPL-2.0

//! The Pi's device tree, with all 54 GPIOs of the SoC free for panels.

use std::collections::BTreeSet;
use std::fs;

use crate::devicetree::Node;
use crate::error::{about, Result};
use crate::trace::GPIOS;
use crate::Kernel;

/// What has pins of its own, or takes long to probe, and has no bearing on a panel.
const UNUSED: [&str; 9] = [
    "hdmi",
    "i2c0",
    "i2c2",
    "pwm",
    "sdhci",
    "sdhost",
    "uart1",
    "usb",
    "wifi_pwrseq",
];
const I2C_PINS: [u32; 2] = [2, 3];
/// The address of a PCA9548 that QEMU may have, and that the tree does not mention.
pub(crate) const I2C_SWITCH: u32 = 0x70;

/// The shell command that connects or disconnects all that is behind the switch.
pub(crate) fn switch_command(connect: bool) -> String {
    let channels = u8::from(connect);
    format!("modprobe i2c-dev; i2cset -y 1 {I2C_SWITCH:#x} {channels}")
}

/// The kernel's own tree for the Pi that it runs on, less what is [`UNUSED`].
pub(crate) fn base_tree(kernel: &Kernel) -> Result<Node> {
    let path = kernel.dtb();
    let mut tree = Node::from_blob(&fs::read(&path).map_err(about(&path))?)?;
    // QEMU lacks registers of the power manager, which a 32-bit kernel dies of.
    let power_manager = kernel.is_32_bit().then_some("pm");
    for label in UNUSED.into_iter().chain(power_manager) {
        if tree.label(label).is_some() {
            labelled(&mut tree, label).set_string("status", "disabled");
        }
    }
    if kernel.soc().on_one_core.is_some() {
        tree.child("cpus").children.truncate(1);
    }
    let header_bus = tree.label("i2c1").expect("the tree has an i2c1").to_owned();
    tree.child("aliases").set_string("i2c1", &header_bus);
    let console = labelled(&mut tree, "uart0");
    console
        .properties
        .retain(|name, _| !name.starts_with("pinctrl"));
    console.children.clear();
    Ok(tree)
}

fn labelled<'a>(tree: &'a mut Node, label: &str) -> &'a mut Node {
    let path = tree
        .label(label)
        .unwrap_or_else(|| panic!("the tree has no {label}"))
        .to_owned();
    tree.at_mut(&path).expect("a label names a node")
}

/// The nodes on the header's I2C bus.
pub(crate) fn i2c_devices(tree: &Node) -> impl Iterator<Item = &Node> {
    let bus = tree
        .label("i2c1")
        .and_then(|path| tree.at(path))
        .expect("the tree has an i2c1");
    bus.children.iter().filter(|node| node.enabled())
}

/// The phandle of the SoC's GPIO controller.
pub(crate) fn soc_gpio(tree: &Node) -> u32 {
    let phandle = tree
        .label("gpio")
        .and_then(|path| tree.at(path)?.cell("phandle"));
    phandle.expect("the tree has a gpio")
}

/// Moves each pin of the nodes that `old` lacks to a free GPIO, if a node of `old` has it.
pub(crate) fn move_clashing_pins(old: &Node, tree: &mut Node) {
    let (soc, taken, wanted) = (soc_gpio(tree), used_pins(old), used_pins(tree));
    let mut free = (0..GPIOS).rev().filter(|pin| !wanted.contains(pin));
    let paths: Vec<_> = tree
        .descendants()
        .into_iter()
        .map(|(path, _)| path)
        .collect();
    for path in paths.iter().filter(|path| old.at(path).is_none()) {
        let node = tree.at_mut(path).expect("it was just listed");
        for name in pin_properties(node) {
            let mut cells = node.cells(&name);
            for pin in cells.chunks_exact_mut(3) {
                if pin[0] == soc && taken.contains(&pin[1]) {
                    pin[1] = free
                        .next()
                        .expect("the panels need more GPIOs than the SoC has");
                }
            }
            node.set_cells(&name, &cells);
        }
    }
}

fn used_pins(tree: &Node) -> BTreeSet<u32> {
    let (soc, mut pins) = (soc_gpio(tree), BTreeSet::from(I2C_PINS));
    for (_, node) in tree.descendants() {
        for name in pin_properties(node) {
            let cells = node.cells(&name);
            pins.extend(
                cells
                    .chunks_exact(3)
                    .filter(|pin| pin[0] == soc)
                    .map(|pin| pin[1]),
            );
        }
    }
    pins
}

fn pin_properties(node: &Node) -> Vec<String> {
    node.properties
        .keys()
        .filter(|name| name.ends_with("gpios"))
        .cloned()
        .collect()
}
