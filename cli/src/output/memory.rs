//! The gallery that keeps pictures in memory.

use std::io::Read;
use std::sync::{Arc, Mutex};

use gfxc_ir::drawing::PictureName;
use gfxc_ir::runtime::{Charge, Control, Fault, Stop};
use gfxc_ir::source::Span;

use super::{Formats, Gallery, Placement, lock};
use crate::failure::cause;
use crate::pipeline::{self, Format};

/// A picture or an animation, encoded as a file would hold it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// The name that the program gave it, if any. It is the program's text: don't trust it as a path.
    pub name: Option<String>,
    /// How it is encoded.
    pub format: Format,
    /// The file's bytes.
    pub bytes: Vec<u8>,
}

/// Keeps pictures, which count against the run's memory limit.
pub(crate) struct Album {
    formats: Formats,
    pages: Arc<Mutex<Pages>>,
    /// The name of the first frame of the animation under way.
    animation: Option<PictureName>,
}

struct Pages {
    pictures: Vec<Picture>,
    charge: Charge,
}

impl Album {
    pub fn new(formats: Formats, control: &Control) -> Self {
        let pages = Pages { pictures: Vec::new(), charge: control.charge() };
        Self { formats, pages: Arc::new(Mutex::new(pages)), animation: None }
    }

    /// The pictures delivered since this was last called.
    pub fn take(&mut self) -> Vec<Picture> {
        std::mem::take(&mut lock(&self.pages).pictures)
    }
}

impl Gallery for Album {
    fn formats(&self) -> Formats {
        self.formats
    }

    fn place(&mut self, name: &PictureName, _span: Span) -> Result<Placement, Stop> {
        let format = self.formats.of(name)?;
        if self.animation.as_ref().is_some_and(|first| self.formats.continues(first, name)) {
            return Ok(Placement::NextFrame);
        }
        if format.is_animation() {
            self.animation = Some(name.clone());
        }
        let name = if let PictureName::File(name) = name { Some(name.clone()) } else { None };
        let pages = self.pages.clone();
        let keep = move |file: &mut dyn Read| lock(&pages).add(name, format, file);
        Ok(Placement::File(format, Box::new(keep)))
    }
}

impl Pages {
    fn add(
        &mut self,
        name: Option<String>,
        format: Format,
        file: &mut dyn Read,
    ) -> Result<(), Stop> {
        const PIECE: u64 = 1 << 20;
        let before =
            self.charge.bytes() + size_of::<Picture>() + name.as_ref().map_or(0, String::len);
        let lost = |error| Fault::new(pipeline::codes::ENCODING, cause(&error));
        let mut bytes = Vec::new();
        while (&mut *file).take(PIECE).read_to_end(&mut bytes).map_err(lost)? > 0 {
            self.charge.set(before + bytes.len())?;
        }
        self.pictures.push(Picture { name, format, bytes });
        Ok(())
    }
}
