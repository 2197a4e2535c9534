//! The output formats.

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// The format that a file extension stands for: without the dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "png" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            "svg" => Some(Self::Svg),
            "gif" => Some(Self::Gif),
            "apng" => Some(Self::Apng),
            "mp4" => Some(Self::Mp4),
            _ => None,
        }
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
