//! A machine borrows its host for as long as it lives, and so on down to the terminal and the disk.
//! The REPL needs those between entries too, so it lends them through a cell.

use std::cell::RefCell;
use std::sync::Arc;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Command, Image, PictureName};
use gfxc_ir::runtime::{Control, Host, Stop};
use gfxc_ir::source::Span;

use crate::output::{Formats, Gallery, Placement};
use crate::run::Console;

pub(super) struct Shared<'a, T>(pub &'a RefCell<T>);

impl<T: Host> Host for Shared<'_, T> {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        self.0.borrow_mut().draw(command, span)
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.0.borrow_mut().print(text)
    }

    fn read_line(&mut self) -> Result<Option<String>, Stop> {
        self.0.borrow_mut().read_line()
    }

    fn load_image(&mut self, path: &str) -> Result<Arc<Image>, Stop> {
        self.0.borrow_mut().load_image(path)
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.0.borrow_mut().warn(warning);
    }

    fn seed(&mut self) -> u64 {
        self.0.borrow_mut().seed()
    }
}

impl<T: Console> Console for Shared<'_, T> {
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop> {
        self.0.borrow_mut().print(text, control)
    }

    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop> {
        self.0.borrow_mut().read_line(control)
    }
}

impl<T: Gallery> Gallery for Shared<'_, T> {
    fn formats(&self) -> Formats {
        self.0.borrow().formats()
    }

    fn place(&mut self, name: &PictureName, span: Span) -> Result<Placement, Stop> {
        self.0.borrow_mut().place(name, span)
    }

    fn finish(&mut self) -> Vec<Diagnostic> {
        self.0.borrow_mut().finish()
    }
}
