//! The groups that put elements in a layer and under a clip.

use std::io::{self, Read, Seek, Write};
use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{PathEl, Point, Rect};
use gfxc_ir::drawing::{Clip, control_box};
use rustc_hash::FxHashMap;
use svg::node::element::Group;

use crate::Limit;
use crate::body::Body;

/// How many of a clip's ancestors are looked at for those that matter.
const MOST_ANCESTORS: usize = 1024;

/// The groups that are open at the end of the body, from the outside in.
#[derive(Default)]
pub(crate) struct Groups {
    layer: Option<Arc<str>>,
    /// The numbers of the clips.
    clips: Vec<usize>,
    /// Each layer's number, and how many groups it has had.
    layers: FxHashMap<Arc<str>, (usize, usize)>,
}

impl Groups {
    /// How many are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        usize::from(self.layer.is_some()) + self.clips.len()
    }

    pub(crate) fn are(&self, layer: &Option<Arc<str>>, clips: &[usize]) -> bool {
        self.layer == *layer && self.clips == clips
    }

    /// Closes and opens groups until these are the open ones.
    pub(crate) fn enter<S: Read + Write + Seek>(
        &mut self,
        layer: &Option<Arc<str>>,
        clips: &[usize],
        body: &mut Body<S>,
    ) -> io::Result<()> {
        if self.layer != *layer {
            body.close_groups(self.depth())?;
            (self.layer, self.clips) = (layer.clone(), Vec::new());
            layer.iter().try_for_each(|name| body.open_group(self.layer_group(name)))?;
        }
        let shared =
            self.clips.iter().zip(clips).take_while(|(open, wanted)| open == wanted).count();
        body.close_groups(self.clips.len() - shared)?;
        self.clips.truncate(shared);
        for &number in &clips[shared..] {
            self.clips.push(number);
            body.references += 1;
            body.open_group(clip_group(number))?;
        }
        Ok(())
    }

    /// A layer that is taken up again gets another group, which keeps the painting order. Its id
    /// starts with the same number, by which vpype knows it for the same layer.
    fn layer_group(&mut self, name: &Arc<str>) -> Group {
        let next = self.layers.len() + 1;
        let (number, groups) = self.layers.entry(name.clone()).or_insert((next, 0));
        *groups += 1;
        let id =
            if *groups == 1 { format!("layer{number}") } else { format!("layer{number}-{groups}") };
        let is_barred = |it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}');
        let label = name.replace(is_barred, " ");
        Group::new().set("id", id).set("inkscape:groupmode", "layer").set("inkscape:label", label)
    }
}

pub(crate) fn clip_group(number: usize) -> Group {
    Group::new().set("clip-path", format!("url(#clip{number})"))
}

/// The clips of a chain that narrow it, from the inside out, and whether those are all of them.
pub(crate) fn needed_clips(innermost: &Arc<Clip>) -> (Vec<&Arc<Clip>>, bool) {
    let (mut needed, mut bounds) = (vec![innermost], control_box(innermost.path().elements()));
    for clip in innermost.chain().skip(1).take(MOST_ANCESTORS) {
        let is_repeat =
            needed.iter().any(|it| (it.rule(), it.path()) == (clip.rule(), clip.path()));
        let frame = as_rectangle(clip.path().elements());
        if is_repeat || frame.zip(bounds).is_some_and(|(frame, it)| frame.contains_rect(it)) {
            continue;
        } else if needed.len() == Limit::MOST_CLIPS {
            return (needed, false);
        }
        needed.push(clip);
        bounds = bounds.zip(control_box(clip.path().elements())).map(|(a, b)| a.intersect(b));
    }
    (needed, innermost.depth() <= MOST_ANCESTORS + 1)
}

fn as_rectangle(path: &[PathEl]) -> Option<Rect> {
    use PathEl::{ClosePath, LineTo, MoveTo};
    let [MoveTo(a), LineTo(b), LineTo(c), LineTo(d), ClosePath] = *path else { return None };
    let others = (Point::new(c.x, a.y), Point::new(a.x, c.y));
    ((b, d) == others || (d, b) == others).then(|| Rect::from_points(a, c))
}
