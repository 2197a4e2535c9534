//! Finds the source that drew a pixel.

use gfxc_geometry::{Area, Probe};
use gfxc_ir::drawing::Command;
use gfxc_ir::drawing::kurbo::{Point, Rect, Vec2};
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::Span;
use serde::Serialize;

use super::quote::Quote;
use super::replay::Drawing;
use crate::RenderSettings;

const MOST_HITS: usize = 5;

/// A shape, and the source that drew it.
#[derive(Serialize)]
pub struct Hit {
    #[serde(flatten)]
    quote: Quote,
    /// SVG path data, in the picture's pixels.
    outline: String,
}

/// The shapes that show in a pixel, from the top down, and only one from each place in the source.
///
/// A line is hard to hit, so the nearest within `reach` comes first unless the top shape is a line.
pub fn pick(
    drawing: &Drawing,
    settings: &RenderSettings,
    pixel: Point,
    reach: f64,
    control: &Control,
) -> Result<Vec<Hit>, Stop> {
    let Some(viewport) = settings.viewport(drawing.canvas) else { return Ok(Vec::new()) };
    let ((left, top), (width, height)) = (settings.inset(viewport.output), viewport.output);
    let inset = Vec2::new(left.into(), top.into());
    let point = pixel + Vec2::new(0.5, 0.5) - inset;
    if !Rect::new(0.0, 0.0, width.into(), height.into()).contains(point) {
        return Ok(Vec::new());
    }
    let probe = Probe { viewport, point, reach, control };
    let mut hits: Vec<(Span, Area)> = Vec::new();
    let (mut nearest, mut nearest_distance) = (None, reach);
    for (command, span) in drawing.commands.iter().rev() {
        control.check()?;
        let Some(shape) = probe.area(command)?.filter(|_| probe.alpha(command) > 0.0) else {
            continue;
        };
        let is_inside = shape.contains(point);
        if is_inside || shape.crosses(point) {
            if hits.is_empty() && is_thin(command) {
                nearest = None;
            }
            hits.extend(nearest.take());
            if hits.iter().all(|(known, _)| known != span) {
                hits.push((*span, shape));
            }
            if (is_inside && probe.is_hidden_by(command)) || hits.len() >= MOST_HITS {
                break;
            }
        } else if hits.is_empty()
            && is_thin(command)
            && let distance = shape.distance(point)
            && distance < nearest_distance
        {
            (nearest, nearest_distance) = (Some((*span, shape)), distance);
        }
    }
    let describe = |(span, shape): (Span, Area)| Hit {
        quote: Quote::new(span, &drawing.sources),
        outline: shape.path_data(inset),
    };
    Ok(nearest.into_iter().chain(hits).map(describe).collect())
}

fn is_thin(command: &Command) -> bool {
    use Command::{Glyphs, Pixel, PixelLine, Segment, Stroke};
    matches!(
        command,
        Stroke { .. } | Segment { .. } | Glyphs { .. } | Pixel { .. } | PixelLine { .. }
    )
}
