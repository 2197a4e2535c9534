//! Gradients as shadings. PDF's have no alpha, so one that fades needs a soft mask as well.

use std::io::Write;

use gfxc_ir::drawing::kurbo::Rect;
use gfxc_ir::drawing::{Color, Gradient, GradientShape};
use pdf_writer::types::{FunctionShadingType, MaskType};
use pdf_writer::writers::{ExponentialFunction, FunctionShading};
use pdf_writer::{Content, Name, Ref};

use crate::Result;
use crate::content::{components, matrix, rectangle};
use crate::file::{COMPACT, File};

/// A shading reaches this far past its offsets 0 and 1, so that an edge at either one shows.
const OVERHANG: f32 = 1.0 / 64.0;

#[derive(Clone, Copy)]
enum Channels {
    Color,
    Alpha,
}

/// The alpha of a gradient that has the same everywhere.
pub(crate) fn uniform_alpha(gradient: &Gradient) -> Option<f32> {
    let first = gradient.stops().first()?.color;
    let is_uniform = gradient.stops().iter().all(|stop| stop.color.alpha == first.alpha);
    is_uniform.then(|| first.channels()[3])
}

/// Writes the pattern that has a gradient's colours.
pub(crate) fn write_pattern(file: &mut File<impl Write>, gradient: &Gradient) -> Result<Ref> {
    let function = write_function(file, gradient, Channels::Color)?;
    file.add(|chunk, id| {
        let mut pattern = chunk.shading_pattern(id);
        pattern.matrix(from_unit(gradient));
        describe(pattern.function_shading(), gradient, Channels::Color, function);
    })
}

/// Writes the graphics state that masks with a gradient's alpha.
pub(crate) fn write_soft_mask(
    file: &mut File<impl Write>,
    gradient: &Gradient,
    bounds: Rect,
) -> Result<Ref> {
    const SHADING: Name = Name(b"s");
    let function = write_function(file, gradient, Channels::Alpha)?;
    let mut content = Content::with_settings(COMPACT);
    content.transform(from_unit(gradient)).shading(SHADING);
    let group = file.add(|chunk, id| {
        let mut form = chunk.form_xobject(id, content.as_bytes());
        form.bbox(rectangle(bounds)).group().transparency().color_space().device_gray();
        let mut resources = form.resources();
        describe(resources.shadings().insert(SHADING).start(), gradient, Channels::Alpha, function);
    })?;
    file.add(|chunk, id| {
        chunk.ext_graphics(id).soft_mask().subtype(MaskType::Luminosity).group(group);
    })
}

fn from_unit(gradient: &Gradient) -> [f32; 6] {
    matrix(gradient.to_unit().unwrap_or_default().inverse())
}

fn domain(gradient: &Gradient) -> [f32; 2] {
    match gradient.shape {
        GradientShape::Linear { .. } => [-OVERHANG, 1.0 + OVERHANG],
        GradientShape::Radial { .. } => [0.0, 1.0 + OVERHANG],
    }
}

fn describe(mut shading: FunctionShading, gradient: &Gradient, channels: Channels, function: Ref) {
    let [start, end] = domain(gradient);
    match gradient.shape {
        GradientShape::Linear { .. } => {
            shading.shading_type(FunctionShadingType::Axial).coords([start, 0.0, end, 0.0])
        }
        GradientShape::Radial { .. } => shading
            .shading_type(FunctionShadingType::Radial)
            .coords([0.0, 0.0, start, 0.0, 0.0, end]),
    };
    match channels {
        Channels::Color => shading.color_space().device_rgb(),
        Channels::Alpha => shading.color_space().device_gray(),
    }
    shading.function(function).extend([true, true]);
}

/// Writes the function from 0 to 1, along the whole of [`domain`], to the channels.
fn write_function(
    file: &mut File<impl Write>,
    gradient: &Gradient,
    channels: Channels,
) -> Result<Ref> {
    let [start, end] = domain(gradient);
    let place = |offset: f32| (offset - start) / (end - start);
    let stops = gradient.stops();
    let mut knots: Vec<_> = stops.first().map(|first| (0.0, first.color)).into_iter().collect();
    knots.extend(stops.iter().map(|stop| (place(stop.offset), stop.color)));
    knots.extend(stops.last().map(|last| (1.0, last.color)));
    let spans: Vec<_> = knots.windows(2).filter(|pair| pair[0].0 < pair[1].0).collect();
    let values = |color: Color| match channels {
        Channels::Color => components(color).to_vec(),
        Channels::Alpha => vec![color.channels()[3]],
    };
    file.add(|chunk, id| {
        let mut function = chunk.stitching_function(id);
        function.domain([0.0, 1.0]).bounds(spans.iter().skip(1).map(|span| span[0].0));
        function.encode(spans.iter().flat_map(|_| [0.0, 1.0]));
        let mut pieces = function.insert(Name(b"Functions")).array();
        for span in &spans {
            let mut piece: ExponentialFunction = pieces.push().start();
            piece.domain([0.0, 1.0]).c0(values(span[0].1)).c1(values(span[1].1)).n(1.0);
        }
    })
}
