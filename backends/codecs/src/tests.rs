use std::io::Cursor;

use gfxc_ir::drawing::{Color, Image};
use png::{BitDepth, ColorType};

use crate::png::push_chunk;
use crate::{
    ApngFrame, ApngWriter, DecodeError, GifFrame, GifWriter, Priority, decode, encode_jpeg,
    encode_png,
};

fn image(width: u32, height: u32, pixel: impl Fn(u32, u32) -> u32) -> Image {
    Image {
        width,
        height,
        pixels: (0..width * height).map(|n| pixel(n % width, n / width)).collect(),
    }
}

fn gradient(x: u32, y: u32) -> u32 {
    Color::new((x * y / 97) as u8, (x / 2 + y / 3) as u8, (y * y / 300) as u8, 255).to_pixel()
}

fn noise(x: u32, y: u32) -> u32 {
    (x * 7919 + y).wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b)
}

fn png(image: &Image, jobs: usize) -> Vec<u8> {
    encode_png(image, Priority::Size, jobs, &|| Ok(())).unwrap()
}

#[test]
fn png_keeps_every_pixel_whatever_the_threads() {
    let mixed = |x, y| if y < 300 { gradient(x, y) } else { noise(x, y) };
    for image in [image(1, 1, noise), image(7, 3, gradient), image(601, 600, mixed)] {
        let file = png(&image, 1);
        assert!(decode(&file, usize::MAX).unwrap() == image);
        assert!(file == png(&image, 3));
    }
}

#[test]
fn a_png_in_a_hurry_is_exact_and_still_finds_repeats() {
    let quick = |image: &Image| encode_png(image, Priority::Speed, 1, &|| Ok(())).unwrap();
    let grain = image(301, 100, |x, y| gradient(x, y) ^ noise(x, y) >> 5 & 0x03_0303);
    for image in [&grain, &image(1, 1, noise), &image(9, 3, noise)] {
        assert!(decode(&quick(image), usize::MAX).unwrap() == *image);
    }
    assert!(quick(&grain) != png(&grain, 1));
    let tiles = image(300, 100, |x, y| noise(x % 8, y % 8));
    assert!(quick(&tiles) == png(&tiles, 1));
}

#[test]
fn png_filters_gradients() {
    let image = image(300, 300, gradient);
    let file = png(&image, 1);
    assert!(decode(&file, usize::MAX).unwrap() == image);
    assert!(file.len() < image.bytes() / 6, "{}", file.len());
}

#[test]
fn jpeg_comes_back_close() {
    let color = Color::new(200, 100, 50, 255);
    let file = encode_jpeg(&image(20, 9, |_, _| color.to_pixel()), 90, None, &|| Ok(())).unwrap();
    let back = Color::from_pixel(decode(&file, usize::MAX).unwrap().pixels[100]);
    assert!(back.red.abs_diff(200) < 3 && back.blue.abs_diff(50) < 3 && back.alpha == 255);
}

#[test]
fn every_kind_of_png_decodes() {
    let decoded = |color, depth, data: &[u8]| {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 2, 1);
        encoder.set_color(color);
        encoder.set_depth(depth);
        if color == ColorType::Indexed {
            encoder.set_palette(vec![1, 2, 3, 4, 5, 6]);
            encoder.set_trns(vec![7]);
        }
        encoder.write_header().unwrap().write_image_data(data).unwrap();
        decode(&file, 8).unwrap().pixels
    };
    assert_eq!(decoded(ColorType::Grayscale, BitDepth::One, &[0x80]), [u32::MAX, 0xff00_0000]);
    assert_eq!(decoded(ColorType::Indexed, BitDepth::Two, &[0x10]), [0x0703_0201, 0xff06_0504]);
    let grey_alpha = decoded(ColorType::GrayscaleAlpha, BitDepth::Eight, &[1, 2, 3, 4]);
    assert_eq!(grey_alpha, [0x0201_0101, 0x0403_0303]);
    let deep = decoded(ColorType::Rgb, BitDepth::Sixteen, &[1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6]);
    assert_eq!(deep, [0xff03_0201, 0xff06_0504]);
}

/// An 8-bit grey PNG with these rows, filter bytes included.
fn grey_png(side: u32, interlaced: bool, rows: &[u8]) -> Vec<u8> {
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    let side = side.to_be_bytes();
    push_chunk(&mut file, b"IHDR", &[&side, &side, &[8, 0, 0, 0, interlaced.into()]]);
    let mut buffer = [0; 99];
    push_chunk(
        &mut file,
        b"IDAT",
        &[zlib_rs::compress_slice(&mut buffer, rows, Default::default()).0],
    );
    push_chunk(&mut file, b"IEND", &[]);
    file
}

#[test]
fn an_interlaced_png_decodes() {
    let pixels = decode(&grey_png(2, true, &[0, 1, 0, 2, 0, 3, 4]), 16).unwrap().pixels;
    assert_eq!(pixels, [0xff01_0101, 0xff02_0202, 0xff03_0303, 0xff04_0404]);
}

#[test]
fn bad_files_are_refused_with_the_reason() {
    let refusal = |file: &[u8]| decode(file, 1 << 30).unwrap_err();
    assert_eq!(refusal(b"GIF89a"), DecodeError::UnknownFormat);
    assert_eq!(refusal(&grey_png(60_000, false, &[0])), DecodeError::TooLarge(60_000, 60_000));
    assert_eq!(refusal(&grey_png(16_000, false, &[0])), DecodeError::Truncated);
    let picture = image(64, 64, gradient);
    for file in [png(&picture, 1), encode_jpeg(&picture, 90, None, &|| Ok(())).unwrap()] {
        assert_eq!(decode(&file, 999).unwrap_err(), DecodeError::OutOfMemory);
        for length in [10, 100, file.len() - 40] {
            assert_eq!(refusal(&file[..length]), DecodeError::Truncated);
        }
    }
}

/// Frames that add a dot, repeat, turn partly transparent, and turn opaque again.
fn frames() -> Vec<Image> {
    let (grey, red, blue) = (0xff80_8080, 0xff00_00ff, 0xffff_0000);
    let dot =
        |color, ground| image(5, 4, move |x, y| if (x, y) == (3, 2) { color } else { ground });
    vec![
        dot(grey, grey),
        dot(red, grey),
        dot(red, grey),
        dot(blue, 0),
        dot(0, red),
        dot(blue, blue),
    ]
}

#[test]
fn gif_frames_compose_to_the_pictures() {
    let frames = frames();
    let mut writer = GifWriter::new(Vec::new(), (5, 4), 30.0, 0).unwrap();
    for (index, image) in frames.iter().enumerate() {
        let previous = frames[..index].last();
        writer.write(GifFrame::new(previous, image, frames.get(index + 1))).unwrap();
    }
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(Cursor::new(writer.finish().unwrap())).unwrap();
    let (mut screen, mut hundredths) = (Image::new(5, 4), 0);
    for expected in &frames {
        let frame = decoder.read_next_frame().unwrap().unwrap();
        let [left, top, width] = [frame.left, frame.top, frame.width].map(usize::from);
        let offset = |index: usize| (index / width + top) * 5 + index % width + left;
        let pixels =
            frame.buffer.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)).enumerate();
        for (index, pixel) in pixels.clone().filter(|(_, pixel)| pixel >> 24 != 0) {
            screen.pixels[offset(index)] = pixel;
        }
        assert_eq!(screen, *expected);
        if frame.dispose == gif::DisposalMethod::Background {
            pixels.for_each(|(index, _)| screen.pixels[offset(index)] = 0);
        }
        hundredths += frame.delay;
    }
    assert_eq!((hundredths, decoder.repeat()), (20, gif::Repeat::Infinite));
}

#[test]
fn apng_frames_compose_to_the_pictures() {
    let frames = frames();
    let mut writer = ApngWriter::new(Cursor::new(Vec::new()), (5, 4), 12.5, 0).unwrap();
    for (index, image) in frames.iter().enumerate() {
        writer
            .write(ApngFrame::new(frames[..index].last(), image, 1, &|| Ok(())).unwrap())
            .unwrap();
    }
    let file = Cursor::new(writer.finish().unwrap().into_inner());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let animation = reader.info().animation_control.unwrap();
    assert_eq!((animation.num_frames, animation.num_plays), (6, 0));
    let mut screen = Image::new(5, 4);
    for expected in &frames {
        let mut pixels = [0_u32; 20];
        reader.next_frame(bytemuck::cast_slice_mut(&mut pixels)).unwrap();
        let frame = reader.info().frame_control.unwrap();
        for index in 0..frame.width * frame.height {
            let (x, y) =
                (frame.x_offset + index % frame.width, frame.y_offset + index / frame.width);
            screen.pixels[(y * 5 + x) as usize] = pixels[index as usize];
        }
        assert_eq!(screen, *expected);
        assert_eq!(f64::from(frame.delay_den) / f64::from(frame.delay_num), 12.5);
    }
}
