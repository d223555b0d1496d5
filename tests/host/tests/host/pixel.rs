// SPDX-License-Identifier: GPL-2.0

//! The canvas against a conversion that goes one pixel at a time.

mod naive;

use fastrand::Rng;
use monolcd_core::lcd::pixel::{luma, Canvas, Dither, Format, Frame, Orientation, Rect, Rotation};
use monolcd_host::{Memory, Sim, EVERYTHING};
use naive::Naive;

const FORMATS: [Format; 4] = [Format::Xrgb8888, Format::Rgb565, Format::R8, Format::R1];
const DITHERS: [Dither; 3] = [Dither::Threshold, Dither::Ordered, Dither::Diffusion];
const ROTATIONS: [Rotation; 4] = [
    Rotation::Deg0,
    Rotation::Deg90,
    Rotation::Deg180,
    Rotation::Deg270,
];

fn any_orientation(rng: &mut Rng) -> Orientation {
    Orientation {
        rotation: ROTATIONS[rng.usize(..4)],
        flip_horizontal: rng.bool(),
        flip_vertical: rng.bool(),
    }
}

/// Greys take the fast way and colours the slow one, so pictures have either or both.
fn any_memory(rng: &mut Rng, len: usize) -> Memory {
    let colour_percent = [0, 2, 100][rng.usize(..3)];
    let words = std::iter::repeat_with(|| match rng.u32(..100) < colour_percent {
        true => rng.u32(..),
        false => (rng.u32(..256) * 0x01_0101) | (rng.u32(..) << 24),
    });
    Memory(words.flat_map(u32::to_le_bytes).take(len).collect())
}

fn any_clip(rng: &mut Rng, (width, height): (usize, usize)) -> Rect {
    if rng.u8(..4) == 0 {
        return EVERYTHING;
    }
    let (left, top) = (rng.usize(..width), rng.usize(..height));
    Rect {
        left,
        top,
        right: rng.usize(left..width + 9),
        bottom: rng.usize(top..height + 9),
    }
}

fn packed(format: Format, pitch: usize) -> Frame {
    Frame {
        format,
        pitch,
        offset: 0,
        x: 0,
        y: 0,
    }
}

fn upright(width: usize, height: usize) -> Canvas<Sim> {
    Canvas::new(width, height, Orientation::default()).unwrap()
}

fn dots_on(canvas: &Canvas<Sim>) -> u32 {
    canvas.bytes().iter().map(|byte| byte.count_ones()).sum()
}

#[test]
fn any_series_of_frames_and_clips_equals_a_naive_conversion() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (width, height) = (rng.usize(1..=200), rng.usize(1..=70));
        let orientation = any_orientation(rng);
        let mut canvas = Canvas::<Sim>::new(width, height, orientation).unwrap();
        let mut naive = Naive::new(width, height, orientation);
        let size = canvas.size();

        for _ in 0..5 {
            let (x, y) = (rng.usize(..20), rng.usize(..4));
            let frame = Frame {
                format: FORMATS[rng.usize(..6) % 5 % 4],
                pitch: (x + size.0) * 4 + rng.usize(..9),
                offset: rng.usize(..9),
                x,
                y,
            };
            let memory = any_memory(rng, frame.offset + (y + size.1) * frame.pitch);
            let (clip, dither, invert) =
                (any_clip(rng, size), DITHERS[rng.usize(..4) % 3], rng.bool());
            canvas.set_dither(dither);
            canvas.set_invert(invert);

            canvas.clear_changes();
            let before = canvas.bytes().to_vec();
            canvas.draw(&frame, &memory, clip);
            naive.draw(&frame, &memory.0, clip, dither);
            assert!(canvas.bytes() == naive.pages(invert), "seed {seed}");
            assert_eq!(canvas.is_changed(), before != canvas.bytes(), "seed {seed}");
        }
    }
}

#[test]
fn the_top_left_pixel_lands_where_the_panel_binding_says() {
    // A panel turned 90 degrees counter-clockwise has its top right corner at the top left.
    for (rotation, corner) in ROTATIONS
        .into_iter()
        .zip([(0, 0), (15, 0), (15, 7), (0, 7)])
    {
        let orientation = Orientation {
            rotation,
            ..Orientation::default()
        };
        let mut canvas = Canvas::<Sim>::new(16, 8, orientation).unwrap();
        let mut memory = Memory(vec![0; 128]);
        memory.0[0] = 255;
        canvas.draw(&packed(Format::R8, canvas.size().0), &memory, EVERYTHING);
        assert_eq!(
            (canvas.bytes()[corner.0], dots_on(&canvas)),
            (1 << corner.1, 1)
        );
    }
}

#[test]
fn a_grey_ramp_splits_in_the_middle() {
    assert!((0..=255).all(|grey| u32::from(luma(grey * 0x01_0101)) == grey));
    let ramp = Memory((0..=255).flat_map(|grey| [grey; 4]).collect());
    let mut canvas = upright(256, 1);
    canvas.draw(&packed(Format::Xrgb8888, 1024), &ramp, EVERYTHING);
    assert_eq!(canvas.bytes(), [[0; 128], [1; 128]].concat());
}

#[test]
fn dithering_keeps_the_brightness_and_leaves_black_and_white_clean() {
    for dither in [Dither::Ordered, Dither::Diffusion] {
        for grey in 0..=255 {
            let mut canvas = upright(64, 64);
            canvas.set_dither(dither);
            canvas.draw(&packed(Format::R8, 0), &Memory(vec![grey; 64]), EVERYTHING);
            let shown = dots_on(&canvas) * 255 / 4096;
            let slack = if grey % 255 == 0 { 0 } else { 5 };
            assert!(
                shown.abs_diff(grey.into()) <= slack,
                "{dither:?} shows {grey} as {shown}"
            );
        }
    }
}

#[test]
fn inverting_changes_every_dot_and_no_padding() {
    let mut canvas = upright(4, 11);
    canvas.set_invert(true);
    assert_eq!(canvas.bytes(), [[0xff; 4], [0x07; 4]].concat());
    assert!(canvas.is_changed());
    canvas.clear_changes();
    canvas.set_invert(true);
    assert!(canvas.invert() && !canvas.is_changed());
}

#[test]
fn hostile_frames_and_clips_show_only_what_is_in_the_buffer() {
    let extremes = [
        0,
        1,
        7,
        64,
        4096,
        usize::MAX / 32,
        usize::MAX / 2,
        usize::MAX - 1,
        usize::MAX,
    ];
    let rng = &mut Rng::with_seed(1);
    let black = Memory(vec![0; 4096]);
    for _ in 0..20_000 {
        let (width, height) = (rng.usize(..70), rng.usize(..20));
        let mut canvas = Canvas::<Sim>::new(width, height, any_orientation(rng)).unwrap();
        canvas.set_dither(DITHERS[rng.usize(..3)]);
        let [pitch, offset, x, y, left, top, right, bottom] =
            [(); 8].map(|()| extremes[rng.usize(..9)]);
        let frame = Frame {
            format: FORMATS[rng.usize(..4)],
            pitch,
            offset,
            x,
            y,
        };
        canvas.draw(
            &frame,
            &black,
            Rect {
                left,
                top,
                right,
                bottom,
            },
        );
        canvas.draw(&frame, &black, EVERYTHING);
        assert_eq!(dots_on(&canvas), 0);
    }
}

#[test]
fn rows_beyond_the_buffer_are_black() {
    for format in FORMATS {
        let mut canvas = upright(8, 8);
        canvas.draw(&packed(format, 32), &Memory(vec![0xff; 8 * 32]), EVERYTHING);
        canvas.draw(&packed(format, 32), &Memory(vec![0xff; 3 * 32]), EVERYTHING);
        assert_eq!(canvas.bytes(), [0x07; 8], "{format:?}");
    }
}

#[test]
fn a_back_buffer_keeps_the_settings_and_hands_over_only_changes() {
    let rng = &mut Rng::with_seed(9);
    let orientation = any_orientation(rng);
    let [mut direct, mut front] = [(); 2].map(|()| {
        let mut canvas = Canvas::<Sim>::new(40, 20, orientation).unwrap();
        canvas.set_invert(true);
        canvas.set_dither(Dither::Ordered);
        canvas.clear_changes();
        canvas
    });
    let mut back = front.back_buffer().unwrap();
    assert_eq!(back.bytes(), direct.bytes());
    front.copy_changes(&mut back);
    assert!(!front.is_changed());

    let frame = Frame {
        format: Format::Xrgb8888,
        pitch: 160,
        offset: 0,
        x: 0,
        y: 0,
    };
    let memory = any_memory(rng, 160 * 40);
    direct.draw(&frame, &memory, EVERYTHING);
    back.draw(&frame, &memory, EVERYTHING);
    assert_ne!(front.bytes(), direct.bytes());
    front.copy_changes(&mut back);
    assert_eq!(front.bytes(), direct.bytes());
    assert!(front.is_changed() && !back.is_changed());
}

#[test]
fn a_canvas_tells_its_settings() {
    let rng = &mut Rng::with_seed(10);
    for (dither, invert) in DITHERS
        .into_iter()
        .flat_map(|dither| [(dither, false), (dither, true)])
    {
        let orientation = any_orientation(rng);
        let mut canvas = Canvas::<Sim>::new(40, 20, orientation).unwrap();
        canvas.set_dither(dither);
        canvas.set_invert(invert);
        let told = (canvas.orientation(), canvas.dither(), canvas.invert());
        assert_eq!(told, (orientation, dither, invert));
    }
}
