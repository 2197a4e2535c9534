//! What a content stream refers to by name.

use std::sync::Arc;

use gfxc_ir::drawing::kurbo::Rect;
use gfxc_ir::drawing::{BlendMode, Gradient, Image};
use pdf_writer::Name;
use rustc_hash::FxHashMap;

use crate::image::Sampling;

pub(crate) enum Resource {
    Transparency(Transparency),
    /// A gradient's alpha, within a box.
    SoftMask(Arc<Gradient>, Rect),
    /// A gradient's colours.
    Pattern(Arc<Gradient>),
    Image {
        image: Arc<Image>,
        sampling: Sampling,
    },
    /// By its place in [`crate::Fonts`].
    Font(usize),
}

/// A constant alpha and a blend mode.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Transparency {
    /// In steps of [`Self::STEPS`].
    alpha: u16,
    pub(crate) blend: BlendMode,
}

impl Transparency {
    const STEPS: u16 = 10_000;
    pub(crate) const OPAQUE: Self = Self { alpha: Self::STEPS, blend: BlendMode::Normal };

    pub(crate) fn new(alpha: f32, blend: BlendMode) -> Self {
        Self { alpha: (alpha.min(1.0) * f32::from(Self::STEPS) + 0.5) as u16, blend }
    }

    pub(crate) fn alpha(self) -> f32 {
        f32::from(self.alpha) / f32::from(Self::STEPS)
    }
}

/// Equal for resources that can stand for each other. What is shared is known by its address.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Transparency(u16, u8),
    SoftMask(usize, [u64; 4]),
    Pattern(usize),
    Image(usize, Sampling),
    Font(usize),
}

impl Resource {
    fn key(&self) -> Key {
        match self {
            Self::Transparency(it) => Key::Transparency(it.alpha, it.blend as u8),
            Self::SoftMask(gradient, Rect { x0, y0, x1, y1 }) => {
                Key::SoftMask(Arc::as_ptr(gradient).addr(), [x0, y0, x1, y1].map(|it| it.to_bits()))
            }
            Self::Pattern(gradient) => Key::Pattern(Arc::as_ptr(gradient).addr()),
            Self::Image { image, sampling } => Key::Image(Arc::as_ptr(image).addr(), *sampling),
            Self::Font(index) => Key::Font(*index),
        }
    }

    /// The memory that it keeps alive, apart from an image's pixels.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Pattern(gradient) => size_of::<Gradient>() + size_of_val(gradient.stops()),
                _ => 0,
            }
    }
}

/// The resources of one content stream, each once.
#[derive(Default)]
pub(crate) struct Resources {
    pub(crate) list: Vec<Resource>,
    places: FxHashMap<Key, usize>,
}

impl Resources {
    pub(crate) fn name(&mut self, resource: Resource) -> ResourceName {
        ResourceName::of(*self.places.entry(resource.key()).or_insert_with(|| {
            self.list.push(resource);
            self.list.len() - 1
        }))
    }
}

/// The name of the resource at some place in a list.
pub(crate) struct ResourceName(String);

impl ResourceName {
    pub(crate) fn of(place: usize) -> Self {
        Self(format!("r{place}"))
    }

    pub(crate) fn get(&self) -> Name<'_> {
        Name(self.0.as_bytes())
    }
}
