//! Loading, painting and reading images.

use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{Affine, Rect, Vec2};
use gfxc_ir::drawing::{Color, Command, Image};

use super::call::{Call, DONE, Outcome};
use super::colors;

pub(super) fn load(call: &mut Call) -> Outcome {
    let path = call.string(0).unwrap_or_default().to_owned();
    let image = call.machine.host.load_image(&path)?;
    Ok(call.heap().new_image(image)?)
}

pub(super) fn paint_at(call: &mut Call) -> Outcome {
    let Some(image) = call.machine.heap.image(call.value(0)).cloned() else { return DONE };
    let anchor = call.anchor(3);
    let offset = Vec2::new(anchor.x * f64::from(image.width), anchor.y * f64::from(image.height));
    let command = command(call, image, Affine::translate((call.point(1) - offset).to_vec2()));
    let canvas = call.state.canvas.bounds();
    call.state.warnings.anchored_image(&command, anchor, canvas, call.machine.span);
    call.paint(command)
}

/// As in HTML canvas, a negative side reaches the other way but doesn't mirror the image.
pub(super) fn paint_in_rect(call: &mut Call) -> Outcome {
    let Some(image) = call.machine.heap.image(call.value(0)).cloned() else { return DONE };
    let [_, x, y, width, height] = call.numbers();
    let area = Rect::new(x, y, x + width, y + height).abs();
    let (across, down) = (width / f64::from(image.width), height / f64::from(image.height));
    let place = Affine::new([across.abs(), 0.0, 0.0, down.abs(), area.x0, area.y0]);
    call.paint(command(call, image, place))
}

/// `place` takes the image's pixels to the program's units.
fn command(call: &Call, image: Arc<Image>, place: Affine) -> Command {
    let pen = &call.state.pen;
    let (transform, compositing) = (pen.matrix * place, pen.compositing.clone());
    Command::Image { image, transform, smooth: pen.smooths_images, compositing }
}

pub(super) fn set_smoothing(call: &mut Call) -> Outcome {
    call.state.pen.smooths_images = call.value(0).is_truthy();
    DONE
}

pub(super) fn pixel(call: &mut Call) -> Outcome {
    let place = call.point(1).floor();
    let image = call.machine.heap.image(call.value(0)).filter(|_| place.is_finite());
    let pixel = image.and_then(|it| Some(it.pixels[it.offset(place.x as i32, place.y as i32)?]));
    Ok(colors::to_value(Color::from_pixel(pixel.unwrap_or(0)), call.heap())?)
}
