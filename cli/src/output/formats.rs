//! Which format each picture gets.

use std::path::{Path, PathBuf};

use gfxc_ir::drawing::PictureName;
use gfxc_ir::runtime::Fault;

use crate::codes;
use crate::pipeline::Format;

/// The formats that a run can output, known before it starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formats {
    /// The user's choice, which overrides the program's names.
    forced: Option<Format>,
    has_svg_literal: bool,
}

impl Formats {
    /// For a program whose text isn't known yet.
    pub const ALL: Self = Self { forced: None, has_svg_literal: true };

    /// `literals` are the picture names that stand in the program's text.
    pub fn new(forced: Option<Format>, literals: &[String]) -> Self {
        let is_svg = |name: &String| format_of(name.as_ref()) == Some(Format::Svg);
        Self { forced, has_svg_literal: literals.iter().any(is_svg) }
    }

    pub fn raster(self) -> bool {
        self.forced != Some(Format::Svg)
    }

    pub fn vector(self) -> bool {
        self.forced.map_or(self.has_svg_literal, |format| format == Format::Svg)
    }

    /// Whether a picture joins the animation whose first frame was called `first`.
    pub fn continues(self, first: &PictureName, name: &PictureName) -> bool {
        self.forced.is_some() || first == name
    }

    pub fn of(self, name: &PictureName) -> Result<Format, Fault> {
        let (None, PictureName::File(name)) = (self.forced, name) else {
            return Ok(self.forced.unwrap_or(Format::Png));
        };
        match format_of(name.as_ref()) {
            Some(Format::Svg) if !self.vector() => {
                let message = format!("the SVG name `{name}` is computed");
                Err(Fault::new(codes::COMPUTED_SVG_NAME, message + "; that needs `gfxc emit-svg`")
                    .with_label("only pixels were kept, since no literal name ends in `.svg`")
                    .with_help("write the name as one literal, or run with `gfxc emit-svg`"))
            }
            Some(format) => Ok(format),
            None if has_extension(name.as_ref()) => {
                Err(Fault::new(codes::PICTURE_NAME, format!("`{name}` names no known format"))
                    .with_label(format!("expected one of {}", Format::extensions(|_| true))))
            }
            None => Ok(Format::Png),
        }
    }
}

/// The format that a file's extension stands for.
pub(crate) fn format_of(path: &Path) -> Option<Format> {
    Format::from_extension(path.extension()?.to_str()?)
}

/// `name` with an extension that stands for `format`.
pub(super) fn with_format(name: &Path, format: Format) -> PathBuf {
    if format_of(name) == Some(format) {
        name.into()
    } else if has_extension(name) {
        name.with_extension(format.extension())
    } else {
        name.with_added_extension(format.extension())
    }
}

/// The end of `zoom-1.5` is no extension.
fn has_extension(name: &Path) -> bool {
    let first = name.extension().and_then(|extension| extension.as_encoded_bytes().first());
    first.is_some_and(u8::is_ascii_alphabetic)
}
