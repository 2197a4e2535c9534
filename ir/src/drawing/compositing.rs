//! How a shape is combined with the picture under it.

use std::fmt;
use std::sync::Arc;

use kurbo::{BezPath, Rect};

use super::FillRule;
use super::measure::{EVERYWHERE, control_box};

/// The state that many commands in a row tend to share.
#[derive(Clone, Debug, PartialEq)]
pub struct Compositing {
    /// From 0 to 1. It multiplies the alpha of the paint or the image.
    pub opacity: f32,
    /// How colours mix.
    pub blend: BlendMode,
    /// Nothing is painted outside this.
    pub clip: Option<Arc<Clip>>,
    /// The named layer that a vector format puts the command in. It changes no pixel.
    pub layer: Option<Arc<str>>,
}

impl Compositing {
    /// Source-over at full opacity, with no clip and no layer.
    pub const NORMAL: &Self =
        &Self { opacity: 1.0, blend: BlendMode::Normal, clip: None, layer: None };

    /// This as the field of a command.
    pub fn shared(self) -> Option<Arc<Self>> {
        (self != *Self::NORMAL).then(|| Arc::new(self))
    }
}

impl Default for Compositing {
    fn default() -> Self {
        Self::NORMAL.clone()
    }
}

/// The blend modes of the W3C's Compositing and Blending. `Add` is its `lighter`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum BlendMode {
    #[default]
    Normal,
    Multiply,
    Screen,
    Overlay,
    Darken,
    Lighten,
    Difference,
    Add,
}

impl BlendMode {
    /// Every mode.
    pub const ALL: [Self; 8] = [
        Self::Normal,
        Self::Multiply,
        Self::Screen,
        Self::Overlay,
        Self::Darken,
        Self::Lighten,
        Self::Difference,
        Self::Add,
    ];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Multiply => "multiply",
            Self::Screen => "screen",
            Self::Overlay => "overlay",
            Self::Darken => "darken",
            Self::Lighten => "lighten",
            Self::Difference => "difference",
            Self::Add => "add",
        }
    }
}

/// The area inside a path and inside all the clips that it narrows.
///
/// Backends know a clip by its address, so commands under one clip should share one `Arc`.
pub struct Clip {
    path: BezPath,
    rule: FillRule,
    parent: Option<Arc<Clip>>,
    bounds: Rect,
    depth: usize,
}

impl Clip {
    /// Narrows `parent`, or the whole canvas, to a path. An empty path leaves nothing.
    pub fn new(path: BezPath, rule: FillRule, parent: Option<Arc<Self>>) -> Arc<Self> {
        let own = control_box(path.elements()).unwrap_or(EVERYWHERE);
        let bounds = parent.as_ref().map_or(own, |parent| parent.bounds.intersect(own));
        let depth = parent.as_ref().map_or(1, |parent| parent.depth + 1);
        Arc::new(Self { path, rule, parent, bounds, depth })
    }

    /// Its own path, in canvas pixels.
    pub fn path(&self) -> &BezPath {
        &self.path
    }

    /// The rule for its own path.
    pub fn rule(&self) -> FillRule {
        self.rule
    }

    /// The clip that it narrows.
    pub fn parent(&self) -> Option<&Arc<Self>> {
        self.parent.as_ref()
    }

    /// A box round the area.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The length of its [`Self::chain`].
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// This clip and those that it narrows, from the innermost out.
    pub fn chain(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Self>> {
        std::iter::successors(Some(self), |clip| clip.parent())
    }

    /// The memory that it takes, without its parent.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.path.elements())
    }
}

// A loop can nest clips without limit, so nothing that follows may recurse.

impl Drop for Clip {
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut clip) = parent.and_then(Arc::into_inner) {
            parent = clip.parent.take();
        }
    }
}

impl PartialEq for Clip {
    fn eq(&self, other: &Self) -> bool {
        let pairs = std::iter::successors(Some((self, other)), |(a, b)| {
            a.parent.as_deref().zip(b.parent.as_deref())
        });
        self.depth == other.depth
            && pairs
                .take_while(|(a, b)| !std::ptr::eq(*a, *b))
                .all(|(a, b)| a.rule == b.rule && a.path == b.path)
    }
}

impl fmt::Debug for Clip {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { path, rule, depth, .. } = self;
        let mut fields = f.debug_struct("Clip");
        fields.field("path", path).field("rule", rule).field("depth", depth).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deep_clip_is_compared_and_dropped_without_recursion() {
        let narrow = |parent| Some(Clip::new(BezPath::new(), FillRule::NonZero, parent));
        let nest = |depth| (0..depth).fold(None, |parent, _| narrow(parent));
        assert_eq!(nest(200_000), nest(200_000));
        assert_ne!(nest(200_000), nest(199_999));
    }
}
