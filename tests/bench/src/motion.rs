// SPDX-License-Identifier: GPL-2.0

//! What a program that animates feels: delay, frame rate, and the cost to the rest of the system.

use std::time::Duration;

use monolcd_models::Glass;
use monolcd_pi::drm::{Card, Layout};
use monolcd_pi::picture::noise;
use monolcd_pi::syscall::{O_NOCTTY, O_WRONLY};
use monolcd_pi::{Event, Framebuffer, Pi, Setup};

use crate::{subject::Subject, Session};

const SECOND_NS: u64 = 1_000_000_000;
const MS_NS: u64 = 1_000_000;
/// Longer than any pause inside an update, and shorter than any between two.
const GAP_NS: u64 = 2 * MS_NS;
const TRACE: &str = "/sys/kernel/tracing/instances/wakeups";

/// The figures of one subject, all on the guest's clock.
#[derive(Debug)]
pub struct Motion {
    /// The longest time from a store into the mapped framebuffer to the first byte on the bus.
    pub mmap_delay: Duration,
    /// The updates on the bus in a second in which 60 small changes are stored into the mapping.
    pub mmap_frames_per_second: usize,
    /// 30 calls of `FBIO_WAITFORVSYNC`, if the driver has it.
    pub thirty_vsyncs: Option<Duration>,
    /// 32 calls of `DIRTYFB` that change nothing, if it is a DRM driver.
    pub idle_dirtyfbs: Option<Duration>,
    /// How often a timer or worker of the driver, DRM or fbdev runs in the idle minute after those.
    pub idle_wakeups: u64,
    /// The background refreshes in that minute, at the default interval.
    pub idle_refreshes: u64,
    /// The share of one core that is busy while two noise frames are written in turn at 60 Hz.
    pub full_motion_percent: f64,
    /// 100 lines on the console of another screen, with the panel idle.
    pub console_alone: Duration,
    /// The same while a program draws on the panel and pans it, about 60 times a second.
    pub console_beside_panning: Duration,
}

impl Motion {
    /// Boots `pi` with a graphic subject, and measures it.
    pub fn measure(subject: Subject, pi: Setup) -> Self {
        let setup = subject.setup(pi).module("vkms");
        let mut session = Session::start(subject, setup, subject.breaks);
        let mmap_delay = session.mmap_delay();
        let mmap_frames_per_second = session.mmap_frames_per_second();
        // Tracing the bus takes CPU time.
        session.fall_quiet();
        let full_motion_percent = session.full_motion_percent();
        let thirty_vsyncs = session.thirty_vsyncs();
        let idle_dirtyfbs = session.idle_dirtyfbs();
        let (idle_wakeups, idle_refreshes) = session.idle_minute();
        let [console_alone, console_beside_panning] = session.console_lines();
        Self {
            mmap_delay,
            mmap_frames_per_second,
            thirty_vsyncs,
            idle_dirtyfbs,
            idle_wakeups,
            idle_refreshes,
            full_motion_percent,
            console_alone,
            console_beside_panning,
        }
    }
}

/// Calls `draw` with the frame's number, 60 times a second.
fn at_60_hz(pi: &mut Pi, frames: u64, mut draw: impl FnMut(&mut Pi, u64)) {
    let start = pi.now_ns();
    for frame in 0..frames {
        draw(pi, frame);
        let next = start + (frame + 1) * SECOND_NS / 60;
        pi.sleep_ms(next.saturating_sub(pi.now_ns()) / MS_NS);
    }
}

/// Eight pixels that show `number` in binary.
fn counter(fb: Framebuffer, number: u64) -> Vec<u8> {
    let bits = Glass::from_fn(8, 1, |x, _| (number >> x) & 1 == 1);
    fb.format.encode(&bits, fb.format.bits())
}

impl Session {
    fn mmap_delay(&mut self) -> Duration {
        let fb = self.framebuffer();
        let mapping = fb.map(&mut self.pi).expect("mmap");
        let trial = |number| {
            // Each store meets the kernel's tick at another moment.
            self.pi.sleep_ms(number);
            let stored = self.pi.now_ns();
            let events = self.pi.record(|pi| {
                pi.store(mapping, 0, &counter(fb, number)).expect("a store");
                pi.sleep_ms(200);
            });
            events.first().expect("the store was not sent").ns - stored
        };
        let longest = (1..=8).map(trial).max().unwrap_or_default();
        self.pi.unmap(mapping);
        Duration::from_nanos(longest)
    }

    fn mmap_frames_per_second(&mut self) -> usize {
        let fb = self.framebuffer();
        let mapping = fb.map(&mut self.pi).expect("mmap");
        let events = self.pi.record(|pi| {
            at_60_hz(pi, 60, |pi, frame| {
                pi.store(mapping, 0, &counter(fb, 100 + frame))
                    .expect("a store");
            });
            pi.sleep_ms(200);
        });
        self.pi.unmap(mapping);
        let is_gap = |pair: &&[Event]| pair[1].ns - pair[0].ns > GAP_NS;
        events.windows(2).filter(is_gap).count() + usize::from(!events.is_empty())
    }

    fn thirty_vsyncs(&mut self) -> Option<Duration> {
        let (fb, pi) = (self.framebuffer(), &mut self.pi);
        fb.wait_for_vsync(pi).ok()?;
        let start = pi.now_ns();
        (0..30).try_for_each(|_| fb.wait_for_vsync(pi)).ok()?;
        Some(Duration::from_nanos(pi.now_ns() - start))
    }

    fn idle_dirtyfbs(&mut self) -> Option<Duration> {
        let pi = &mut self.pi;
        let card = Card::open(pi, "/dev/dri/card0").ok()?;
        let layout = Layout::plain(card.size);
        let buffer = card.buffer(pi, layout).expect("a buffer");
        card.show(pi, buffer, (0, 0)).expect("its own mode");
        // This starts the timer of the vertical blank, which must not run on into the idle minute.
        card.flip(pi, buffer).expect("a flip");
        let dirty = |_| {
            card.dirty(pi, buffer, &[]).expect("DIRTYFB");
            pi.last_call_ns()
        };
        let ns = (0..32).map(dirty).sum();
        pi.unmap(buffer.mapping);
        pi.close(card.file);
        pi.sleep_ms(200);
        Some(Duration::from_nanos(ns))
    }

    fn full_motion_percent(&mut self) -> f64 {
        let (fb, pi) = (self.framebuffer(), &mut self.pi);
        let cores: f64 = pi.sh("nproc").parse().expect("a count");
        let seconds = |pi: &mut Pi| {
            let text = pi.text("/proc/uptime");
            let (_, idle) = text.split_once(' ').expect("two times");
            let idle: f64 = idle.parse().expect("seconds");
            (pi.now_ns() as f64 / 1e9, idle)
        };
        let frames = [1, 2].map(|seed| fb.encode(&noise(fb.size, seed)));
        let mut busy_cores = |path| {
            let file = pi.open(path, O_WRONLY).expect(path);
            let before = seconds(pi);
            at_60_hz(pi, 120, |pi, frame| {
                // In strict turns, a driver that takes every other frame would see no change.
                let which = (frame + frame / 7) as usize % 2;
                pi.write_at(file, 0, &frames[which]).expect("the write");
            });
            let after = seconds(pi);
            pi.close(file);
            pi.sleep_ms(200);
            cores - (after.1 - before.1) / (after.0 - before.0)
        };
        // The emulator's agent takes some time to fetch each frame from the host.
        100.0 * (busy_cores("/dev/fb0") - busy_cores("/dev/null"))
    }

    fn idle_minute(&mut self) -> (u64, u64) {
        let refreshes = self.with_refresh(|pi| {
            pi.sh(&format!(
                "mkdir {TRACE} && cd {TRACE} &&
                echo timer:hrtimer_expire_entry workqueue:workqueue_execute_start >set_event &&
                sleep 60 && echo 0 >tracing_on"
            ));
        });
        let count = self.pi.sh(&format!(
            "grep -cE 'function.*(monolcd|drm_|fb_)' {TRACE}/trace; rmdir {TRACE}"
        ));
        (count.parse().expect("a count"), refreshes)
    }

    fn console_lines(&mut self) -> [Duration; 2] {
        let (fb, pi) = (self.framebuffer(), &mut self.pi);
        pi.sh("modprobe vkms");
        fb.move_console(pi, 1, 1).expect("con2fbmap");
        let tty = pi.open("/dev/tty1", O_WRONLY | O_NOCTTY).expect("tty1");
        let print = |pi: &mut Pi| {
            pi.write(tty, b"\x1bc").expect("the reset");
            let line = |number| {
                pi.sleep_ms(3);
                let text = format!("line {number}\n");
                pi.write(tty, text.as_bytes()).expect("a line");
                pi.last_call_ns()
            };
            Duration::from_nanos((0..100).map(line).sum())
        };
        let idle = print(pi);
        for seed in [1, 2] {
            pi.put(&format!("/tmp/{seed}"), fb.encode(&noise(fb.size, seed)));
        }
        pi.sh(": >/tmp/pan; while [ -e /tmp/pan ]; do for frame in 1 2; do
                cat /tmp/$frame >/dev/fb0; echo 0,0 >/sys/class/graphics/fb0/pan; usleep 15000
            done; done 2>/dev/null &");
        let busy = print(pi);
        pi.sh("rm /tmp/pan; sleep 0.3");
        [idle, busy]
    }
}
