//! A program before it is compiled.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gfxc_driver::{MemoryResources, Resources};
use gfxc_frontend::Options;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::{Control, canvas_size};

use super::{Diagnostic, Error, Program, RunOptions};
use crate::resources::FileResources;
use crate::system::System;
use crate::system::watchdog::Watchdog;

/// A program's name and text, and what it is told when it is compiled.
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    text: String,
    files: Files,
    options: Options,
}

/// Where a program stands, and what it can read.
#[derive(Clone, Debug)]
pub(super) struct Files {
    program: String,
    folder: Option<PathBuf>,
    in_memory: Vec<(String, Arc<[u8]>)>,
}

impl Files {
    pub fn with_resources<T>(&self, work: impl FnOnce(&dyn Resources) -> T) -> T {
        // Only `folder` says what may be read, whatever folders the name holds.
        let path = self.folder.as_ref().zip(Path::new(&self.program).file_name());
        let path = path.map(|(folder, name)| folder.join(name));
        let on_disk = FileResources::new(&self.program, path.as_deref(), true);
        work(&MemoryResources::new(&self.program, &on_disk).with_files(&self.in_memory))
    }
}

impl Source {
    /// The extension of `name` picks the language: `.g2d`, `.pprs`, `.svgger` or `.gbc`. The name
    /// appears in diagnostics, and is never opened.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let files = Files { program: name.into(), folder: None, in_memory: Vec::new() };
        Self { text: text.into(), files, options: Options::default() }
    }

    /// Lets the program read the files under `folder`, as if it stood there. Without this it can
    /// read nothing on disk.
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.files.folder = Some(folder.into());
        self
    }

    /// Gives the program a module, an image or any other file from memory. `path` is relative to
    /// the program, and hides the same path under [`Self::folder`].
    pub fn file(mut self, path: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        self.files.in_memory.push((path.into(), bytes.as_ref().into()));
        self
    }

    /// Sets the canvas of SVG-GER and GBC, and g2D's until it calls `size`.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.options.size = Some((width, height));
        self
    }

    /// Sets what g2D's `args()` gives.
    pub fn arguments(mut self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// Checks the program and prepares it to run. Nothing of it runs yet.
    ///
    /// # Errors
    /// If the program has an error or is too large, its extension is unknown, or the size is
    /// beyond the limits of a canvas.
    pub fn compile(&self) -> Result<Program, Error> {
        self.compile_within(&RunOptions::new())
    }

    /// [`Self::compile`], within the time and memory limits of `limits`.
    ///
    /// # Errors
    /// As for [`Self::compile`], and at a limit.
    pub fn compile_within(&self, limits: &RunOptions) -> Result<Program, Error> {
        let gfxc_driver::Compilation { checked, program } =
            self.try_compile(limits).map_err(Error::other)?;
        let diagnostics = Diagnostic::all(checked.diagnostics, &checked.sources);
        match program {
            Some(program) => Ok(Program::new(program, self.files.clone(), diagnostics)),
            None => Err(Error::in_program(diagnostics)),
        }
    }

    fn try_compile(&self, limits: &RunOptions) -> Result<gfxc_driver::Compilation, Failure> {
        if let Some((width, height)) = self.options.size {
            canvas_size(width.into(), height.into())
                .map_err(|fault| Failure::new(fault.message()))?;
        }
        let mut source = gfxc_driver::Source::new(&self.files.program, &self.text)?;
        source.options = self.options.clone();
        let control = &Control::new(limits.max_memory);
        let _watchdog = limits.timeout.map(|time| Watchdog::time_out(time, control)).transpose()?;
        self.files.with_resources(|files| gfxc_driver::compile(&source, files, &System, control))
    }
}
