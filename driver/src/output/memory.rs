//! The sink that keeps pictures in memory.

use std::io::Read;
use std::sync::{Arc, Mutex};

use gfxc_ir::drawing::PictureName;
use gfxc_ir::failure::describe;
use gfxc_ir::runtime::{Charge, Control, Fault, Stop};
use gfxc_ir::work::lock;

use super::{Destination, Format, PictureRequest, PictureSink};
use crate::codes;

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

type Consumer = Box<dyn FnMut(Picture) -> Result<(), Stop> + Send>;

/// Reads pictures into memory, where they count against the run's limit.
pub struct MemorySink(Arc<Mutex<Store>>);

struct Store {
    kept: Vec<Picture>,
    /// Takes the pictures in place of `kept`.
    consumer: Option<Consumer>,
    charge: Charge,
}

impl MemorySink {
    /// A sink that keeps the pictures for [`Self::take`].
    pub fn new(control: &Control) -> Self {
        let store = Store { kept: Vec::new(), consumer: None, charge: control.charge() };
        Self(Arc::new(Mutex::new(store)))
    }

    /// A sink that gives each picture to `consumer` once it is finished, and keeps none.
    pub fn streaming(
        control: &Control,
        consumer: impl FnMut(Picture) -> Result<(), Stop> + Send + 'static,
    ) -> Self {
        let sink = Self::new(control);
        lock(&sink.0).consumer = Some(Box::new(consumer));
        sink
    }

    /// The pictures delivered since this was last called.
    pub fn take(&mut self) -> Vec<Picture> {
        std::mem::take(&mut lock(&self.0).kept)
    }
}

impl PictureSink for MemorySink {
    fn open(&mut self, picture: PictureRequest) -> Result<Destination, Stop> {
        let name = match picture.name {
            PictureName::File(name) => Some(name.clone()),
            PictureName::Unnamed | PictureName::Numbered => None,
        };
        let (store, format) = (self.0.clone(), picture.format);
        Ok(Box::new(move |file: &mut dyn Read| lock(&store).add(name, format, file)))
    }
}

impl Store {
    fn add(
        &mut self,
        name: Option<String>,
        format: Format,
        file: &mut dyn Read,
    ) -> Result<(), Stop> {
        const CHUNK: u64 = 1 << 20;
        let before =
            self.charge.bytes() + size_of::<Picture>() + name.as_ref().map_or(0, String::len);
        let lost = |error| Fault::new(codes::ENCODING, describe(&error));
        let mut bytes = Vec::new();
        while (&mut *file).take(CHUNK).read_to_end(&mut bytes).map_err(lost)? > 0 {
            self.charge.set(before + bytes.len())?;
        }
        let picture = Picture { name, format, bytes };
        match &mut self.consumer {
            Some(consumer) => {
                consumer(picture)?;
                self.charge.set(0)?;
            }
            None => self.kept.push(picture),
        }
        Ok(())
    }
}
