// SPDX-License-Identifier: GPL-2.0

//! `make bench`: prints every figure, and leaves profiles in `build/bench`.
//!
//! An argument, such as `128x32`, leaves out the tables whose titles lack it.

mod measure;
mod table;

use std::{env, fs};

use measure::Results;
use monolcd_bench::{motion::Motion, subject::*};
use monolcd_pi::{paths, Kernel, Setup};

/// Each group's title, this driver's subjects, and their peers. Ratios are to the first peer.
const GROUPS: [(&str, &[Subject], &[Subject]); 5] = [
    ("128x32 on I2C", &[ST7539], &[SSD130X]),
    ("128x64 on I2C", &[ST7567], &[ST7571]),
    ("128x64 on GPIOs", &[SBN0064G, AIP31565], &[AGM1264K]),
    ("8x2 characters on GPIOs", &[ST7066U], &[HD44780]),
    (
        "8x2 characters on an I2C backpack",
        &[BACKPACK],
        &[HD44780_BACKPACK],
    ),
];

const MOTION_TITLE: &str = "Motion, on Debian's 6.12";
const IN_MOTION: [Subject; 4] = [ST7539, SSD130X, SBN0064G, AGM1264K];

fn main() -> std::io::Result<()> {
    let wanted = env::args().nth(1).unwrap_or_default();
    let folder = paths::top("build/bench");
    fs::create_dir_all(&folder)?;
    let measure = |subjects: &[Subject], kernel: &Kernel| -> std::io::Result<Vec<Results>> {
        let one = |&subject: &Subject| {
            eprintln!("measuring {} on {}", subject.driver, subject.panel);
            let results = Results::measure(subject, kernel);
            let name = format!("{}-{}.txt", subject.driver, subject.panel.to_lowercase());
            fs::write(folder.join(name), table::profiles(&results)).map(|()| results)
        };
        subjects.iter().map(one).collect()
    };
    let mut all = Vec::new();
    let mut text = String::new();
    let mut add = |table: String| {
        print!("{table}");
        text += &table;
    };
    for (title, ours, peers) in GROUPS.into_iter().filter(|group| group.0.contains(&wanted)) {
        // Linux 6.12 does not have the kernel's ST7567 driver.
        let kernel = Kernel::from_environment(match peers[0].driver {
            "st7571" => "debian-7.3",
            _ => "debian-6.12",
        });
        let (ours, peers) = (measure(ours, &kernel)?, measure(peers, &kernel)?);
        add(table::comparison(title, &ours, &peers));
        all.extend(ours.into_iter().chain(peers));
    }
    if !all.is_empty() {
        add(table::memory(&all));
    }
    if MOTION_TITLE.contains(&wanted) {
        let measure = |subject: Subject| {
            eprintln!("moving {} on {}", subject.driver, subject.panel);
            let pi = Setup::on(Kernel::named("debian-6.12"));
            (subject, Motion::measure(subject, pi))
        };
        add(table::motion(MOTION_TITLE, &IN_MOTION.map(measure)));
    }
    eprintln!(
        "These tables, and each driver's profile, are in {}",
        folder.display()
    );
    fs::write(folder.join("tables.rst"), text)
}
