//! Which format each picture gets.

use std::path::{Path, PathBuf};

use gfxc_ir::drawing::PictureName;
use gfxc_ir::runtime::Fault;

use super::{FORMATS, Format, extensions, info};
use crate::codes;

/// The formats that a run can output, known before it starts.
#[derive(Clone, Debug)]
pub(crate) struct FormatChoice {
    /// The user's choice, which overrides the program's names.
    forced: Option<Format>,
    possible: Vec<Format>,
    /// The names in the program's text of files that have pages.
    documents: Vec<String>,
}

/// The place of a file of several pictures while it is open. Starting another there ends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slot {
    Shared,
    /// By its place among the documents that the program's text names.
    Document(usize),
}

impl FormatChoice {
    /// `literals` are the picture names that stand in the program's text. Shapes are kept for a
    /// vector format only if one of them asks for it.
    pub fn new(forced: Option<Format>, literals: &[String]) -> Self {
        let is_named =
            |format| literals.iter().any(|name| format_of(name.as_ref()) == Some(format));
        let mut choice = Self::any();
        choice.possible.retain(|&format| match forced {
            Some(forced) => format == forced,
            None => !format.is_vector() || is_named(format),
        });
        let has_pages =
            |name: &&String| format_of(name.as_ref()).is_some_and(|it| info(it).has_pages);
        let documents = literals.iter().filter(|_| forced.is_none()).filter(has_pages);
        Self { forced, documents: documents.cloned().collect(), ..choice }
    }

    /// For a program whose text isn't known yet.
    pub fn any() -> Self {
        let possible = FORMATS.iter().map(|row| row.format).collect();
        Self { forced: None, possible, documents: Vec::new() }
    }

    /// The format of every picture, if the user chose one.
    pub fn forced(&self) -> Option<Format> {
        self.forced
    }

    /// The formats that a picture may get.
    pub fn possible(&self) -> &[Format] {
        &self.possible
    }

    /// Where the file that starts with this name stays open. A document that the text names has
    /// a slot of its own, so that its pages may come between those of others.
    pub fn slot(&self, name: &PictureName) -> Slot {
        let PictureName::File(name) = name else { return Slot::Shared };
        self.documents.iter().position(|known| known == name).map_or(Slot::Shared, Slot::Document)
    }

    /// Whether a picture joins the file whose first frame or page was called `first`.
    pub fn continues(&self, first: &PictureName, name: &PictureName) -> bool {
        self.forced.is_some() || first == name
    }

    /// The format of the picture with this name.
    pub fn of(&self, name: &PictureName) -> Result<Format, Fault> {
        let (None, PictureName::File(name)) = (self.forced, name) else {
            return Ok(self.forced.unwrap_or(Format::Png));
        };
        match format_of(name.as_ref()) {
            Some(format) if self.possible.contains(&format) => Ok(format),
            Some(format) => Err(computed_name(name, format)),
            None if has_extension(name.as_ref()) => {
                Err(Fault::new(codes::PICTURE_NAME, format!("`{name}` names no known format"))
                    .with_label(format!("expected one of {}", extensions(|_| true))))
            }
            None => Ok(Format::Png),
        }
    }
}

fn computed_name(name: &str, format: Format) -> Fault {
    let extension = format.extension();
    let kind = extension.to_uppercase();
    let way =
        if format == Format::Svg { "gfxc emit-svg".into() } else { format!("-f {extension}") };
    let message = format!("the {kind} name `{name}` is computed; that needs `{way}`");
    Fault::new(codes::COMPUTED_VECTOR_NAME, message)
        .with_label(format!("only pixels were kept, since no literal name ends in `.{extension}`"))
        .with_help(format!("write the name as one literal, or run with `{way}`"))
}

/// The format that a file's extension stands for.
pub fn format_of(path: &Path) -> Option<Format> {
    Format::from_extension(path.extension()?.to_str()?)
}

/// `name` with an extension that stands for `format`.
pub fn with_format(name: &Path, format: Format) -> PathBuf {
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
