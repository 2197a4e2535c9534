//! A run of commands, made ready for every band to paint.

use std::ops::Range;
use std::sync::Arc;

use gfxc_geometry::{Outline, Outliner, Viewport, snap_to_pixels, whole_pixels};
use gfxc_ir::drawing::kurbo::{Affine, PathEl};
use gfxc_ir::drawing::{BlendMode, Clip, Color, Command, Compositing, FillRule, Paint};
use gfxc_ir::runtime::{Charge, Control, Stop};
use gfxc_ir::work::Check;

use crate::blend::Dither;
use crate::exact::Pixels;
use crate::fill::{Shape, Shapes};
use crate::mask::intersect;
use crate::shader::{GradientShader, ImageShader, Shader};
use crate::texture::Textures;

/// What all the display lists of a canvas are made with.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) viewport: Viewport,
    pub(crate) textures: &'a Textures,
    pub(crate) control: &'a Control,
    pub(crate) check: Check<'a>,
}

pub(crate) struct DisplayList<'a> {
    pub(crate) shapes: Shapes,
    pub(crate) items: Vec<Item<'a>>,
    /// The output rows that each item touches, kept apart because every band reads them all.
    pub(crate) rows: Vec<Range<u16>>,
    /// Roughly, how many pixels painting it visits.
    pub(crate) cost: usize,
    /// Whether it needs deep colour.
    pub(crate) blends: bool,
    memory: Charge,
}

pub(crate) enum Item<'a> {
    Clear(Color),
    Exact(Pixels<'a>),
    /// Whole output pixels in these columns.
    Block(Range<usize>, Brush<'a>),
    Shape(Shape, Brush<'a>),
}

/// All that a command says besides its shape.
pub(crate) struct Brush<'a> {
    pub(crate) shader: Shader<'a>,
    pub(crate) clip: Option<&'a Arc<Clip>>,
    pub(crate) opacity: f32,
    pub(crate) blend: BlendMode,
    pub(crate) dither: Dither,
}

impl<'a> Brush<'a> {
    /// The brush of the command at this position since the last clear, if it paints anything.
    #[inline]
    pub(crate) fn new(
        command: &'a Command,
        position: usize,
        context: Context,
    ) -> Result<Option<Self>, Stop> {
        let scale =
            || Affine::scale_non_uniform(context.viewport.scale().x, context.viewport.scale().y);
        let shader = if let Command::Image { image, transform, smooth, .. } = command {
            let texture = |size| context.textures.get(image, size, context.control, context.check);
            let shader = ImageShader::new(image, scale() * *transform, *smooth, texture)?;
            Some(Shader::Image(Box::new(shader)))
        } else {
            command.paint().and_then(|paint| match paint {
                Paint::Color(color) => (color.alpha > 0).then_some(Shader::Solid(color)),
                Paint::Gradient(it) => {
                    Some(Shader::Gradient(Box::new(GradientShader::new(&it, scale())?)))
                }
            })
        };
        let Compositing { opacity, blend, ref clip, layer: _ } = *command.compositing();
        let (clip, dither) = (clip.as_ref(), Dither::new(position));
        let brush = |shader| Self { shader, clip, opacity: opacity.min(1.0), blend, dither };
        Ok(shader.filter(|_| opacity > 0.0).map(brush))
    }
}

impl<'a> DisplayList<'a> {
    /// `first` is the position of the first command since the canvas was cleared.
    pub(crate) fn new(
        commands: &'a [Command],
        first: usize,
        context: Context,
    ) -> Result<Self, Stop> {
        let Context { viewport, control, check, .. } = context;
        let mut list = Self {
            shapes: Shapes::default(),
            items: Vec::with_capacity(commands.len()),
            rows: Vec::with_capacity(commands.len()),
            cost: 0,
            blends: false,
            memory: control.charge(),
        };
        let mut outliner =
            Outliner::new(viewport.window(), viewport.scale(), control.charge(), check);
        let rows = |top: i64, count: i64| viewport.rows(top..top.saturating_add(count));
        for (position, command) in (first..).zip(commands) {
            match *command {
                Command::Canvas { .. } | Command::Output { .. } => {}
                Command::Clear { color } => list.push(Item::Clear(color), rows(0, i64::MAX), 1),
                Command::Bitmap { x, y, ref image } => {
                    let rows = rows(y.into(), image.height.into());
                    list.push(Item::Exact(Pixels::Bitmap(x, y, image)), rows, image.width as usize);
                }
                Command::Pixel { x, y, color } => {
                    list.push(Item::Exact(Pixels::One(x, y, color)), rows(y.into(), 1), 1);
                }
                Command::PixelLine { ref from, ref to, color } => {
                    let rows =
                        viewport.rows(from.y.min(to.y) as i64..(from.y.max(to.y) + 1.0) as i64);
                    list.push(Item::Exact(Pixels::Line(from, to, color)), rows, 1);
                }
                Command::Fill { .. }
                | Command::Stroke { .. }
                | Command::Segment { .. }
                | Command::Glyphs { .. }
                | Command::Image { .. } => {
                    list.add_smooth(command, position, &mut outliner, context)?
                }
            }
        }
        Ok(list)
    }

    #[inline]
    fn add_smooth(
        &mut self,
        command: &'a Command,
        position: usize,
        outliner: &mut Outliner,
        context: Context,
    ) -> Result<(), Stop> {
        let viewport = &context.viewport;
        let (width, height) = viewport.output;
        if let Command::Fill { path, .. } = command
            && viewport.has_whole_scale()
            && let Some((columns, rows)) = whole_pixels(path.elements(), viewport.scale())
        {
            let (columns, rows) = (within(columns, width), within(rows, height));
            if let Some(brush) = Brush::new(command, position, context)? {
                self.blends = true;
                self.push(Item::Block(columns.clone(), brush), rows, columns.len());
            }
            return Ok(());
        }
        let outline = outline(command, outliner, viewport)?;
        let bytes = self.shapes.bytes_with(outline);
        // Small lists are left out, to spare the shared counter.
        if bytes > self.memory.bytes() + (1 << 16) {
            self.memory.set(bytes)?;
        }
        let Some(shape) = self.shapes.add(outline, viewport.output) else { return Ok(()) };
        let Some(brush) = Brush::new(command, position, context)? else { return Ok(()) };
        let (mut rows, columns) = (shape.rows.clone(), shape.columns.len());
        if let Some(bounds) = brush.clip.map(|clip| clip.bounds()) {
            let scale = viewport.scale().y;
            rows = intersect(
                &rows,
                &((bounds.y0 * scale) as usize..(bounds.y1 * scale + 1.0) as usize),
            );
        }
        self.blends = true;
        self.push(Item::Shape(shape, brush), rows, columns);
        Ok(())
    }

    #[inline]
    fn push(&mut self, item: Item<'a>, rows: Range<usize>, columns: usize) {
        if !rows.is_empty() && columns > 0 {
            self.cost = self.cost.saturating_add(rows.len() * (columns + 64));
            self.items.push(item);
            self.rows.push(rows.start as u16..rows.end as u16);
        }
    }
}

/// A command's outline, in which whole pixels of the canvas stay whole.
#[inline]
pub(crate) fn outline<'a>(
    command: &Command,
    outliner: &'a mut Outliner,
    viewport: &Viewport,
) -> Result<&'a Outline, Stop> {
    if let Command::Fill { path, rule, .. } = command
        && let Some(path) = snap_to_pixels(path.elements(), viewport, command.is_opaque())
    {
        return outliner.fill(path.elements(), *rule);
    }
    if let Command::Image { image, transform, .. } = command
        && let [a, b, c, d] = image.corners(*transform)
        && let frame = [PathEl::MoveTo(a), PathEl::LineTo(b), PathEl::LineTo(c), PathEl::LineTo(d)]
        && let Some(path) = snap_to_pixels(&frame, viewport, true)
    {
        return outliner.fill(path.elements(), FillRule::NonZero);
    }
    outliner.outline(command)
}

fn within(range: Range<i32>, size: u32) -> Range<usize> {
    let clamp = |edge: i32| size.min(edge.max(0) as u32) as usize;
    clamp(range.start)..clamp(range.end)
}
