//! The output formats. Each is a row of [`FORMATS`].

use gfxc_codecs::{MOST_APNG_FPS, MOST_GIF_FPS};

use crate::pipeline::renderers::{
    NewAnimation, NewRenderer, StillEncoder, animation, codecs, pdf, still, svg,
};

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Exact pixels.
    Png,
    /// Lossy and opaque.
    Jpeg,
    /// Vector shapes.
    Svg,
    /// A looping animation with 256 colours a frame.
    Gif,
    /// A looping animation of exact pixels.
    Apng,
    /// H.264 video, made by the user's `ffmpeg`.
    Mp4,
    /// Vector shapes and text, on any number of pages.
    Pdf,
}

/// What gfxc knows of a [`Format`].
pub struct FormatInfo {
    /// The format.
    pub format: Format,
    /// What `-f` calls it.
    pub name: &'static str,
    /// The usual file extension, without the dot.
    pub extension: &'static str,
    /// Whether it has no transparency, so that white goes under the picture.
    pub is_opaque: bool,
    /// Whether its files are text, which a terminal can show.
    pub is_text: bool,
    /// The most frames a second that players keep to.
    pub most_fps: f64,
    /// The most pixels on a side of a picture.
    pub longest_side: u32,
    /// Whether one file can hold several still pictures.
    pub has_pages: bool,
    pub(crate) backend: Backend,
}

/// What makes the files of a format.
#[derive(Clone, Copy)]
pub(crate) enum Backend {
    /// The raster renderer, and this encoder for each picture.
    Still(StillEncoder),
    /// The raster renderer, and this encoder for all the pictures.
    Animation(NewAnimation),
    /// A renderer of its own.
    Vector(NewRenderer),
}

/// Every format, in the order of [`Format`]'s variants.
pub static FORMATS: &[FormatInfo] = &[
    row(Format::Png, "png", Backend::Still(still::png)),
    FormatInfo {
        extension: "jpg",
        is_opaque: true,
        ..row(Format::Jpeg, "jpeg", Backend::Still(still::jpeg))
    },
    FormatInfo { is_text: true, ..row(Format::Svg, "svg", Backend::Vector(svg::new)) },
    FormatInfo {
        most_fps: MOST_GIF_FPS,
        ..row(Format::Gif, "gif", Backend::Animation(animation::new::<codecs::Gif>))
    },
    FormatInfo {
        most_fps: MOST_APNG_FPS,
        ..row(Format::Apng, "apng", Backend::Animation(animation::new::<codecs::Apng>))
    },
    FormatInfo {
        is_opaque: true,
        // The limit of libx264.
        longest_side: 16_384,
        ..row(Format::Mp4, "mp4", Backend::Animation(animation::new::<codecs::Video>))
    },
    FormatInfo { has_pages: true, ..row(Format::Pdf, "pdf", Backend::Vector(pdf::new)) },
];

const fn row(format: Format, name: &'static str, backend: Backend) -> FormatInfo {
    FormatInfo {
        format,
        name,
        extension: name,
        is_opaque: false,
        is_text: false,
        most_fps: f64::INFINITY,
        longest_side: u32::MAX,
        has_pages: false,
        backend,
    }
}

/// A format's row.
pub fn info(format: Format) -> &'static FormatInfo {
    &FORMATS[format as usize]
}

/// The extensions of the formats that are wanted, for a message.
pub fn extensions(is_wanted: fn(Format) -> bool) -> String {
    let wanted = FORMATS.iter().filter(|row| is_wanted(row.format));
    wanted.map(|row| format!(".{}", row.extension)).collect::<Vec<_>>().join(", ")
}

impl Format {
    /// The format that a file extension stands for: without the dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let is_it = |name| extension.eq_ignore_ascii_case(name);
        FORMATS.iter().find(|row| is_it(row.extension) || is_it(row.name)).map(|row| row.format)
    }

    /// The usual file extension, without the dot.
    pub fn extension(self) -> &'static str {
        info(self).extension
    }

    /// Whether this is an animation, whose frames are all of a program's pictures.
    pub fn is_animation(self) -> bool {
        matches!(info(self).backend, Backend::Animation(_))
    }

    /// Fails if a picture is too large for this format.
    pub(crate) fn check_size(self, (width, height): (u32, u32)) -> Result<(), String> {
        let (name, most) = (self.extension().to_uppercase(), info(self).longest_side);
        if width.max(height) > most {
            return Err(format!(
                "{name} has at most {most} pixels a side, and this is {width} x {height}"
            ));
        }
        Ok(())
    }

    pub(crate) fn is_vector(self) -> bool {
        matches!(info(self).backend, Backend::Vector(_))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_finds_its_own_row() {
        assert!(FORMATS.iter().all(|row| std::ptr::eq(info(row.format), row)));
    }
}
