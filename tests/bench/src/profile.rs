// SPDX-License-Identifier: GPL-2.0

//! The instructions that the guest's kernel runs, by function.

use std::collections::BTreeMap;
use std::io::read_to_string;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::{env, fs, process};

use monolcd_pi::{paths, Pi, Setup};

use crate::subject::Subject;

/// A function of the kernel.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Function {
    /// Its symbol.
    pub name: String,
    /// The module that has it, or nothing.
    pub module: String,
}

impl Function {
    /// Library routines call nothing, and their work is their caller's.
    fn is_library(&self) -> bool {
        let name = self.name.trim_start_matches("__pi").trim_start_matches('_');
        [
            "memcpy",
            "memmove",
            "memset",
            "memcmp",
            "bcmp",
            "sw_hweight",
        ]
        .iter()
        .any(|prefix| name.starts_with(prefix))
            || (self.module.is_empty() && name.starts_with('R') && name.contains("4core"))
    }

    /// Whether it is part of the subject's driver, or one of DRM's format conversions.
    ///
    /// The loop in which this driver waits is left out, as the peers' `udelay()` is.
    pub fn works_for(&self, subject: &Subject) -> bool {
        let is_wait = ["8Deadline4wait", "8Platform7wait_ns"]
            .iter()
            .any(|wait| self.name.contains(wait));
        (subject.owns(&self.module) && !is_wait) || self.name.starts_with("drm_fb_xrgb8888_to_")
    }
}

/// Instructions by function.
pub type Profile = BTreeMap<Function, u64>;

/// The client of the plugin in `tests/bench/profiler`.
pub struct Profiler {
    socket: PathBuf,
    functions: BTreeMap<u64, Function>,
}

impl Profiler {
    /// Loads the plugin into the Pi that `setup` boots.
    pub fn attach(setup: Setup) -> (Self, Setup) {
        let socket = env::temp_dir().join(format!("monolcd-profiler-{}", process::id()));
        let plugin = paths::top("build/cargo/debug/libmonolcd_profiler.so");
        let [file, listener] = [&plugin, &socket].map(|path| paths::for_qemu(path));
        let option = format!("file={file},socket={listener}");
        let setup = setup.qemu_arguments(&["-plugin", &option]);
        (
            Self {
                socket,
                functions: BTreeMap::new(),
            },
            setup,
        )
    }

    /// Learns the addresses of the functions that are loaded now.
    pub fn read_symbols(&mut self, pi: &mut Pi) {
        for line in pi.sh("cat /proc/kallsyms").lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            // These mark where code or data begins, and would hide the function at that address.
            if words[2].starts_with('$') {
                continue;
            }
            let module = words.get(3).unwrap_or(&"").trim_matches(['[', ']']).into();
            let function = Function {
                name: words[2].into(),
                module,
            };
            self.functions.insert(hexadecimal(words[0]), function);
        }
    }

    /// What has run since the last call. The first call only starts the count.
    pub fn take(&self) -> Profile {
        let counts = UnixStream::connect(&self.socket).and_then(read_to_string);
        let mut profile = Profile::new();
        for line in counts.expect("the profiler does not answer").lines() {
            let numbers: Vec<_> = line.split(' ').map(hexadecimal).collect();
            let at = |address| self.functions.range(..=address).next_back().map(|(_, f)| f);
            let owner = at(numbers[0])
                .filter(|f| !f.is_library())
                .or(at(numbers[1]));
            if let Some(owner) = owner {
                *profile.entry(owner.clone()).or_default() += numbers[2];
            }
        }
        profile
    }
}

impl Drop for Profiler {
    fn drop(&mut self) {
        // It is missing only if QEMU never started.
        _ = fs::remove_file(&self.socket);
    }
}

fn hexadecimal(digits: &str) -> u64 {
    u64::from_str_radix(digits, 16).expect("a hexadecimal number")
}
