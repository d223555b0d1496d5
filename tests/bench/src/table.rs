// SPDX-License-Identifier: GPL-2.0

//! The figures as reStructuredText, which also reads well in a terminal.

use std::fmt::Write;
use std::time::Duration;

use monolcd_bench::motion::Motion;
use monolcd_bench::subject::{Kind, Subject};

use crate::measure::{Results, Row};

const CELLS: f64 = 16.0;

/// This driver's rows, each followed by its peers'.
pub fn comparison(title: &str, ours: &[Results], peers: &[Results]) -> String {
    let head = [
        "Update", "Driver", "Bytes", "/floor", "/peer", "Bus ms", "/peer",
    ];
    let head = head
        .into_iter()
        .chain(["Driver CPU", "/peer", "Kernel CPU", "/peer"]);
    let mut lines = vec![head.map(String::from).collect::<Vec<_>>()];
    for (index, peer) in peers[0].rows.iter().enumerate() {
        for (place, results) in ours.iter().chain(peers).enumerate() {
            let (row, subject) = (&results.rows[index], results.subject);
            let ratio = |of: fn(&Row) -> f64| match subject.is_ours() {
                true => quotient(of(row), of(peer)),
                false => String::new(),
            };
            let name = match ours.len() > 1 && subject.is_ours() {
                true => format!("{} {}", subject.driver, subject.panel),
                false => subject.driver.into(),
            };
            lines.push(vec![
                if place == 0 {
                    row.workload.into()
                } else {
                    "..".into()
                },
                name,
                format!("{:.0}", row.bytes),
                quotient(row.bytes, ours[0].rows[index].floor),
                ratio(|row| row.bytes),
                format!("{:.2}", row.bus_ns / 1e6),
                ratio(|row| row.bus_ns),
                format!("{:.1}", row.driver / 1e3),
                ratio(|row| row.driver),
                format!("{:.0}", row.kernel / 1e3),
                ratio(|row| row.kernel),
            ]);
        }
    }
    let mut text = section(title, &lines);
    if ours[0].subject.kind == Kind::Text && ours[0].subject.on_i2c {
        let [own, peer] = [ours, peers].map(|results| results[0].rows[0].bytes / CELLS);
        _ = writeln!(
            text,
            "A new screen takes {own:.1} I2C bytes a character, and {peer:.1} with the peer.\n"
        );
    }
    text
}

/// What a program that animates feels with each subject.
pub fn motion(title: &str, all: &[(Subject, Motion)]) -> String {
    let head = [
        "Driver",
        "Panel",
        "mmap ms",
        "mmap fps",
        "30 vsyncs ms",
        "32 DIRTYFB ms",
        "Console ms",
        "Beside it ms",
        "Core %",
        "Wake-ups",
    ];
    let mut lines = vec![head.map(String::from).to_vec()];
    let ms = |time: Duration| format!("{:.1}", time.as_secs_f64() * 1e3);
    for (subject, motion) in all {
        lines.push(vec![
            subject.driver.into(),
            subject.panel.into(),
            ms(motion.mmap_delay),
            motion.mmap_frames_per_second.to_string(),
            motion.thirty_vsyncs.map_or("none".into(), ms),
            motion.idle_dirtyfbs.map_or("none".into(), ms),
            ms(motion.console_alone),
            ms(motion.console_beside_panning),
            format!("{:.0}", motion.full_motion_percent),
            motion.idle_wakeups.to_string(),
        ]);
    }
    section(title, &lines)
}

/// What each subject's panel holds of the heap.
pub fn memory(all: &[Results]) -> String {
    let mut lines = vec![["Driver", "Panel", "Driver KiB", "Kernel KiB"]
        .map(String::from)
        .to_vec()];
    for Results {
        subject, memory, ..
    } in all
    {
        let own = memory
            .iter()
            .filter(|(site, _)| monolcd_bench::memory::is_drivers(site, subject));
        let kib = [
            own.map(|(_, bytes)| bytes).sum::<u64>(),
            memory.values().sum(),
        ];
        let [own, all] = kib.map(|bytes| format!("{:.1}", bytes as f64 / 1024.0));
        lines.push(vec![subject.driver.into(), subject.panel.into(), own, all]);
    }
    section("Memory", &lines)
}

/// Where a subject's instructions and memory go.
pub fn profiles(results: &Results) -> String {
    let mut text = String::new();
    for row in &results.rows {
        _ = writeln!(text, "{}: instructions an update", row.workload);
        for (instructions, function) in row.functions.iter().take(30) {
            _ = writeln!(text, "{instructions:10.0} {function}");
        }
    }
    _ = writeln!(text, "bytes of memory");
    for (site, bytes) in &results.memory {
        _ = writeln!(text, "{bytes:10} {site}");
    }
    text
}

fn quotient(figure: f64, base: f64) -> String {
    match base > 0.0 {
        true => format!("{:.2}", figure / base),
        false => String::new(),
    }
}

/// A table under a title. Its first two columns are words, and the rest figures.
fn section(title: &str, lines: &[Vec<String>]) -> String {
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].len())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    let rule: Vec<_> = widths.iter().map(|&width| "=".repeat(width)).collect();
    let mut text = format!("{title}\n{}\n\n", "-".repeat(title.len()));
    for line in [&rule, &lines[0], &rule]
        .into_iter()
        .chain(&lines[1..])
        .chain([&rule])
    {
        let cell = |(column, (cell, &width))| match column {
            0 | 1 => format!("{cell:width$}"),
            _ => format!("{cell:>width$}"),
        };
        let cells: Vec<_> = line.iter().zip(&widths).enumerate().map(cell).collect();
        _ = writeln!(text, "{}", cells.join(" ").trim_end());
    }
    text + "\n"
}
