// SPDX-License-Identifier: GPL-2.0

//! Programs that hold a panel's nodes open, mapped and busy while it is taken away.

use crate::bench::Bench;
use monolcd_pi::{
    drm::{Buffer, Card, Layout},
    syscall::{Fd, Mapping, O_RDWR},
    Errno, Framebuffer, Pi,
};

/// Defines `nap`, which sleeps without the cost of a new process.
pub const NAP: &str = "[ -p /tmp/nap ] || mkfifo /tmp/nap; nap() { read -t $1 <>/tmp/nap || :; }";

/// A plain framebuffer of the card's size.
pub fn plain_buffer(pi: &mut Pi, card: &Card) -> Buffer {
    card.buffer(pi, Layout::plain(card.size)).unwrap()
}

/// Closes the card, whose file its mappings would keep open.
pub fn leave(pi: &mut Pi, card: Card, buffer: Buffer) {
    pi.unmap(buffer.mapping);
    pi.close(card.file);
}

pub enum Users {
    Picture {
        fb: Framebuffer,
        mapping: Mapping,
        card: Box<Card>,
        buffer: Buffer,
    },
    Text(Fd),
}

impl Users {
    pub fn of(bench: &mut Bench, panel: usize) -> Self {
        let node = bench.node(panel);
        let card = (!bench.is_text(panel)).then(|| bench.pi.card(panel));
        Self::open(&mut bench.pi, &node, card.as_deref())
    }

    /// Opens and maps everything, and starts a writer that goes on until it gets an error.
    pub fn open(pi: &mut Pi, node: &str, card: Option<&str>) -> Self {
        let users = match card {
            Some(card) => {
                let fb = Framebuffer::open(pi, node).unwrap();
                let card = Card::open(pi, card).unwrap();
                let (mapping, buffer) = (fb.map(pi).unwrap(), plain_buffer(pi, &card));
                pi.store(buffer.mapping, 0, &[0xff; 256]).unwrap();
                card.show(pi, buffer, (0, 0)).unwrap();
                Self::Picture {
                    fb,
                    mapping,
                    card: Box::new(card),
                    buffer,
                }
            }
            None => Self::Text(pi.open(node, O_RDWR).unwrap()),
        };
        // Opening the node by its name would create a file once the node has gone.
        pi.sh(&format!(
            "{NAP}; exec 3>{node}; : >/tmp/writing
            (while echo $RANDOM$RANDOM >/proc/self/fd/3; do nap 0.02; done
            exec 3>&-; rm /tmp/writing) 2>/dev/null &
            nap 0.05; [ -e /tmp/writing ]"
        ));
        if let Self::Picture { mapping, .. } = &users {
            // This leaves deferred work pending.
            pi.store(*mapping, 0, &[0xff; 64]).unwrap();
        }
        users
    }

    /// The device has gone: every call must fail, and a mapping may fault but do no more.
    pub fn expect_errors(self, pi: &mut Pi) {
        match &self {
            Self::Picture {
                fb,
                mapping,
                card,
                buffer,
            } => {
                assert_eq!(pi.write_at(fb.file, 0, &[0; 4]), Err(Errno::ENODEV));
                assert_eq!(card.dirty(pi, *buffer, &[]), Err(Errno::ENODEV));
                assert_eq!(card.flip(pi, *buffer), Err(Errno::ENODEV));
                for mapping in [*mapping, buffer.mapping] {
                    let _ = pi.store(mapping, 0, &vec![0x55; mapping.len]);
                }
                // Long enough for deferred work to run.
                pi.sleep_ms(100);
            }
            Self::Text(file) => {
                assert_eq!(pi.write(*file, b"late"), Err(Errno::ENODEV));
                assert_eq!(pi.read(*file, 64), Err(Errno::ENODEV));
            }
        }
        self.close(pi);
    }

    fn close(self, pi: &mut Pi) {
        assert!(
            pi.eventually(|pi| pi.try_get("/tmp/writing").is_err()),
            "the writer got no error"
        );
        match self {
            Self::Picture {
                fb,
                mapping,
                card,
                buffer,
            } => {
                pi.close(fb.file);
                pi.unmap(mapping);
                leave(pi, *card, buffer);
            }
            Self::Text(file) => pi.close(file),
        }
    }
}
