//! A file of pages.

use std::collections::BTreeMap;
use std::io::{Read, Seek, Write};
use std::sync::{Arc, Weak};

use gfxc_geometry::{INCH, Page};
use gfxc_ir::drawing::kurbo::{Affine, Rect};
use gfxc_ir::drawing::{BlendMode, Color, Image};
use gfxc_ir::runtime::{Charge, Control};
use gfxc_ir::work::Check;
use pdf_writer::writers::{self, Catalog};
use pdf_writer::{Content, Filter, Name, Ref, types};
use rustc_hash::FxHashMap;

use crate::canvas::Part;
use crate::content::{components, matrix, rectangle};
use crate::file::{COMPACT, File, deflate};
use crate::image::Sampling;
use crate::resources::{Resource, ResourceName, Transparency};
use crate::{Canvas, Fonts, Result, gradient, image};

const POINTS_PER_MILLIMETER: f64 = 72.0 / INCH;
/// The longest side of a page that Acrobat opens, in the page's own units.
const LONGEST_SIDE: f64 = 14_400.0;
/// How many forms are bundled into one.
const BUNDLE: usize = 8;

/// A PDF being written. Of a finished page it keeps only the places of its objects.
pub struct Document<W: Write> {
    file: File<W>,
    page_tree: Ref,
    pages: Vec<Ref>,
    /// The objects that later pages may use again.
    parts: Written<Part>,
    /// By their last members, whose places in a canvas never change.
    bundles: FxHashMap<Ref, Ref>,
    images: FxHashMap<Sampling, Written<Image>>,
    /// By their places in [`Fonts`]. They are written last, once their glyphs are known.
    fonts: BTreeMap<usize, Ref>,
    memory: Charge,
}

/// The objects of shared values, by address. A weak reference keeps an address from being reused.
struct Written<T>(FxHashMap<usize, (Weak<T>, Ref)>);

impl<T> Default for Written<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T> Written<T> {
    fn get(&self, value: &Arc<T>) -> Option<Ref> {
        self.0.get(&Arc::as_ptr(value).addr()).map(|(_, id)| *id)
    }

    fn insert(&mut self, value: &Arc<T>, id: Ref) -> Ref {
        self.0.insert(Arc::as_ptr(value).addr(), (Arc::downgrade(value), id));
        id
    }

    fn forget_dropped(&mut self) {
        self.0.retain(|_, (value, _)| value.strong_count() > 0);
    }
}

/// A resource's category in a resource dictionary, and its object.
type Entry = (&'static str, Ref);
const GRAPHICS_STATE: &str = "ExtGState";
const PATTERN: &str = "Pattern";
const X_OBJECT: &str = "XObject";
const FONT: &str = "Font";

impl<W: Write> Document<W> {
    /// Starts a file.
    pub fn new(out: W, control: &Control) -> Result<Self> {
        let mut file = File::new(out)?;
        let page_tree = file.reserve();
        let (pages, parts, bundles, images, fonts) = Default::default();
        Ok(Self { file, page_tree, pages, parts, bundles, images, fonts, memory: control.charge() })
    }

    /// Whether it has no page yet.
    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
    }

    /// Adds the canvas as it is. Images are compressed on up to `jobs` threads.
    pub fn add_page(
        &mut self,
        canvas: &mut Canvas<impl Read + Write + Seek>,
        page: &Page,
        background: Option<Color>,
        jobs: usize,
        check: Check,
    ) -> Result {
        canvas.flush()?;
        self.parts.forget_dropped();
        self.images.values_mut().for_each(Written::forget_dropped);
        let (mut forms, bounds) = (Vec::new(), canvas.bounds());
        for part in canvas.parts.clone() {
            check()?;
            let form = match self.parts.get(&part) {
                Some(form) => form,
                None => self.write_part(&part, &canvas.read(&part)?, bounds, jobs, check)?,
            };
            forms.push((X_OBJECT, form));
        }
        let mut forms = self.bundle(&forms, bounds)?;
        // Neither the background nor the paper may take part in blending.
        if canvas.has_blend_modes {
            forms = vec![(X_OBJECT, self.write_form(&forms, bounds, true)?)];
        }
        let references = self.pages.len() + 2 * self.bundles.len();
        self.memory.set(self.file.bytes() + references * size_of::<Ref>())?;
        self.write_page(forms, page, background)
    }

    /// Ends the file. `fonts` are those that the pages were drawn with.
    pub fn finish(self, fonts: &Fonts) -> Result<W> {
        let Self { mut file, page_tree, pages, fonts: used, .. } = self;
        used.into_iter().try_for_each(|(font, id)| fonts.write(&mut file, font, id))?;
        file.write(page_tree, |chunk, id| {
            _ = chunk.pages(id).count(pages.len() as i32).kids(pages)
        })?;
        let catalog =
            file.add(|chunk, id| _ = chunk.indirect(id).start::<Catalog>().pages(page_tree))?;
        file.finish(catalog)
    }

    fn write_page(
        &mut self,
        mut entries: Vec<Entry>,
        page: &Page,
        background: Option<Color>,
    ) -> Result {
        let unit = (page.size.max_side() * POINTS_PER_MILLIMETER / LONGEST_SIDE).ceil();
        let scale = POINTS_PER_MILLIMETER / unit;
        let size = page.size * scale;
        let (mut content, forms) = (Content::with_settings(COMPACT), entries.len());
        if let Some(color) = background.filter(|color| color.alpha > 0) {
            let alpha = Transparency::new(color.channels()[3], BlendMode::Normal);
            entries.push((GRAPHICS_STATE, self.write_transparency(alpha)?));
            let [red, green, blue] = components(color);
            content.save_state().set_parameters(ResourceName::of(forms).get());
            content.set_fill_rgb(red, green, blue).rect(
                0.0,
                0.0,
                size.width as f32,
                size.height as f32,
            );
            content.fill_nonzero().restore_state();
        }
        let upright = Affine::new([scale, 0.0, 0.0, -scale, 0.0, size.height]);
        content.save_state().transform(matrix(upright * page.transform()));
        paint_forms(&mut content, forms);
        let data = deflate(content.restore_state().as_bytes())?;
        let contents =
            self.file.add(|chunk, id| _ = chunk.stream(id, &data).filter(Filter::FlateDecode))?;
        let id = self.file.add(|chunk, id| {
            let mut page = chunk.page(id);
            page.parent(self.page_tree).media_box(rectangle(size.to_rect())).contents(contents);
            if unit > 1.0 {
                page.user_unit(unit as f32);
            }
            page.group().transparency().color_space().device_rgb();
            list(page.resources(), &entries);
        })?;
        self.pages.push(id);
        Ok(())
    }

    /// A few forms that paint the same as `forms`, through a shallow tree. Pages that each add to
    /// the last would otherwise make a file that grows with the square of their number.
    fn bundle(&mut self, forms: &[Entry], bounds: Rect) -> Result<Vec<Entry>> {
        let (full, rest) = forms.as_chunks::<BUNDLE>();
        if full.is_empty() {
            return Ok(rest.into());
        }
        let mut bundles = Vec::new();
        for members @ [.., (_, last)] in full {
            if !self.bundles.contains_key(last) {
                let bundle = self.write_form(members, bounds, false)?;
                self.bundles.insert(*last, bundle);
            }
            bundles.push((X_OBJECT, self.bundles[last]));
        }
        Ok([&self.bundle(&bundles, bounds)?, rest].concat())
    }

    fn write_form(&mut self, forms: &[Entry], bounds: Rect, is_isolated: bool) -> Result<Ref> {
        let mut content = Content::with_settings(COMPACT);
        paint_forms(&mut content, forms.len());
        self.file.add(|chunk, id| {
            let mut form = chunk.form_xobject(id, content.as_bytes());
            form.bbox(rectangle(bounds));
            if is_isolated {
                form.group().transparency().isolated(true).color_space().device_rgb();
            }
            list(form.resources(), forms);
        })
    }

    /// `bounds` clips the part to the canvas.
    fn write_part(
        &mut self,
        part: &Arc<Part>,
        data: &[u8],
        bounds: Rect,
        jobs: usize,
        check: Check,
    ) -> Result<Ref> {
        let entries = part.resources.iter().map(|it| self.write_resource(it, jobs, check));
        let entries = entries.collect::<Result<Vec<_>>>()?;
        let id = self.file.add(|chunk, id| {
            let mut form = chunk.form_xobject(id, data);
            form.bbox(rectangle(bounds)).filter(Filter::FlateDecode);
            list(form.resources(), &entries);
        })?;
        Ok(self.parts.insert(part, id))
    }

    fn write_resource(&mut self, resource: &Resource, jobs: usize, check: Check) -> Result<Entry> {
        let file = &mut self.file;
        Ok(match *resource {
            Resource::Transparency(it) => (GRAPHICS_STATE, self.write_transparency(it)?),
            Resource::SoftMask(ref gradient, bounds) => {
                (GRAPHICS_STATE, gradient::write_soft_mask(file, gradient, bounds)?)
            }
            Resource::Pattern(ref gradient) => (PATTERN, gradient::write_pattern(file, gradient)?),
            Resource::Image { ref image, sampling } => {
                let written = self.images.entry(sampling).or_default();
                let id = match written.get(image) {
                    Some(id) => id,
                    None => {
                        written.insert(image, image::write(file, image, sampling, jobs, check)?)
                    }
                };
                (X_OBJECT, id)
            }
            Resource::Font(font) => {
                (FONT, *self.fonts.entry(font).or_insert_with(|| file.reserve()))
            }
        })
    }

    fn write_transparency(&mut self, transparency: Transparency) -> Result<Ref> {
        let mode = match transparency.blend {
            BlendMode::Normal => types::BlendMode::Normal,
            BlendMode::Multiply => types::BlendMode::Multiply,
            BlendMode::Screen | BlendMode::Add => types::BlendMode::Screen,
            BlendMode::Overlay => types::BlendMode::Overlay,
            BlendMode::Darken => types::BlendMode::Darken,
            BlendMode::Lighten => types::BlendMode::Lighten,
            BlendMode::Difference => types::BlendMode::Difference,
        };
        let alpha = transparency.alpha();
        self.file.add(|chunk, id| {
            chunk.ext_graphics(id).non_stroking_alpha(alpha).stroking_alpha(alpha).blend_mode(mode);
        })
    }
}

/// Paints the forms that are the first `count` resources.
fn paint_forms(content: &mut Content, count: usize) {
    (0..count).for_each(|place| _ = content.x_object(ResourceName::of(place).get()));
}

/// Lists resources under the names of their places.
fn list(mut resources: writers::Resources, entries: &[Entry]) {
    for category in [GRAPHICS_STATE, PATTERN, X_OBJECT, FONT] {
        let mut members = entries.iter().enumerate().filter(|(_, it)| it.0 == category).peekable();
        if members.peek().is_some() {
            let mut names = resources.insert(Name(category.as_bytes())).dict();
            members.for_each(|(place, &(_, id))| _ = names.pair(ResourceName::of(place).get(), id));
        }
    }
}
