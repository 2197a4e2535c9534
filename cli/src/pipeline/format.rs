//! The output formats.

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
}

impl Format {
    pub(crate) const ALL: [Self; 6] =
        [Self::Png, Self::Jpeg, Self::Svg, Self::Gif, Self::Apng, Self::Mp4];

    /// The format that a file extension stands for: without the dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let is_it = |name| extension.eq_ignore_ascii_case(name);
        Self::ALL.into_iter().find(|format| is_it(format.extension()) || is_it(format.name()))
    }

    /// What `-f` calls it.
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Jpeg { "jpeg" } else { self.extension() }
    }

    /// The extensions of the formats that are wanted, for a message.
    pub(crate) fn extensions(is_wanted: fn(Self) -> bool) -> String {
        let wanted = Self::ALL.into_iter().filter(|&format| is_wanted(format));
        wanted.map(|format| format!(".{}", format.extension())).collect::<Vec<_>>().join(", ")
    }

    /// The usual file extension, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpeg => "jpg",
            Self::Svg => "svg",
            Self::Gif => "gif",
            Self::Apng => "apng",
            Self::Mp4 => "mp4",
        }
    }

    /// Whether one file of this format gathers all of a program's pictures.
    pub fn is_animation(self) -> bool {
        matches!(self, Self::Gif | Self::Apng | Self::Mp4)
    }
}
