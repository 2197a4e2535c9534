//! Converting a file's colours to sRGB. As in a browser, a profile that is damaged, or that is
//! for other channels than the file has, is ignored.

use gfxc_ir::drawing::Color;
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformOptions};

/// How many pixels are converted at a time.
const CHUNK: usize = 4096;

/// Converts RGBA pixels in place. `is_gray` says that the file has one colour channel.
pub(super) fn to_srgb(pixels: &mut [u32], profile: &ColorProfile, is_gray: bool) {
    match profile.color_space {
        DataColorSpace::Rgb => _ = from_rgb(pixels, profile),
        DataColorSpace::Gray if is_gray => _ = from_gray(pixels, profile),
        _ => {}
    }
}

/// What converts pixels that hold four inks to opaque RGBA, in place.
pub(super) fn from_cmyk(profile: &ColorProfile) -> Option<impl Fn(&mut [u32]) + use<>> {
    (profile.color_space == DataColorSpace::Cmyk).then(|| converter(profile))?
}

fn from_rgb(pixels: &mut [u32], profile: &ColorProfile) -> Option<()> {
    let convert = converter(profile)?;
    // Most profiles are some maker's sRGB. Converting would only add rounding errors.
    let levels = || (0..=255).step_by(15);
    let probe: Vec<_> = levels()
        .flat_map(|r| levels().flat_map(move |g| levels().map(move |b| Color::new(r, g, b, 255))))
        .map(Color::to_pixel)
        .collect();
    let mut converted = probe.clone();
    convert(&mut converted);
    let [before, after]: [&[u8]; 2] = [&probe, &converted].map(|it| bytemuck::cast_slice(it));
    if before.iter().zip(after).any(|(before, after)| before.abs_diff(*after) > 2) {
        convert(pixels);
    }
    Some(())
}

fn from_gray(pixels: &mut [u32], profile: &ColorProfile) -> Option<()> {
    let (srgb, options) = (ColorProfile::new_srgb(), TransformOptions::default());
    let transform =
        profile.create_transform_8bit(Layout::Gray, &srgb, Layout::Rgb, options).ok()?;
    let levels: Vec<u8> = (0..=255).collect();
    let mut table = [[0; 3]; 256];
    transform.transform(&levels, table.as_flattened_mut()).ok()?;
    for pixel in pixels {
        let Color { red: level, alpha, .. } = Color::from_pixel(*pixel);
        let [red, green, blue] = table[usize::from(level)];
        *pixel = Color::new(red, green, blue, alpha).to_pixel();
    }
    Some(())
}

/// For a profile whose pixels take four bytes.
fn converter(profile: &ColorProfile) -> Option<impl Fn(&mut [u32]) + use<>> {
    let srgb = ColorProfile::new_srgb();
    let options = TransformOptions { prefer_fixed_point: false, ..TransformOptions::default() };
    let transform =
        profile.create_transform_8bit(Layout::Rgba, &srgb, Layout::Rgba, options).ok()?;
    Some(move |pixels: &mut [u32]| {
        for chunk in pixels.chunks_mut(CHUNK) {
            let source = chunk.to_vec();
            // It fails only if the lengths differ.
            _ = transform.transform(bytemuck::cast_slice(&source), bytemuck::cast_slice_mut(chunk));
        }
    })
}
