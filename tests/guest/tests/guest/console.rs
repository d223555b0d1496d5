// SPDX-License-Identifier: GPL-2.0

//! The kernel's console on the glass.

use monolcd_models::Glass;
use monolcd_pi::picture::noise;
use monolcd_pi::syscall::{O_NOCTTY, O_RDWR};
use monolcd_pi::{with_uapi, Arrays, Pi, Setup};

use crate::fleet::{self, each};

const GLYPHS: usize = 256;
/// The bytes that the ioctl gives each glyph: a row each, with the leftmost dot highest.
const GLYPH_BYTES: usize = 32;

#[test]
fn on_the_shipped_modules() {
    // The console takes the first framebuffer by itself, as it does with no HDMI.
    let mut pi = fleet::shipped("").kernel_arguments("fbcon=map:0").boot();
    let first = (0..4).find(|&panel| pi.fb(panel) == "/dev/fb0").unwrap();
    let mut console = Console::at(&mut pi, first, 1);
    console.expect("\x1bcby itself", &["by itself"]);
    check(&mut pi);
}

#[test]
fn on_the_other_buses() {
    each(&mut fleet::relatives().boot(), |pi, panel| {
        Console::take(pi, panel).scrolling()
    });
}

#[test]
fn on_turned_modules_at_16_bits() {
    check(&mut fleet::shipped("rotate=90,bpp=16").boot());
}

#[test]
fn with_a_font_that_does_not_fit_and_where_it_is_not_wanted() {
    let lines = [
        "cv12864b",
        "cg12832b,height=4",
        "g128641,width=5",
        "cv4082a,fb,display_width=16,display_height=1",
        "cg12832b,addr=0x38,console=off",
    ];
    let mut pi = fleet::fit(Setup::new(), &lines).boot();
    let unwanted = pi.framebuffer(4);
    let picture = noise(unwanted.size, 1);
    unwanted.draw(&mut pi, &picture).unwrap();

    // A console keeps its font, and its rows or columns, on a screen that has room for none.
    let mut console = Console::take(&mut pi, 0);
    console.load_noise_font((8, 32));
    for panel in [1, 2, 3, 4] {
        console.pi.console(0, 2);
        console.pi.console(panel, 2);
        console.pi.sh("chvt 1; chvt 2");
        let lines = "\x1b[?25h\x1b[41m\x1b[2Jone\ntwo\nthree\nfour\x1b[L\x1b[M\x1b[K";
        console.pi.put(&console.tty, lines);
        console.pi.sleep_ms(500);
        if panel == 1 {
            (console.panel, console.size) = (1, (128, 4));
            console.expect("\x1bccut\nunseen", &["cut"]);
        }
    }
    pi.expect_glass(4, &picture);
}

fn check(pi: &mut Pi) {
    each(pi, |pi, panel| {
        let mut console = Console::take(pi, panel);
        console.colours();
        console.scrolling();
        console.load_noise_font((4, 6));
        console.scrolling();
    });
}

struct Console<'a> {
    pi: &'a mut Pi,
    panel: usize,
    tty: String,
    size: (usize, usize),
    cell: (usize, usize),
    glyphs: Vec<u8>,
}

impl<'a> Console<'a> {
    fn take(pi: &'a mut Pi, panel: usize) -> Self {
        let tty = panel as u32 + 2;
        pi.sh(&format!("chvt {tty}"));
        pi.console(panel, tty);
        Self::at(pi, panel, tty)
    }

    fn at(pi: &'a mut Pi, panel: usize, tty: u32) -> Self {
        let (tty, size) = (format!("/dev/tty{tty}"), pi.framebuffer(panel).size);
        let glyphs = vec![0; GLYPHS * GLYPH_BYTES];
        let mut console = Self {
            pi,
            panel,
            tty,
            size,
            cell: (8, 32),
            glyphs,
        };
        console.exchange_font(true);
        console
    }

    fn exchange_font(&mut self, get: bool) {
        let (pi, mut arrays) = (&mut *self.pi, Arrays::default());
        let data = arrays.add(&self.glyphs);
        let file = pi.open(&self.tty, O_RDWR | O_NOCTTY).unwrap();
        self.cell = with_uapi!(pi, uapi => {
            let font = uapi::console_font_op {
                op: if get { uapi::KD_FONT_OP_GET } else { uapi::KD_FONT_OP_SET },
                width: self.cell.0 as u32,
                height: self.cell.1 as u32,
                charcount: GLYPHS as u32,
                data: data as _,
                ..Default::default()
            };
            let font = pi.ioctl_arrays(file, uapi::KDFONTOP, font, &mut arrays).unwrap();
            (font.width as usize, font.height as usize)
        });
        pi.close(file);
        self.glyphs = arrays.get(data, self.glyphs.len());
    }

    /// A font that every kernel can have, whose rows do not line up with the chips' pages.
    fn load_noise_font(&mut self, cell: (usize, usize)) {
        let mut rng = fastrand::Rng::with_seed(1);
        self.glyphs
            .fill_with(|| rng.u8(..) & (0xff << (8 - cell.0)));
        self.glyphs[usize::from(b' ') * GLYPH_BYTES..][..GLYPH_BYTES].fill(0);
        self.cell = cell;
        self.exchange_font(false);
    }

    /// Prints, and then these lines must be on the glass. `!` before a line stands for reverse.
    #[track_caller]
    fn expect(&mut self, output: &str, lines: &[impl AsRef<str>]) {
        self.pi.put(&self.tty, output);
        let (width, height) = self.cell;
        let picture = Glass::from_fn(self.size.0, self.size.1, |x, y| {
            let line = lines.get(y / height).map_or("", AsRef::as_ref);
            let text = line.trim_start_matches('!');
            text.as_bytes().get(x / width).is_some_and(|&code| {
                let row = self.glyphs[usize::from(code) * GLYPH_BYTES + y % height];
                ((row << (x % width)) & 0x80 != 0) != (text != line)
            })
        });
        let turned = self.pi.glass(self.panel).width() != self.size.0;
        let picture = if turned {
            fleet::turned(&picture)
        } else {
            picture
        };
        self.pi.expect_glass(self.panel, &picture);
    }

    fn colours(&mut self) {
        let (columns, rows) = (self.size.0 / self.cell.0, self.size.1 / self.cell.1);
        let (mut output, mut letters) = (String::from("\x1bc"), String::new());
        for (colour, letter) in (31..=37).chain(90..=97).zip('A'..) {
            output += &format!("\x1b[0;{colour}m{letter}");
            letters.push(letter);
        }
        let letters: Vec<_> = letters
            .as_bytes()
            .chunks(columns)
            .map(String::from_utf8_lossy)
            .collect();
        assert!(letters.len() <= rows);
        self.expect(&output, &letters);

        // Reverse video, reverse blue, black on green, and white on blue.
        self.expect("\x1bc\x1b[7mrev\n\x1b[34mblu", &["!rev", "!blu"]);
        self.expect("\x1bc\x1b[30;42mOK\n\x1b[37;44mtop", &["!OK", "top"]);

        // Erased cells have the background of the text around them.
        let whole_row = format!("!{:columns$}", "OK");
        self.expect("\x1bc\x1b[30;42mOK\x1b[K", &[&whole_row]);
        self.expect("\x1bc\x1b[34;7mOK\x1b[0;30;44m\x1b[K", &[&whole_row]);
        self.expect("\x1bc\x1b[37;42mOK\x1b[K", &["OK"]);
    }

    fn scrolling(&mut self) {
        let rows = self.size.1 / self.cell.1;
        let lines: Vec<_> = (0..rows + 2)
            .map(|line| format!("{:03}", line * 37 % 1000))
            .collect();
        self.expect(
            &format!("\x1bc{}", lines[..rows].join("\n")),
            &lines[..rows],
        );
        for top in 1..=2 {
            self.expect(
                &format!("\n{}", lines[top + rows - 1]),
                &lines[top..][..rows],
            );
        }
        // Reverse index, from the top row.
        self.expect(&format!("\x1b[H\x1bM{}", lines[1]), &lines[1..][..rows]);
    }
}
