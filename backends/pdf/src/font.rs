//! Embedded fonts, cut down to the glyphs in use.

use std::io::Write;
use std::sync::Arc;

use gfxc_codecs::EncodeError;
use gfxc_ir::drawing::{Font, Glyph};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Rect, Ref, Str};
use rustc_hash::FxHashSet;
use skrifa::instance::{LocationRef, Size};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};
use subsetter::GlyphRemapper;

use crate::Result;
use crate::file::{File, deflate};

/// PDF measures glyphs in thousandths of an em.
pub(crate) const UNITS_PER_EM: f64 = 1000.0;
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// A longer text of one glyph stands in the content instead, since a CMap's strings are limited.
const LONGEST_MAPPED_TEXT: usize = 64;

/// The glyphs that the canvases of a run have used, and their codes.
#[derive(Default)]
pub struct Fonts {
    subsets: Vec<Subset>,
}

struct Subset {
    font: Arc<Font>,
    codes: GlyphRemapper,
    /// By code: the advance, in thousandths of an em, and the text that it stands for.
    glyphs: Vec<(f32, String)>,
    /// The ids of the glyphs that can't be embedded.
    refused: FxHashSet<u16>,
}

/// How content refers to a glyph.
#[derive(Clone, Copy)]
pub(crate) struct Code {
    /// The place of its font in [`Fonts`].
    pub(crate) font: usize,
    pub(crate) code: u16,
}

impl Fonts {
    /// A glyph's code, unless it must be drawn as a shape. If it is new, it stands for `text`.
    pub(crate) fn code(&mut self, glyph: &Glyph, text: &str) -> Option<Code> {
        let id = u16::try_from(glyph.id).ok().filter(|_| glyph.id != Glyph::MISSING)?;
        let known = self.subsets.iter().position(|it| Arc::ptr_eq(&it.font, &glyph.font));
        let font = known.unwrap_or_else(|| {
            self.subsets.push(Subset::new(glyph.font.clone()));
            self.subsets.len() - 1
        });
        let subset = &mut self.subsets[font];
        let code = subset.codes.get(id).or_else(|| subset.add(id, glyph.advance))?;
        let mapped = &mut subset.glyphs[usize::from(code)].1;
        if mapped.is_empty() && text.len() <= LONGEST_MAPPED_TEXT {
            *mapped = text.into();
        }
        Some(Code { font, code })
    }

    /// The text that a reader will take a code for.
    pub(crate) fn text(&self, Code { font, code }: Code) -> &str {
        &self.subsets[font].glyphs[usize::from(code)].1
    }

    /// Writes the font at some place as the object `id`.
    pub(crate) fn write(&self, file: &mut File<impl Write>, font: usize, id: Ref) -> Result {
        self.subsets[font].write(file, id)
    }
}

impl Subset {
    fn new(font: Arc<Font>) -> Self {
        // Code 0 is always the font's own missing glyph.
        let glyphs = vec![(0.0, String::new())];
        Self { font, codes: GlyphRemapper::new(), glyphs, refused: FxHashSet::default() }
    }

    /// Tries a glyph on its own now, since by the end of the file it is too late to use a shape.
    fn add(&mut self, id: u16, advance: f64) -> Option<u16> {
        if self.refused.contains(&id)
            || self.program(&GlyphRemapper::new_from_glyphs(&[id])).is_err()
        {
            self.refused.insert(id);
            return None;
        }
        self.glyphs.push(((advance * UNITS_PER_EM) as f32, String::new()));
        Some(self.codes.remap(id))
    }

    fn program(&self, codes: &GlyphRemapper) -> Result<Vec<u8>> {
        subsetter::subset(&self.font.data, self.font.index, codes).map_err(unusable)
    }

    fn write(&self, file: &mut File<impl Write>, id: Ref) -> Result {
        let face = FontRef::from_index(&self.font.data, self.font.index).map_err(unusable)?;
        let program = self.program(&self.codes)?;
        let name = subset_name(&face, &program);
        let name = Name(name.as_bytes());
        let is_cff = program.starts_with(b"OTTO");
        let descriptor = write_descriptor(file, &face, name, &program, is_cff)?;
        let descendant = file.add(|chunk, id| {
            let mut font = chunk.cid_font(id);
            font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
            if is_cff {
                font.subtype(CidFontType::Type0);
            } else {
                font.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity"));
            }
            font.widths().consecutive(0, self.glyphs.iter().map(|(advance, _)| *advance));
        })?;
        let data = deflate(&self.to_unicode())?;
        let to_unicode =
            file.add(|chunk, id| _ = chunk.cmap(id, &data).filter(Filter::FlateDecode))?;
        file.write(id, |chunk, id| {
            let mut font = chunk.type0_font(id);
            font.base_font(name).encoding_predefined(Name(b"Identity-H"));
            font.descendant_font(descendant).to_unicode(to_unicode);
        })
    }

    fn to_unicode(&self) -> Vec<u8> {
        let mut cmap = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (code, (_, text)) in (0..=u16::MAX).zip(&self.glyphs) {
            if !text.is_empty() {
                cmap.pair_with_multiple(code, text.chars());
            }
        }
        cmap.finish().into_vec()
    }
}

fn write_descriptor(
    file: &mut File<impl Write>,
    face: &FontRef,
    name: Name,
    program: &[u8],
    is_cff: bool,
) -> Result<Ref> {
    /// It is required, but matters only to a reader that substitutes another font.
    const STEM_WIDTH: f32 = 80.0;
    let data = deflate(program)?;
    let embedded = file.add(|chunk, id| {
        let mut stream = chunk.stream(id, &data);
        stream.filter(Filter::FlateDecode);
        if is_cff {
            stream.pair(Name(b"Subtype"), Name(b"OpenType"));
        } else {
            stream.pair(Name(b"Length1"), program.len() as i32);
        }
    })?;
    let metrics = face.metrics(Size::new(UNITS_PER_EM as f32), LocationRef::default());
    let bounds = metrics.bounds.unwrap_or_default();
    let mut flags = FontFlags::SYMBOLIC;
    flags.set(FontFlags::FIXED_PITCH, metrics.is_monospace);
    flags.set(FontFlags::ITALIC, metrics.italic_angle != 0.0);
    file.add(|chunk, id| {
        let mut descriptor = chunk.font_descriptor(id);
        descriptor.name(name).flags(flags).italic_angle(metrics.italic_angle).stem_v(STEM_WIDTH);
        descriptor.bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max));
        descriptor.ascent(metrics.ascent).descent(metrics.descent);
        descriptor.cap_height(metrics.cap_height.unwrap_or(metrics.ascent));
        if is_cff {
            descriptor.font_file3(embedded)
        } else {
            descriptor.font_file2(embedded)
        };
    })
}

/// The font's name, after the six letters that tell this subset from others.
fn subset_name(face: &FontRef, program: &[u8]) -> String {
    let checksum = zlib_rs::crc32::crc32(0, program);
    let letters = (0..6).map(|place| char::from(b'A' + (checksum / 26_u32.pow(place) % 26) as u8));
    let name = face.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first();
    let name = name.map_or("Font".into(), |name| name.to_string());
    let plain = name.chars().filter(|it| it.is_ascii_alphanumeric() || *it == '-');
    letters.chain(['+']).chain(plain.take(63)).collect()
}

fn unusable(why: impl std::fmt::Display) -> EncodeError {
    EncodeError::Failed(format!("a font can't be embedded: {why}"))
}
