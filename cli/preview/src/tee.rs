//! Copies a run's pictures and printing for the page, on their way to the disk and the terminal.

use std::io::Read;
use std::sync::Arc;

use gfxc_driver::output::{Destination, PictureRequest};
use gfxc_driver::{Console, Format, PictureSink, codes};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::describe;
use gfxc_ir::parameter::Parameter;
use gfxc_ir::runtime::{Control, Fault, Stop};

use crate::{FrameStore, InputLog, PreviewState};

/// Adds each picture to a store too, as a PNG.
pub struct TeeSink<'a> {
    sink: &'a mut dyn PictureSink,
    frames: Arc<FrameStore>,
    /// Whether the latest picture is a PNG anyway, and so needn't be encoded twice.
    is_copied: bool,
}

impl<'a> TeeSink<'a> {
    /// Wraps `sink`.
    pub fn new(sink: &'a mut dyn PictureSink, frames: Arc<FrameStore>) -> Self {
        Self { sink, frames, is_copied: false }
    }

    fn tee(&self, to: Option<Destination>) -> Destination {
        let frames = self.frames.clone();
        Box::new(move |file: &mut dyn Read| {
            let mut png = Vec::new();
            file.read_to_end(&mut png)
                .map_err(|error| Fault::new(codes::ENCODING, describe(&error)))?;
            frames.add(&png);
            to.map_or(Ok(()), |to| to(&mut &png[..]))
        })
    }
}

impl PictureSink for TeeSink<'_> {
    fn gathers(&self, format: Format) -> bool {
        self.sink.gathers(format)
    }

    fn open(&mut self, picture: PictureRequest) -> Result<Destination, Stop> {
        let to = self.sink.open(picture)?;
        self.is_copied = picture.format == Format::Png;
        Ok(if self.is_copied { self.tee(Some(to)) } else { to })
    }

    fn add_frame(&mut self, picture: PictureRequest, is_renamed: bool) -> Result<(), Stop> {
        self.is_copied = false;
        self.sink.add_frame(picture, is_renamed)
    }

    fn has_previews(&self) -> bool {
        true
    }

    fn preview(&mut self) -> Option<Destination> {
        (!self.is_copied).then(|| self.tee(None))
    }

    fn finish(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), Stop> {
        self.sink.finish(warnings)
    }
}

/// Tells the page of printing and parameters, and gives the input that earlier runs read.
pub struct TeeConsole<'a> {
    console: &'a mut dyn Console,
    state: &'a PreviewState,
    input: &'a InputLog,
    offset: usize,
}

impl<'a> TeeConsole<'a> {
    /// Wraps `console`.
    pub fn new(console: &'a mut dyn Console, state: &'a PreviewState, input: &'a InputLog) -> Self {
        Self { console, state, input, offset: 0 }
    }
}

impl Console for TeeConsole<'_> {
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop> {
        self.state.print(text);
        self.console.print(text, control)
    }

    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop> {
        self.input.line(&mut self.offset, self.console, control)
    }

    fn note_parameter(&mut self, parameter: &Parameter) {
        self.state.add_parameter(parameter);
    }
}
