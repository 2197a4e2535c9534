//! Plays GIFs and APNGs as a viewer would.

use std::io::Cursor;

use crate::support::Picture;

pub struct Animation {
    pub frames: Vec<Picture>,
    pub milliseconds: u32,
    /// Whether it repeats for ever.
    pub loops: bool,
}

impl Animation {
    pub fn decode(file: &[u8]) -> Self {
        if file.starts_with(b"GIF") { gif(file) } else { apng(file) }
    }

    /// One pixel in every frame.
    pub fn at(&self, x: u32, y: u32) -> Vec<[u8; 4]> {
        self.frames.iter().map(|frame| frame.pixel(x, y)).collect()
    }
}

fn blank(width: u32, height: u32) -> Picture {
    Picture { width, height, pixels: vec![[0; 4]; (width * height) as usize] }
}

/// Each pixel of a frame, with its offset on the screen.
fn placed(
    bytes: &[u8],
    [left, top, width, screen_width]: [u32; 4],
) -> impl Iterator<Item = (usize, [u8; 4])> + Clone {
    (0..).zip(bytes.as_chunks().0).map(move |(index, pixel)| {
        (((top + index / width) * screen_width + left + index % width) as usize, *pixel)
    })
}

fn gif(file: &[u8]) -> Animation {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(file).unwrap();
    let mut screen = blank(decoder.width().into(), decoder.height().into());
    let (mut frames, mut milliseconds) = (Vec::new(), 0);
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let [left, top, width] = [frame.left, frame.top, frame.width].map(u32::from);
        let pixels = placed(&frame.buffer, [left, top, width, screen.width]);
        for (offset, pixel) in pixels.clone().filter(|(_, pixel)| pixel[3] > 0) {
            screen.pixels[offset] = pixel;
        }
        frames.push(screen.clone());
        if frame.dispose == gif::DisposalMethod::Background {
            pixels.for_each(|(offset, _)| screen.pixels[offset] = [0; 4]);
        }
        milliseconds += u32::from(frame.delay) * 10;
    }
    Animation { frames, milliseconds, loops: decoder.repeat() == gif::Repeat::Infinite }
}

fn apng(file: &[u8]) -> Animation {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let control = reader.info().animation_control.unwrap();
    let mut screen = blank(reader.info().width, reader.info().height);
    let (mut frames, mut seconds) = (Vec::new(), 0.0);
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    for _ in 0..control.num_frames {
        let length = reader.next_frame(&mut bytes).unwrap().buffer_size();
        let frame = reader.info().frame_control.unwrap();
        assert_eq!(
            (frame.dispose_op, frame.blend_op),
            (png::DisposeOp::None, png::BlendOp::Source)
        );
        let place = [frame.x_offset, frame.y_offset, frame.width, screen.width];
        placed(&bytes[..length], place).for_each(|(offset, pixel)| screen.pixels[offset] = pixel);
        frames.push(screen.clone());
        seconds += f64::from(frame.delay_num) / f64::from(frame.delay_den);
    }
    let milliseconds = (seconds * 1000.0).round() as u32;
    Animation { frames, milliseconds, loops: control.num_plays == 0 }
}
