// SPDX-License-Identifier: GPL-2.0

//! Where things are, as seen from inside `scripts/toolchain`.

use std::path::{Path, PathBuf};

/// A path below the top of the checkout.
pub fn top(path: impl AsRef<Path>) -> PathBuf {
    let this_crate = Path::new(env!("CARGO_MANIFEST_DIR"));
    this_crate
        .ancestors()
        .nth(3)
        .expect("tests/emulator/pi")
        .join(path)
}

/// A path as the value in one of QEMU's options, where a single comma would end it.
pub fn for_qemu(path: &Path) -> String {
    path.display().to_string().replace(',', ",,")
}

/// A path below the cache of kernels and sources.
pub fn cache(path: impl AsRef<Path>) -> PathBuf {
    Path::new("/cache").join(path)
}
