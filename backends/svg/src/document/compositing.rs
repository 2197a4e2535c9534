//! Writing an element with its paint, clip, blend mode and layer.

use std::io::{Read, Seek, Write};
use std::sync::Arc;

use gfxc_codecs::EncodeError;
use gfxc_geometry::snap_to_pixels;
use gfxc_ir::drawing::{BlendMode, Clip, Command, Compositing, FillRule, Paint};
use gfxc_ir::work::Check;
use svg::Node;
use svg::node::element::{ClipPath, Element};

use super::{Document, Done};
use crate::definitions::{self, is_writable};
use crate::groups::{clip_group, needed_clips};
use crate::path_data::{self, LONGEST_DATA, PathData};
use crate::style::{Ink, Source};
use crate::{Limit, fill};

impl<S: Read + Write + Seek> Document<S> {
    /// What a command paints with, if it is anything. A gradient is defined at its first use.
    pub(super) fn ink(&mut self, command: &Command) -> Result<Option<Ink>, EncodeError> {
        let ink = match command.paint() {
            Some(Paint::Color(color)) => Ink::from(color),
            Some(Paint::Gradient(gradient)) if gradient.to_unit().is_some_and(is_writable) => {
                let (number, is_new) = self.state.gradients.get(&gradient);
                if is_new {
                    self.body.push(definitions::gradient(&gradient, number))?;
                }
                self.body.references += 1;
                Ink { source: Source::Gradient(number), opacity: 1.0 }
            }
            Some(Paint::Gradient(_)) | None => return Ok(None),
        };
        let opacity = ink.opacity * f64::from(command.compositing().opacity);
        Ok((opacity > 0.0).then_some(Ink { opacity, ..ink }))
    }

    /// Writes the element for a command. If it is a group, its children are written one by one.
    pub(super) fn write(
        &mut self,
        command: &Command,
        mut element: Element,
        children: impl IntoIterator<Item = Element>,
        check: Check,
    ) -> Done {
        let compositing = command.compositing();
        let clips = self.enter(compositing, check)?;
        self.flush(check)?;
        let mut mode = compositing.blend;
        if mode == BlendMode::Add {
            self.state.limits.insert(Limit::AddBlend);
            mode = BlendMode::Screen;
        }
        let mut groups: Vec<Element> = clips.into_iter().map(|it| clip_group(it).into()).collect();
        self.body.references += groups.len();
        if mode != BlendMode::Normal {
            self.state.features.blend_modes = true;
            let outermost = groups.first_mut().unwrap_or(&mut element);
            outermost.assign("style", format!("mix-blend-mode:{}", mode.name()));
        }
        let mut children = children.into_iter().peekable();
        let only = if children.peek().is_some() {
            groups.push(element);
            None
        } else {
            Some(element)
        };
        let depth = groups.len();
        groups.into_iter().try_for_each(|group| self.body.open_group(group))?;
        only.into_iter().chain(children).try_for_each(|child| self.body.push(child))?;
        Ok(self.body.close_groups(depth)?)
    }

    /// Opens the groups for a layer and a clip.
    ///
    /// What is in a clipped group blends only with the rest of that group. So under a blend mode
    /// the clips aren't opened, and their numbers are given for the element to carry itself.
    pub(super) fn enter(
        &mut self,
        compositing: &Compositing,
        check: Check,
    ) -> Result<Vec<usize>, EncodeError> {
        let mut clips =
            compositing.clip.as_ref().map_or(Ok(Vec::new()), |it| self.define_clips(it, check))?;
        if let Some(frame) = self.frame.clone() {
            clips.splice(..0, self.define_clips(&frame, check)?);
        }
        let own = if compositing.blend == BlendMode::Normal {
            Vec::new()
        } else {
            std::mem::take(&mut clips)
        };
        if !self.state.groups.are(&compositing.layer, &clips) {
            self.flush(check)?;
            self.state.features.layers |= compositing.layer.is_some();
            self.state.groups.enter(&compositing.layer, &clips, &mut self.body)?;
        }
        Ok(own)
    }

    /// The numbers of the clips in a chain, from the outside in.
    fn define_clips(
        &mut self,
        innermost: &Arc<Clip>,
        check: Check,
    ) -> Result<Vec<usize>, EncodeError> {
        let (clips, is_whole) = needed_clips(innermost);
        self.state.limits.extend((!is_whole).then_some(Limit::DeepClip));
        let define = |clip: &Arc<Clip>| {
            let (number, is_new) = self.state.clips.get(clip);
            if is_new {
                let snapped = snap_to_pixels(clip.path().elements(), &self.viewport, false);
                let path = snapped.as_ref().unwrap_or(clip.path());
                let path = fill::near_canvas(path, self.viewport, &self.control, check)?;
                let data = PathData::of(path.elements(), self.window.tolerance());
                self.state.limits.extend((data.len() > LONGEST_DATA).then_some(Limit::LongPath));
                // Some viewers take a clip with no path for no clip at all.
                let mut path =
                    path_data::path(if data.is_empty() { "m-2-2h1v1z".into() } else { data });
                if clip.rule() == FillRule::EvenOdd {
                    path.assign("clip-rule", "evenodd");
                }
                self.body.push(ClipPath::new().set("id", format!("clip{number}")).add(path))?;
            }
            Ok(number)
        };
        clips.into_iter().rev().map(define).collect()
    }
}
