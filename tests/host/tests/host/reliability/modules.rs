// SPDX-License-Identifier: GPL-2.0

//! The modules in each of their wirings, with a keeper.

use super::subject::Subject;
use monolcd_core::lcd::{
    bus::{
        AddressBitLink, CharacterLink, ControlByteLink, I2cBus, Link, Parallel, Protocol, SpiLink,
        Width,
    },
    controller::character::{self, CharacterChip, CharacterScreen},
    controller::{aip31068::Aip31068, st7032::St7032},
    controller::{paged, pcd8544, sbn0064g, st7066u::St7066u, st7539, st7565, st7567},
    keeper::{Config, Event, Keeper, Mode},
    pixel::Orientation,
    text::{Geometry, Mosaic, Rom, Terminal, TextLayout},
};
use monolcd_host::{run_for, Board, Harness, Sim, SECOND};
use monolcd_models::{self as models, Bus, Glass, Panel, Pin};

pub const INTERVAL: u64 = 10 * SECOND;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Module {
    Cv12864b,
    G128641,
    Cg12832b,
    Cg12864f(Protocol),
    St7565Spi,
    St7567I2c,
    Nokia5110,
    Cv4082a(Width),
    Cv4082aBackpack,
    Cv4082aDrivenBackpack,
    Cv4082aFramebuffer,
    Aip31068,
    St7032,
}

impl Module {
    pub const ALL: [Self; 15] = [
        Self::Cv12864b,
        Self::G128641,
        Self::Cg12832b,
        Self::Cg12864f(Protocol::I8080),
        Self::Cg12864f(Protocol::M6800),
        Self::St7565Spi,
        Self::St7567I2c,
        Self::Nokia5110,
        Self::Cv4082a(Width::Four),
        Self::Cv4082a(Width::Eight),
        Self::Cv4082aBackpack,
        Self::Cv4082aDrivenBackpack,
        Self::Cv4082aFramebuffer,
        Self::Aip31068,
        Self::St7032,
    ];

    pub fn harness(self, allow_reads: bool) -> Harness {
        let bus = |width| Harness::parallel(Protocol::M6800, width, allow_reads);
        match self {
            Self::Cv12864b => Harness {
                select_level: false,
                ..bus(Width::Eight)
            },
            Self::G128641 => Harness {
                reset: true,
                ..bus(Width::Eight)
            },
            Self::Cg12832b | Self::St7565Spi | Self::Nokia5110 => Harness::SERIAL,
            Self::St7567I2c | Self::Aip31068 | Self::St7032 => Harness {
                reset: false,
                ..Harness::SERIAL
            },
            Self::Cg12864f(protocol) => Harness {
                reset: true,
                ..Harness::parallel(protocol, Width::Eight, allow_reads)
            },
            Self::Cv4082a(width) => bus(width),
            Self::Cv4082aBackpack => Harness::backpack(allow_reads),
            Self::Cv4082aDrivenBackpack => Harness::driven_backpack(allow_reads),
            Self::Cv4082aFramebuffer => bus(Width::Four),
        }
    }

    fn model(self) -> models::Module {
        match self {
            Self::Cv12864b => models::Sbn0064g::cv12864b().into(),
            Self::G128641 => models::Sbn0064g::g128641().into(),
            Self::Cg12832b => models::St7539::cg12832b().into(),
            Self::Cg12864f(Protocol::I8080) => models::St7565::cg12864f(Bus::I8080).into(),
            Self::Cg12864f(Protocol::M6800) => models::St7565::cg12864f(Bus::M6800).into(),
            Self::St7565Spi => models::St7565::generic_spi().into(),
            Self::St7567I2c => models::St7565::gm12864().into(),
            Self::Nokia5110 => models::Pcd8544::nokia5110().into(),
            Self::Aip31068 => models::Aip31068::sized(8, 2).into(),
            Self::St7032 => models::St7032::sized(8, 2).into(),
            Self::Cv4082a(Width::Eight) => models::St7066u {
                data_lines: 8,
                ..models::St7066u::cv4082a()
            }
            .into(),
            _ => models::St7066u::cv4082a().into(),
        }
    }

    fn config(self) -> Config {
        let (power_on_delay_ms, power_off_delay_ms) = match self {
            Self::Cv12864b | Self::G128641 => {
                (sbn0064g::POWER_ON_DELAY_MS, sbn0064g::POWER_OFF_DELAY_MS)
            }
            Self::Cg12832b => (st7539::POWER_ON_DELAY_MS, st7539::POWER_OFF_DELAY_MS),
            Self::Nokia5110 => (pcd8544::POWER_ON_DELAY_MS, pcd8544::POWER_OFF_DELAY_MS),
            Self::Cg12864f(_) | Self::St7565Spi | Self::St7567I2c => {
                (st7565::POWER_ON_DELAY_MS, st7565::POWER_OFF_DELAY_MS)
            }
            Self::Aip31068 => (Aip31068::POWER_ON_DELAY_MS, character::POWER_OFF_DELAY_MS),
            Self::St7032 => (St7032::POWER_ON_DELAY_MS, character::POWER_OFF_DELAY_MS),
            _ => (St7066u::POWER_ON_DELAY_MS, character::POWER_OFF_DELAY_MS),
        };
        Config {
            power_on_delay_ms,
            power_off_delay_ms,
            refresh_interval_ms: 10_000,
        }
    }

    fn screen(self, board: Board) -> Subject {
        let harness = board.harness();
        match self {
            Self::Cv12864b | Self::G128641 => {
                let allow_reads = harness.wiring().allow_reads;
                let config = sbn0064g::Config {
                    allow_reads,
                    ..Default::default()
                };
                let screen = sbn0064g::Sbn0064g::new(board, config, Orientation::default());
                Subject::Graphic(Box::new(screen.unwrap()))
            }
            Self::Cg12832b => {
                let link = AddressBitLink::<Sim>::new(
                    I2cBus::new(board, usize::MAX, harness.weak_ack),
                    0x3e,
                );
                paged(link, st7539::Config::default())
            }
            Self::Cg12864f(_) => {
                let link = Parallel::<Sim>::new(board, harness.wiring(), st7565::TIMING);
                paged(link, st7565::Config::default())
            }
            Self::St7567I2c => {
                let mut st7565 = st7565::Config {
                    regulator_ratio: 5,
                    booster: Some(4),
                    ..Default::default()
                };
                (st7565.panel.com_reversed, st7565.panel.contrast) = (true, Some(30));
                let config = st7567::Config {
                    st7565,
                    has_extension: true,
                };
                let bus = I2cBus::new(board, usize::MAX, false);
                paged(ControlByteLink::<Sim>::new(bus, 0x3f), config)
            }
            Self::Nokia5110 => {
                let (link, config) = (SpiLink::<Sim>::new(board), Default::default());
                let screen = pcd8544::Pcd8544::new(link, config, Orientation::default());
                Subject::Graphic(Box::new(screen.unwrap()))
            }
            Self::St7565Spi => {
                let config = st7565::Config {
                    booster: Some(4),
                    ..Default::default()
                };
                paged(SpiLink::<Sim>::new(board), config)
            }
            Self::Cv4082aDrivenBackpack => self.character_screen(St7066u, board.backpack_link()),
            Self::Aip31068 => self.character_screen(Aip31068, board.serial_link()),
            Self::St7032 => {
                self.character_screen(St7032::new(Default::default()), board.serial_link())
            }
            _ => self.character_screen(St7066u, board.gpio_link()),
        }
    }

    fn character_screen(
        self,
        chip: impl CharacterChip + 'static,
        link: impl CharacterLink + 'static,
    ) -> Subject {
        let geometry = Geometry::new(TextLayout::default()).unwrap();
        if self == Self::Cv4082aFramebuffer {
            let content = Mosaic::new(geometry, Rom::default(), Orientation::default()).unwrap();
            let screen = CharacterScreen::new(chip, link, None, geometry, content);
            return Subject::Graphic(Box::new(screen.unwrap()));
        }
        let rom = match self {
            Self::St7032 => Rom::St7032,
            _ => Rom::default(),
        };
        let content = Terminal::new(geometry, rom, false).unwrap();
        let screen = CharacterScreen::new(chip, link, None, geometry, content);
        Subject::Text(Box::new(screen.unwrap()))
    }

    /// What the glass shows for each of the first pictures when nothing goes wrong.
    pub fn pictures(self) -> [Glass; 3] {
        let mut bench = Bench::lit(self, false);
        let pictures = [0, 1, 2].map(|number| {
            bench.show(number);
            bench.glass()
        });
        bench.board.panel().assert_clean();
        assert!(pictures[0] != pictures[1] && pictures[1] != pictures[2]);
        pictures
    }
}

fn paged(link: impl Link + 'static, chip: impl paged::PagedChip + 'static) -> Subject {
    let screen = paged::Paged::<Sim, _, _>::new(link, chip, Orientation::default());
    Subject::Graphic(Box::new(screen.unwrap()))
}

pub struct Bench {
    pub board: Board,
    pub keeper: Keeper<Sim, Subject>,
}

impl Bench {
    /// A module that has not been probed.
    pub fn new(module: Module, harness: Harness, seed: u64) -> Self {
        let board = Board::new(Panel::new(module.model(), seed), harness);
        let keeper = Keeper::new(module.screen(board.clone()), board.clone(), module.config());
        Self { board, keeper }
    }

    /// A module that shows picture 0.
    pub fn lit(module: Module, allow_reads: bool) -> Self {
        Self::new(module, module.harness(allow_reads), 1).light()
    }

    pub fn light(mut self) -> Self {
        self.keeper.probe().unwrap();
        self.keeper.set_mode(Mode::Awake);
        assert_eq!(self.show(0), None);
        self
    }

    pub fn show(&mut self, picture: u64) -> Option<Event> {
        self.keeper.screen_mut().paint(picture);
        self.keeper.run().event
    }

    pub fn enter(&mut self, mode: Mode) -> Option<Event> {
        self.keeper.set_mode(mode);
        self.keeper.run().event
    }

    pub fn run_for(&mut self, ns: u64) -> Vec<Event> {
        run_for(&mut self.keeper, ns)
    }

    pub fn glass(&self) -> Glass {
        self.board.panel().glass()
    }

    pub fn is_backlit(&self) -> bool {
        self.board.panel().level(Pin::Backlight) == Some(true)
    }

    pub fn is_dark(&self) -> bool {
        !self.is_backlit() && !self.board.panel().is_on()
    }

    pub fn operations(&self) -> u64 {
        self.board.traffic().operations
    }
}

/// Runs `test` for each module, and names the one that fails.
pub fn each_module(mut test: impl FnMut(Module)) {
    for module in Module::ALL {
        println!("{module:?}");
        test(module);
    }
}
