use jpeg_encoder::{ColorType, Encoder, SamplingFactor};
use moxcms::ColorProfile;

use super::*;
use crate::png::push_chunk;

/// A JPEG of one colour, 32 pixels a side.
fn jpeg(color: &[u8], kind: ColorType, set_up: impl FnOnce(&mut Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 100);
    set_up(&mut encoder);
    encoder.encode(&color.repeat(32 * 32), 32, 32, kind).unwrap();
    file
}

/// An RGB PNG with more chunks after its header.
fn png(width: u32, pixels: &[[u8; 3]], chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    const HEADER_END: usize = 33;
    let mut file = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut file, width, pixels.len() as u32 / width);
    encoder.set_color(::png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
    let rest = file.split_off(HEADER_END);
    chunks.iter().for_each(|(name, data)| push_chunk(&mut file, name, &[data]));
    [file, rest].concat()
}

#[track_caller]
fn assert_color(file: &[u8], expected: [u8; 3], within: u8) {
    let found = decode(file, usize::MAX).unwrap().pixels.last().unwrap().to_le_bytes();
    let is_near = found.iter().zip(expected).all(|(found, it)| found.abs_diff(it) <= within);
    assert!(is_near && found[3] == 255, "{found:?} isn't {expected:?}");
}

fn exif(orientation: u8) -> [Vec<u8>; 2] {
    let big = [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01"[..], &[0, orientation, 0, 0]];
    let little = [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[orientation, 0, 0, 0]];
    [big.concat(), little.concat()]
}

#[test]
fn every_orientation_is_turned_upright() {
    // Each is how a camera would store the rows 1 2 3 and 4 5 6. The last tag is invalid.
    let stored = ["123456", "321654", "654321", "456123", "142536", "362514", "635241", "415263"];
    for (orientation, stored) in (1..).zip(stored.into_iter().chain(["123456"])) {
        let pixels: Vec<_> = stored.bytes().map(|digit| [digit; 3]).collect();
        for exif in exif(orientation) {
            let width = if (5..=8).contains(&orientation) { 2 } else { 3 };
            let image = decode(&png(width, &pixels, &[(b"eXIf", &exif)]), usize::MAX).unwrap();
            let digits: String = image.pixels.iter().map(|&it| char::from(it as u8)).collect();
            assert_eq!((image.width, &*digits), (3, "123456"), "{orientation}");
        }
    }
}

#[test]
fn a_jpeg_is_turned_too() {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 90);
    encoder.add_app_segment(1, [b"Exif\0\0", &exif(6)[0][..]].concat()).unwrap();
    encoder.encode(&[0; 8], 4, 2, ColorType::Luma).unwrap();
    assert_eq!(decode(&file, usize::MAX).map(|it| (it.width, it.height)), Ok((2, 4)));
}

#[test]
fn a_profile_is_applied_unless_it_is_srgb_or_damaged() {
    let with = |color: &[u8], kind, profile: Vec<u8>| {
        jpeg(color, kind, |encoder| encoder.add_icc_profile(&profile).unwrap())
    };
    let green = |profile| with(&[102, 159, 86], ColorType::Rgb, profile);
    assert_color(&green(ColorProfile::new_adobe_rgb().encode().unwrap()), [60, 160, 80], 2);
    let plain = decode(&jpeg(&[102, 159, 86], ColorType::Rgb, |_| ()), usize::MAX);
    let linear_gray = ColorProfile::new_gray_with_gamma(1.0).encode().unwrap();
    for profile in [ColorProfile::new_srgb().encode().unwrap(), vec![7; 200], linear_gray.clone()] {
        assert!(decode(&green(profile), usize::MAX) == plain);
    }
    let inks = [10, 120, 200, 30];
    let misfit = with(&inks, ColorType::Cmyk, ColorProfile::new_adobe_rgb().encode().unwrap());
    assert!(
        decode(&misfit, usize::MAX) == decode(&jpeg(&inks, ColorType::Cmyk, |_| ()), usize::MAX)
    );
    assert_color(&with(&[128], ColorType::Luma, linear_gray), [188; 3], 1);
}

#[test]
fn the_colour_chunks_of_a_png_apply_in_their_order() {
    let numbers = |all: &[u32]| all.iter().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>();
    let (linear, usual, none) = (numbers(&[100_000]), numbers(&[45_455]), numbers(&[0]));
    let adobe = numbers(&[31_270, 32_900, 64_000, 33_000, 21_000, 71_000, 15_000, 6_000]);
    let display_p3 = [12, 13, 0, 1];
    let green = |chunks: &[(&[u8; 4], &[u8])]| png(1, &[[102, 159, 86]], chunks);
    assert_color(&green(&[(b"gAMA", &linear)]), [170, 207, 157], 1);
    assert_color(&green(&[(b"gAMA", &usual), (b"cHRM", &adobe)]), [60, 160, 80], 2);
    assert_color(&green(&[(b"gAMA", &linear), (b"cICP", &display_p3)]), [83, 161, 76], 1);
    for unchanged in [
        green(&[(b"gAMA", &usual)]),
        green(&[(b"gAMA", &none)]),
        green(&[(b"gAMA", &linear), (b"sRGB", &[0])]),
        green(&[(b"cICP", &[2, 2, 0, 1])]),
        green(&[(b"iCCP", b"name\0\0not deflate")]),
    ] {
        assert_color(&unchanged, [102, 159, 86], 0);
    }
}

#[test]
fn video_and_high_dynamic_range_look_as_they_do_in_chromium() {
    let (bt709, pq, hlg) = (1, 16, 18);
    for (transfer, level, shown) in [
        (bt709, 64, 54),
        (pq, 64, 30),
        (pq, 128, 132),
        (pq, 160, 213),
        (pq, 224, 255),
        (hlg, 128, 99),
        (hlg, 224, 228),
    ] {
        assert_color(&png(1, &[[level; 3]], &[(b"cICP", &[9, transfer, 0, 1])]), [shown; 3], 2);
    }
}

#[test]
fn what_follows_the_end_of_a_jpeg_is_ignored_and_hides_no_truncation() {
    let thumbnail = jpeg(&[0], ColorType::Luma, |_| ());
    let file = jpeg(&[200, 40, 40], ColorType::Rgb, |it| it.add_app_segment(9, thumbnail).unwrap());
    let video = b"\0\0\0\x18ftypmp42\x11\xff\xd9\x22\xff\xda\x44";
    assert_color(&[&file, &video[..]].concat(), [200, 40, 40], 2);
    for length in 2..file.len() {
        assert_eq!(decode(&file[..length], usize::MAX), Err(DecodeError::Truncated), "{length}");
    }
}

#[test]
fn a_jpeg_may_have_a_scan_for_each_channel() {
    for factor in [SamplingFactor::F_1_1, SamplingFactor::F_2_1, SamplingFactor::F_2_2] {
        // This encoder separates the channels in order to optimise their tables.
        let file = jpeg(&[200, 40, 40], ColorType::Rgb, |encoder| {
            encoder.set_sampling_factor(factor);
            encoder.set_optimized_huffman_tables(true);
        });
        assert_eq!(file.windows(2).filter(|pair| pair == &[0xff, 0xda]).count(), 3);
        assert_color(&file, [200, 40, 40], 2);
    }
}

#[test]
fn a_rare_kind_of_file_is_named_and_not_called_damaged() {
    let file = jpeg(&[0], ColorType::Luma, |_| ());
    let frame = file.windows(2).position(|pair| pair == [0xff, 0xc0]).unwrap();
    for (offset, byte, cause) in
        [(1, 0xc9, "arithmetic"), (1, 0xc3, "lossless"), (4, 12, "12 bits")]
    {
        let mut file = file.clone();
        file[frame + offset] = byte;
        assert!(decode(&file, usize::MAX).unwrap_err().to_string().contains(cause));
    }
    assert_eq!(decode(b"\0\0\0\x18ftypheic", 0), Err(DecodeError::Other("a HEIC")));
}
