// SPDX-License-Identifier: GPL-2.0

//! All the figures of one subject.

use std::collections::BTreeMap;

use monolcd_bench::profile::{Profile, Profiler};
use monolcd_bench::subject::{Kind, Subject};
use monolcd_bench::workload::{self, Step, Workload};
use monolcd_bench::{floor, memory, worker, Session};
use monolcd_pi::{Kernel, Setup};

const SYNTHETIC_STEPS: usize = 4;
const IDLE_STEPS: usize = 20;

/// Means over the updates of a workload.
#[derive(Default)]
pub struct Row {
    pub workload: &'static str,
    pub bytes: f64,
    pub floor: f64,
    pub bus_ns: f64,
    /// Instructions of the whole kernel.
    pub kernel: f64,
    /// Instructions by function.
    pub functions: Vec<(f64, String)>,
    /// Instructions of the driver itself.
    pub driver: f64,
}

pub struct Results {
    pub subject: Subject,
    pub rows: Vec<Row>,
    /// Bytes of the heap, by who allocated them.
    pub memory: BTreeMap<String, u64>,
}

impl Results {
    /// Tracing costs instructions, so the traffic and the CPU are measured on a boot each.
    pub fn measure(subject: Subject, kernel: &Kernel) -> Self {
        let setup = || {
            let pi = Setup::on(kernel.clone());
            subject.setup(pi.kernel_arguments("fbcon=font:VGA8x8"))
        };
        let mut workloads = workload::synthetic(subject.kind, SYNTHETIC_STEPS);
        let mut session = Session::start(subject, setup(), subject.breaks);
        let log = session.pi.sh("dmesg | cut -d ']' -f 2- | cut -c 2-");
        workloads.extend(workload::varied(subject.kind, &log));
        let mut rows: Vec<_> = workloads
            .iter()
            .map(|w| traffic(&mut session, subject, w))
            .collect();
        drop(session);

        let (mut profiler, profiled) = Profiler::attach(setup());
        let mut session = Session::start(subject, profiled, subject.breaks);
        let device = match subject.kind {
            Kind::Graphic(_) => session.pi.sh("realpath /sys/class/graphics/fb0/device"),
            Kind::Text => session.pi.device(0),
        };
        profiler.read_symbols(&mut session.pi);
        let times_workers = subject.kind != Kind::Text && !subject.on_i2c;
        if times_workers {
            worker::watch(&mut session.pi);
        }
        session.fall_quiet();
        let mut spans = Vec::new();
        profiler.take();
        (0..IDLE_STEPS).for_each(|_| _ = session.run(&Step::Wait));
        let idle = total(&profiler.take()) / IDLE_STEPS as f64;
        for (row, workload) in rows.iter_mut().zip(&workloads) {
            session.run(&workload.start);
            profiler.take();
            let start = session.pi.now_ns();
            let write_ns: u64 = workload.steps.iter().map(|step| session.run(step)).sum();
            spans.push(start..session.pi.now_ns());
            let count = workload.steps.len() as f64;
            row.add_cpu(subject, profiler.take(), count);
            row.kernel -= idle;
            // What fbcon does during a write to the console is the same for every driver.
            let is_console = times_workers && !matches!(workload.start, Step::Picture(_));
            if !subject.on_i2c {
                row.bus_ns = if is_console {
                    0.0
                } else {
                    write_ns as f64 / count
                };
            }
        }
        if times_workers {
            let times = worker::busy_ns(&mut session.pi, &spans);
            for ((row, workload), ns) in rows.iter_mut().zip(&workloads).zip(times) {
                row.bus_ns += ns as f64 / workload.steps.len() as f64;
            }
        }
        drop(session);

        let mut pi = Session::start(subject, setup(), subject.breaks).into_idle_pi();
        let memory = memory::held_by_panel(&mut pi, &device);
        pi.take_log();
        Self {
            subject,
            rows,
            memory,
        }
    }
}

fn traffic(session: &mut Session, subject: Subject, workload: &Workload) -> Row {
    session.measure(&workload.start);
    let mut row = Row {
        workload: workload.name,
        ..Row::default()
    };
    let (count, mut pictures) = (workload.steps.len() as f64, vec![session.pi.glass(0)]);
    for step in &workload.steps {
        let cost = session.measure(step);
        row.bytes += cost.bytes as f64 / count;
        row.bus_ns += cost.ns as f64 / count;
        pictures.push(session.pi.glass(0));
        if let (Step::Picture(picture), true) = (step, subject.is_ours()) {
            session.pi.assert_glass(0, picture);
        }
    }
    row.floor = floor(subject.kind, &pictures) as f64 / count;
    row
}

impl Row {
    fn add_cpu(&mut self, subject: Subject, profile: Profile, count: f64) {
        self.kernel = total(&profile) / count;
        for (function, instructions) in profile {
            let mean = instructions as f64 / count;
            if function.works_for(&subject) {
                self.driver += mean;
            }
            self.functions
                .push((mean, format!("{} {}", function.name, function.module)));
        }
        self.functions.sort_by(|a, b| b.0.total_cmp(&a.0));
    }
}

fn total(profile: &Profile) -> f64 {
    profile.values().sum::<u64>() as f64
}
