//! Copies a run's pictures and printing for the page, on their way to the disk and the terminal.

use std::io::Read;
use std::sync::Arc;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::PictureName;
use gfxc_ir::runtime::{Control, Fault, Stop};
use gfxc_ir::source::Span;

use super::{Answers, Board, Reel};
use crate::failure::cause;
use crate::output::{Formats, Gallery, Placement};
use crate::pipeline::{Destination, Format, codes};
use crate::run::Console;

/// Adds each picture to a reel, as a PNG.
pub(crate) struct TappedGallery<'a> {
    gallery: &'a mut dyn Gallery,
    reel: Arc<Reel>,
    /// Whether the picture just placed is a PNG anyway, and so needn't be encoded twice.
    is_copied: bool,
}

impl<'a> TappedGallery<'a> {
    pub fn new(gallery: &'a mut dyn Gallery, reel: Arc<Reel>) -> Self {
        Self { gallery, reel, is_copied: false }
    }

    fn copy_on_the_way(&self, to: Option<Destination>) -> Destination {
        let reel = self.reel.clone();
        Box::new(move |file: &mut dyn Read| {
            let mut png = Vec::new();
            file.read_to_end(&mut png)
                .map_err(|error| Fault::new(codes::ENCODING, cause(&error)))?;
            reel.add(&png);
            to.map_or(Ok(()), |to| to(&mut &png[..]))
        })
    }
}

impl Gallery for TappedGallery<'_> {
    fn formats(&self) -> Formats {
        self.gallery.formats()
    }

    fn place(&mut self, name: &PictureName, span: Span) -> Result<Placement, Stop> {
        let placement = self.gallery.place(name, span)?;
        self.is_copied = matches!(placement, Placement::File(Format::Png, _));
        Ok(match placement {
            Placement::File(Format::Png, to) => {
                Placement::File(Format::Png, self.copy_on_the_way(Some(to)))
            }
            other => other,
        })
    }

    fn preview(&mut self) -> Option<Destination> {
        (!self.is_copied).then(|| self.copy_on_the_way(None))
    }

    fn finish(&mut self) -> Vec<Diagnostic> {
        self.gallery.finish()
    }
}

/// Prints to the board too, and gives the answers that earlier runs got.
pub(crate) struct TappedConsole<'a> {
    console: &'a mut dyn Console,
    board: &'a Board,
    answers: &'a Answers,
    answered: usize,
}

impl<'a> TappedConsole<'a> {
    pub fn new(console: &'a mut dyn Console, board: &'a Board, answers: &'a Answers) -> Self {
        Self { console, board, answers, answered: 0 }
    }
}

impl Console for TappedConsole<'_> {
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop> {
        self.board.print(text);
        self.console.print(text, control)
    }

    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop> {
        self.answers.line(&mut self.answered, self.console, control)
    }
}
