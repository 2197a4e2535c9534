//! The built-ins that choose how paint meets the picture under it.

use std::sync::Arc;

use gfxc_ir::drawing::{BlendMode, Clip, Compositing};

use super::call::{Call, DONE, Outcome};

pub(super) fn opacity(call: &mut Call) -> Outcome {
    // As in HTML canvas, NaN is ignored.
    let Some(opacity) = call.number(0).filter(|opacity| !opacity.is_nan()) else { return DONE };
    change(call, |compositing| compositing.opacity = opacity.clamp(0.0, 1.0) as f32)
}

pub(super) fn blend_mode(call: &mut Call) -> Outcome {
    let blend = call.choice("a blend mode", &BlendMode::ALL.map(|mode| (mode.name(), mode)))?;
    change(call, |compositing| compositing.blend = blend)
}

pub(super) fn layer(call: &mut Call) -> Outcome {
    let name = call.string(0).filter(|name| !name.is_empty()).map(Arc::from);
    change(call, |compositing| compositing.layer = name)
}

pub(super) fn clip(call: &mut Call) -> Outcome {
    let path = call.state.path.take(false).map(|(path, _)| path).unwrap_or_default();
    let pen = &call.state.pen;
    let parent = pen.compositing.as_ref().and_then(|compositing| compositing.clip.clone());
    let clip = Clip::new(path, pen.fill_rule, parent);
    let parent_bytes = pen.clip_charge.as_ref().map_or(0, |charge| charge.bytes());
    let charge = call.reserve::<u8>(parent_bytes + clip.bytes())?;
    call.state.pen.clip_charge = Some(Arc::new(charge));
    change(call, |compositing| compositing.clip = Some(clip))
}

fn change(call: &mut Call, edit: impl FnOnce(&mut Compositing)) -> Outcome {
    let shared = &mut call.state.pen.compositing;
    let mut compositing = shared.take().map(Arc::unwrap_or_clone).unwrap_or_default();
    edit(&mut compositing);
    *shared = compositing.shared();
    DONE
}
