//! Fonts, and text that is painted, measured or added to the path.

use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{Affine, Vec2};
use gfxc_ir::drawing::{Command, GlyphRun};
use gfxc_ir::runtime::{Charge, Fault, Stop, Value};
use gfxc_text::{FontId, LINE_HEIGHT, Library};
use rustc_hash::FxHashMap;

use super::call::{Call, DONE, Outcome, excerpt};
use super::misfit::alternatives;
use crate::codes;

const EM_PER_FONT_SIZE: f64 = 0.75;

/// The fonts that a run has used.
#[derive(Default)]
pub(super) struct Fonts {
    library: Library,
    /// By path, so that `font` in a loop reads its file once.
    files: FxHashMap<String, (FontId, Charge)>,
}

pub(super) fn em(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.state.pen.em))
}

pub(super) fn set_font_size(call: &mut Call) -> Outcome {
    let [size] = call.numbers();
    call.state.pen.em = size * EM_PER_FONT_SIZE;
    DONE
}

pub(super) fn set_font(call: &mut Call) -> Outcome {
    let name = call.string(0).unwrap_or_default();
    let known = FontId::built_in(name).or_else(|| Some(call.state.fonts.files.get(name)?.0));
    call.state.pen.font = match known {
        Some(font) => font,
        None => load_font(name.to_owned(), call)?,
    };
    DONE
}

fn load_font(path: String, call: &mut Call) -> Result<FontId, Stop> {
    if !path.contains('.') {
        let names = alternatives(FontId::built_in_names().map(|name| format!("{name:?}")));
        return Err(Fault::new(codes::BAD_FONT, format!("there is no font {}", excerpt(&path)))
            .with_label("expected a built-in font, or a `.ttf` or `.otf` file")
            .with_help(format!("without a file, the font can be {names}"))
            .into());
    }
    let file = call.machine.host.read_file(&path)?;
    let charge = call.reserve::<u8>(file.len())?;
    let font = call.state.fonts.library.load(file).map_err(|reason| {
        Fault::new(codes::BAD_FONT, format!("can't read the font `{path}`: {reason}"))
            .with_label("expected a `.ttf` or `.otf` file")
    })?;
    call.state.fonts.files.insert(path, (font, charge));
    Ok(font)
}

pub(super) fn text(call: &mut Call) -> Outcome {
    let run = Arc::new(place(call)?);
    let pen = &call.state.pen;
    let (paint, compositing) = (pen.stroke.clone(), pen.compositing.clone());
    call.paint(Command::Glyphs { run, paint, compositing })
}

pub(super) fn text_path(call: &mut Call) -> Outcome {
    let run = place(call)?;
    call.state.warnings.outlined_text(&run, call.machine.span);
    for (outline, transform) in run.outlines() {
        call.build(|path| path.add_outline(outline, transform))?;
    }
    DONE
}

pub(super) fn text_width(call: &mut Call) -> Outcome {
    let text = call.value(0).handle().map_or("", |string| call.machine.heap.str(string));
    let pen = &call.state.pen;
    let ems = call.state.fonts.library.width(text, pen.font, &call.machine.control)?;
    Ok(Value::Float(round_down(ems * pen.em)))
}

/// 0.6 has no exact float, and a width that should be whole must not lose a pixel.
fn round_down(width: f64) -> f64 {
    (width + 1e-9).floor()
}

/// The glyphs for the arguments `string, x, y, ax, ay`.
fn place(call: &mut Call) -> Result<GlyphRun, Stop> {
    let text = call.value(0).handle().map_or("", |string| call.machine.heap.str(string));
    let (anchor, pen) = (call.anchor(3), &call.state.pen);
    let mut layout = call.state.fonts.library.layout(text, pen.font, &call.machine.control)?;
    // The original anchors its one font by the rounded width.
    let anchored_width = |ems: f64| match pen.font {
        FontId::MONO => round_down(ems * pen.em),
        _ => ems * pen.em,
    };
    let first_width = anchored_width(layout.lines[0].width);
    for line in layout.lines.iter().skip(1).filter(|_| pen.em != 0.0) {
        let shift = anchor.x * (first_width - anchored_width(line.width)) / pen.em;
        layout.glyphs[line.glyphs.clone()].iter_mut().for_each(|glyph| glyph.position.x += shift);
    }
    // Anchors of 0 and 1 place the first line, and 0.5 the middle of them all.
    let further_lines = (layout.lines.len() - 1) as f64 * LINE_HEIGHT;
    let drop = anchor.y - further_lines * anchor.y.min(1.0 - anchor.y).max(0.0);
    let origin = call.point(1) + Vec2::new(-anchor.x * first_width, drop * pen.em);
    let transform = pen.matrix * Affine::translate(origin.to_vec2()) * Affine::scale(pen.em);
    Ok(GlyphRun { text: text.into(), glyphs: layout.glyphs, transform })
}
