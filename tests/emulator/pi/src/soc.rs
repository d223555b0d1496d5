// SPDX-License-Identifier: GPL-2.0

//! The Pis that QEMU has, one for each architecture of kernel.

/// What differs between them. Their pins and buses are the same.
#[derive(Debug)]
pub(crate) struct Soc {
    pub qemu: &'static str,
    pub machine: &'static str,
    pub dtb: &'static str,
    /// Debian's name for the architecture of the guest's programs.
    pub programs: &'static str,
    /// Rust's name for it.
    pub target: &'static str,
    /// An instruction takes two to the power of this, in ns.
    pub icount_shift: u32,
    /// QEMU's name for the SoC, if it is to run on its first core alone.
    pub on_one_core: Option<&'static str>,
}

pub(crate) const PI_3: Soc = Soc {
    qemu: "qemu-system-aarch64",
    machine: "raspi3b",
    dtb: "bcm2837-rpi-3-b.dtb",
    programs: "arm64",
    target: "aarch64-unknown-linux-gnu",
    icount_shift: 0,
    on_one_core: None,
};

pub(crate) const PI_2: Soc = Soc {
    qemu: "qemu-system-arm",
    machine: "raspi2b",
    dtb: "bcm2836-rpi-2-b.dtb",
    programs: "armel",
    target: "armv5te-unknown-linux-gnueabi",
    icount_shift: 0,
    // QEMU runs the cores in turns, and an ARMv7 kernel that waits for another core does not give
    // up its turn. It stalls while it boots.
    on_one_core: Some("bcm2836"),
};

pub(crate) const PI_ZERO: Soc = Soc {
    machine: "raspi0",
    dtb: "bcm2835-rpi-zero-w.dtb",
    // Its clock ticks every microsecond. At this pace, no two pin writes share a tick.
    icount_shift: 2,
    on_one_core: None,
    ..PI_2
};
