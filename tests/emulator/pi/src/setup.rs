// SPDX-License-Identifier: GPL-2.0

//! What a Pi boots with.

use std::fs;
use std::path::{Path, PathBuf};

use monolcd_agent::TRACEPOINTS;
use monolcd_models::Module;

use crate::devicetree::{self, Node, Overlay};
use crate::error::{about, OrFail, Result};
use crate::initramfs::Contents;
use crate::machine::Machine;
use crate::wiring::Wired;
use crate::{board, mcp230xx, paths, Kernel, Pi};

/// The console stays off the panels until [`Pi::console`] puts it there, and has no cursor.
const KERNEL_ARGUMENTS: &str = "console=ttyAMA0 loglevel=5 oops=panic log_buf_len=1M \
    printk.devkmsg=on suspend.pm_test_delay=0 \
    trace_clock=mono trace_buf_size=4M fbcon=nodefer,map:9 vt.global_cursor_default=0";

/// The slow parts of a distribution's start-up that have no bearing on a panel: the tests and keys
/// of its cryptography, kprobes, BPF, and the debugging files of slabs and clocks.
const SKIPPED_AT_BOOT: &str = "cryptomgr.notests initcall_blacklist=jent_mod_init,\
    crypto_kdf108_init,load_system_certificate_list,init_encrypted,init_ima,init_evm,\
    init_kprobe_trace,bpf_tcp_ca_kfunc_init,bpf_dummy_struct_ops_init,slab_sysfs_init,\
    slab_late_init,clk_debug_init";

/// A Pi that has not booted yet.
pub struct Setup {
    kernel: Kernel,
    tree: Node,
    /// What the guest boots with, where that is not `tree`.
    tree_at_boot: Option<Node>,
    panels: Vec<(Module, String)>,
    contents: Contents,
    kernel_arguments: String,
    qemu_arguments: Vec<String>,
    absent: Vec<u32>,
    i2c_switch: bool,
    autoload: bool,
    real_time: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self::new()
    }
}

impl Setup {
    /// A Pi with no panel, on the kernel that is [`Kernel::chosen`].
    #[track_caller]
    pub fn new() -> Self {
        Self::on(Kernel::chosen().or_fail())
    }

    /// A Pi with no panel, on this kernel.
    #[track_caller]
    pub fn on(kernel: Kernel) -> Self {
        Self::try_on(kernel).or_fail()
    }

    /// As [`Setup::on`], with an error if the kernel's device tree cannot be read.
    pub fn try_on(kernel: Kernel) -> Result<Self> {
        Ok(Self {
            tree: board::base_tree(&kernel)?,
            tree_at_boot: None,
            kernel,
            panels: Vec::new(),
            contents: Contents::default(),
            kernel_arguments: format!("{KERNEL_ARGUMENTS} {SKIPPED_AT_BOOT}"),
            qemu_arguments: Vec::new(),
            absent: Vec::new(),
            i2c_switch: false,
            autoload: true,
            real_time: false,
        })
    }

    /// Fits a module, with the overlay `NAME,PARAMETER=VALUE,...`. Panels count from 0.
    ///
    /// Pins that are taken move to free GPIOs, of which there are 52. To use an overlay twice,
    /// give `panel_name` or `addr`. SPI is traced only through `spi-gpio`.
    #[track_caller]
    pub fn panel(self, module: impl Into<Module>, line: &str) -> Self {
        let old = self.tree.clone();
        let setup = self.overlay(line);
        let mut nodes = setup.tree.descendants().into_iter();
        let added = nodes.find(|(path, node)| node.has("label") && old.at(path).is_none());
        let (path, _) = added.unwrap_or_else(|| panic!("dtoverlay={line} adds no panel"));
        setup.watch(module, &path)
    }

    /// As [`Setup::panel`], with no model on the pins.
    #[track_caller]
    pub fn overlay(mut self, line: &str) -> Self {
        let old = self.tree.clone();
        if let Err(error) = self.tree.dtoverlay(line) {
            panic!("dtoverlay={line}: {error}");
        }
        board::move_clashing_pins(&old, &mut self.tree);
        self
    }

    /// Applies the body of an overlay, such as `&i2c1 { ... };` or `&{/} { ... };`.
    ///
    /// Its pins stay as written. `&panel` is the latest [`Setup::panel`].
    #[track_caller]
    pub fn source(mut self, body: &str) -> Self {
        let overlay = devicetree::compile(&format!("/dts-v1/;\n/plugin/;\n{body}\n"));
        let applied =
            overlay.and_then(|root| Overlay::new(root, &self.tree)?.apply(&mut self.tree));
        applied.unwrap_or_else(|error| panic!("{error}\n{body}"));
        self
    }

    /// Fits a module to a node that is in the tree, by its path or its label.
    pub fn watch(mut self, module: impl Into<Module>, node: &str) -> Self {
        self.panels
            .push((module.into(), self.tree.label(node).unwrap_or(node).into()));
        self
    }

    /// The kernel that it will run.
    pub fn kernel(&self) -> &Kernel {
        &self.kernel
    }

    /// The tree so far.
    pub fn tree(&self) -> &Node {
        &self.tree
    }

    /// Changes the tree in any other way.
    pub fn edit(mut self, edit: impl FnOnce(&mut Node)) -> Self {
        edit(&mut self.tree);
        self
    }

    /// Boots with the tree as it is now. Later panels are wired, and await an overlay in the guest.
    pub fn freeze_tree(mut self) -> Self {
        self.tree_at_boot = Some(self.tree.clone());
        self
    }

    /// Nothing acknowledges this address. Otherwise every node on `i2c1` does.
    pub fn absent(mut self, address: u32) -> Self {
        self.absent.push(address);
        self
    }

    /// Puts the I2C devices behind a switch, so that [`Pi::plug_i2c`] can make them miss messages.
    pub fn i2c_switch(mut self) -> Self {
        self.i2c_switch = true;
        self
    }

    /// Adds an executable file to the guest.
    pub fn file(mut self, path: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.contents.files.push((path.into(), bytes.into()));
        self
    }

    /// Adds all that is in a folder of the host to the guest's root.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.contents.trees.push(folder.into());
        self
    }

    /// Adds another of the kernel's modules, such as `hd44780`, and those that it needs.
    pub fn module(mut self, name: &str) -> Self {
        self.contents.modules.push(name.into());
        self
    }

    /// Leaves it to the test to run `coldplug`, which loads modules as udev does, or `modprobe`.
    pub fn without_autoload(mut self) -> Self {
        self.autoload = false;
        self
    }

    /// Adds to the kernel's command line. `fbcon=map:0` gives the console its usual place.
    pub fn kernel_arguments(mut self, arguments: &str) -> Self {
        self.kernel_arguments += &format!(" {arguments}");
        self
    }

    /// Gives the kernel no map for the console, as on a Pi whose owner has not changed it.
    pub fn with_usual_console(mut self) -> Self {
        self.kernel_arguments = self.kernel_arguments.replace(",map:9", "");
        self
    }

    /// Adds to QEMU's command line.
    pub fn qemu_arguments(mut self, arguments: &[&str]) -> Self {
        self.qemu_arguments
            .extend(arguments.iter().map(|&argument| argument.into()));
        self
    }

    /// Makes the guest's idle time pass as on a clock, not in an instant.
    pub fn real_time(mut self) -> Self {
        self.real_time = true;
        self
    }

    /// Boots, and loads the modules that the tree asks for.
    pub fn try_boot(self) -> Result<Pi> {
        let guests = paths::top("build/guests");
        let folder = fs::create_dir_all(&guests).and_then(|()| tempfile::tempdir_in(&guests));
        let folder = folder.map_err(about(&guests))?;
        let tree = self.tree_at_boot.as_ref().unwrap_or(&self.tree);
        fs::write(folder.path().join("pi.dtb"), tree.to_blob()).map_err(about(&guests))?;
        self.contents.pack(&self.kernel, folder.path())?;
        let arguments = self.arguments(folder.path())?;
        let machine = Machine::start(folder, &self.kernel, &arguments)?;
        let wire = |((module, path), seed)| Wired::new(module, seed, &self.tree, path);
        let panels = self.panels.into_iter().zip(1..).map(wire).collect();
        let mut pi = Pi::new(machine, self.kernel, panels)?;
        match load_drivers(&mut pi, self.i2c_switch, self.autoload) {
            Ok(()) => Ok(pi),
            Err(error) => Err(format!(
                "{error}\n{}",
                pi.finish().err().unwrap_or_default()
            )),
        }
    }

    /// [`Setup::try_boot`], for a test.
    #[track_caller]
    pub fn boot(self) -> Pi {
        self.try_boot().or_fail()
    }

    fn arguments(&self, folder: &Path) -> Result<Vec<String>> {
        let events = TRACEPOINTS.join(",").replace('/', ":");
        let soc = self.kernel.soc();
        let mut arguments = vec![
            "-icount".into(),
            format!(
                "shift={},sleep={}",
                soc.icount_shift,
                if self.real_time { "on" } else { "off" }
            ),
            "-append".into(),
            format!("trace_event={events} {}", self.kernel_arguments),
        ];
        if let Some(name) = soc.on_one_core {
            arguments.extend(["-global".into(), format!("{name}.enabled-cpus=1")]);
        }
        let mut bus = "i2c-bus.1";
        if self.i2c_switch {
            let device = format!("pca9548,bus={bus},address={}", board::I2C_SWITCH);
            arguments.extend(["-device".into(), device]);
            bus = "i2c.0";
        }
        // An EEPROM acknowledges whatever it is sent. A protected one answers every read with 0.
        let present = |(address, _): &(u32, _)| !self.absent.contains(address);
        for (address, node) in self.i2c_addresses().filter(present) {
            let mut device = format!("at24c-eeprom,bus={bus},address={address},writable=off");
            // Newer kernels read an MCP230xx's registers, and do not assume their values.
            if let Some(registers) = mcp230xx::registers_at_reset(node) {
                let file = folder.join(format!("eeprom{address}"));
                fs::write(&file, registers).map_err(about(&file))?;
                let file = paths::for_qemu(&file);
                let drive = format!("if=none,id=eeprom{address},format=raw,file={file}");
                arguments.extend(["-drive".into(), drive]);
                device += &format!(",rom-size=512,address-size=1,drive=eeprom{address}");
            } else {
                device += ",rom-size=256";
            }
            arguments.extend(["-device".into(), device]);
        }
        Ok([arguments, self.qemu_arguments.clone()].concat())
    }

    fn i2c_addresses(&self) -> impl Iterator<Item = (u32, &Node)> {
        board::i2c_devices(&self.tree).flat_map(|node| {
            let takes_two = node.strings("compatible").contains(&"sitronix,st7539");
            node.cell("reg")
                .into_iter()
                .flat_map(move |first| first..=first + u32::from(takes_two))
                .map(move |address| (address, node))
        })
    }
}

fn load_drivers(pi: &mut Pi, i2c_switch: bool, autoload: bool) -> Result {
    pi.await_boot()?;
    if i2c_switch {
        // The switch starts open, so drivers that are built in have found nothing yet.
        pi.try_sh("modprobe i2c-bcm2835")?;
        pi.take_log();
        pi.try_sh(&board::switch_command(true))?;
        pi.try_sh("cd /sys/bus/i2c; for d in devices/1-*; do echo ${d#*/} >drivers_probe; done")?;
    }
    if autoload {
        pi.try_sh("coldplug")?;
    }
    Ok(())
}
