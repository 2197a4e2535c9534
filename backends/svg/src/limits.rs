//! What viewers can't do.

/// A way in which a file may not look like the painted picture, or may not open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    /// SVG 1.1 viewers lack the blend mode `add`, so `screen` stands for it.
    AddBlend,
    /// Clips are nested more deeply than [`Self::MOST_CLIPS`], so the outer ones are left out.
    DeepClip,
    /// One path's data is longer than XML readers accept, and can't be split.
    LongPath,
    /// There are more than [`Self::MOST_ELEMENTS`].
    ManyElements,
    /// There are more than [`Self::MOST_REFERENCES`].
    ManyReferences,
    /// A pen is wider than [`Self::WIDEST_PEN`], so the area that it covers is filled instead.
    WidePen,
}

impl Limit {
    /// librsvg nests 50 groups at most, and a few are needed for other things.
    pub const MOST_CLIPS: usize = 40;
    /// The elements that librsvg loads.
    pub const MOST_ELEMENTS: usize = 1_000_000;
    /// The uses of gradients, clips and images that librsvg follows.
    pub const MOST_REFERENCES: usize = 500_000;
    /// Viewers outline a stroke in `f32` or fixed point, which misplaces the rim of a wider one.
    pub const WIDEST_PEN: f64 = 100_000.0;
}
