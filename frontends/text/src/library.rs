//! The fonts of one run: the built-in ones, and those that it has loaded.

use std::borrow::Cow;

use crate::face::{BadFont, Face};

/// A font in a [`Library`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FontId(usize);

struct BuiltIn {
    name: &'static str,
    /// Its name in the `dejavu` crate.
    file: &'static str,
    #[cfg(not(feature = "external-fonts"))]
    data: fn() -> &'static [u8],
}

macro_rules! built_in {
    ($name:literal, $file:literal, $data:path) => {
        BuiltIn {
            name: $name,
            file: $file,
            #[cfg(not(feature = "external-fonts"))]
            data: $data,
        }
    };
}

/// The regular faces and then the bold, each in the order in which they stand in for another font.
const BUILT_IN: [BuiltIn; 6] = [
    built_in!("sans", "DejaVuSans.ttf", dejavu::sans::regular),
    built_in!("serif", "DejaVuSerif.ttf", dejavu::serif::regular),
    built_in!("mono", "DejaVuSansMono.ttf", dejavu::sans_mono::regular),
    built_in!("sans bold", "DejaVuSans-Bold.ttf", dejavu::sans::bold),
    built_in!("serif bold", "DejaVuSerif-Bold.ttf", dejavu::serif::bold),
    built_in!("mono bold", "DejaVuSansMono-Bold.ttf", dejavu::sans_mono::bold),
];

/// Gives the bytes of a built-in font's file. It must be set before any text is.
#[cfg(feature = "external-fonts")]
pub static FONT_SOURCE: std::sync::OnceLock<fn(&str) -> Vec<u8>> = std::sync::OnceLock::new();

impl BuiltIn {
    fn bytes(&self) -> Cow<'static, [u8]> {
        #[cfg(feature = "external-fonts")]
        return Cow::Owned(FONT_SOURCE.get().expect("the font source is set")(self.file));
        #[cfg(not(feature = "external-fonts"))]
        Cow::Borrowed((self.data)())
    }
}

impl FontId {
    /// The built-in monospace font.
    pub const MONO: Self = Self(2);
    const SANS_BOLD: Self = Self(3);
    const MONO_BOLD: Self = Self(5);

    /// The built-in font of this name.
    pub fn built_in(name: &str) -> Option<Self> {
        BUILT_IN.iter().position(|font| font.name == name).map(Self)
    }

    /// The names of the built-in fonts.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|font| font.name)
    }

    /// The names of the built-in fonts' files.
    pub fn built_in_files() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|font| font.file)
    }

    /// Whether its characters are set in cells of one width.
    pub(crate) fn is_monospace(self) -> bool {
        self == Self::MONO || self == Self::MONO_BOLD
    }

    /// The fonts to try for a character that this one lacks, those of its own weight first.
    pub(crate) fn fallbacks(self) -> impl Iterator<Item = Self> + Clone {
        let is_bold = (Self::SANS_BOLD.0..BUILT_IN.len()).contains(&self.0);
        let first = if is_bold { Self::SANS_BOLD.0 } else { 0 };
        (first..BUILT_IN.len()).chain(0..first).map(Self).filter(move |&other| other != self)
    }
}

/// Fonts, and the glyphs that have been made from them.
#[derive(Default)]
pub struct Library {
    built_in: [Option<Box<Face>>; BUILT_IN.len()],
    loaded: Vec<Face>,
}

impl Library {
    /// Adds a TrueType or OpenType file, or the first font of a collection.
    pub fn load(&mut self, file: Vec<u8>) -> Result<FontId, BadFont> {
        self.loaded.push(Face::new(Cow::Owned(file))?);
        Ok(FontId(BUILT_IN.len() + self.loaded.len() - 1))
    }

    pub(crate) fn face(&mut self, FontId(index): FontId) -> &mut Face {
        match index.checked_sub(BUILT_IN.len()) {
            Some(loaded) => &mut self.loaded[loaded],
            None => self.built_in[index].get_or_insert_with(|| {
                let face = Face::new(BUILT_IN[index].bytes());
                Box::new(face.expect("the built-in fonts are sound"))
            }),
        }
    }
}
