//! The drawing state that `push` saves.

use std::sync::Arc;

use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::drawing::{Color, Compositing, FillRule, Paint, StrokeStyle};
use gfxc_ir::runtime::Charge;
use gfxc_text::FontId;

use super::call::{Call, DONE, Outcome};

#[derive(Clone)]
pub(super) struct Pen {
    /// From the program's units to pixels.
    pub matrix: Affine,
    /// Until it is set, shapes are filled white, but `clear` makes pixels transparent.
    pub fill: Option<Paint>,
    pub fill_rule: FillRule,
    pub stroke: Paint,
    pub stroke_style: StrokeStyle,
    /// It lasts while strokes are solid, when the style has no place for it.
    pub dash_offset: f64,
    pub compositing: Option<Arc<Compositing>>,
    /// The memory of the clip, and of those that it narrows.
    pub clip_charge: Option<Arc<Charge>>,
    pub font: FontId,
    pub em: f64,
    pub smooths_images: bool,
}

impl Default for Pen {
    fn default() -> Self {
        Self {
            matrix: Affine::IDENTITY,
            fill: None,
            fill_rule: FillRule::NonZero,
            stroke: Color::BLACK.into(),
            stroke_style: StrokeStyle::new(1.0),
            dash_offset: 0.0,
            compositing: None,
            clip_charge: None,
            font: FontId::MONO,
            em: 14.0,
            smooths_images: true,
        }
    }
}

impl Pen {
    /// What a saved copy may keep alive, apart from the clip.
    fn bytes(&self) -> usize {
        let stops = |paint: &Paint| match paint {
            Paint::Color(_) => 0,
            Paint::Gradient(it) => size_of_val(&**it) + size_of_val(it.stops()),
        };
        let layer = self.compositing.as_ref().and_then(|it| it.layer.as_deref());
        size_of::<Self>()
            + self.fill.as_ref().map_or(0, stops)
            + stops(&self.stroke)
            + self.stroke_style.dash.as_ref().map_or(0, |dash| size_of_val(&*dash.lengths))
            + layer.map_or(0, str::len)
    }
}

#[derive(Default)]
pub(super) struct SavedPens {
    pens: Vec<Pen>,
    bytes: usize,
    /// The most that `bytes` has been, so that most pushes leave the shared budget alone.
    charge: Option<Charge>,
}

pub(super) fn push(call: &mut Call) -> Outcome {
    let (saved, pen) = (&mut call.state.saved, &call.state.pen);
    let bytes = saved.bytes + pen.bytes();
    let charge = saved.charge.get_or_insert_with(|| call.machine.control.charge());
    charge.set(bytes.max(charge.bytes()))?;
    saved.bytes = bytes;
    saved.pens.push(pen.clone());
    DONE
}

pub(super) fn pop(call: &mut Call) -> Outcome {
    if let Some(pen) = call.state.saved.pens.pop() {
        call.state.saved.bytes -= pen.bytes();
        call.state.pen = pen;
    }
    DONE
}
