//! A program before it is compiled.

use std::path::PathBuf;
use std::sync::Arc;

use gfxc_frontend::{Frontend, Options};
use gfxc_ir::runtime::canvas_size;

use super::{Diagnostic, Error, Program};
use crate::compile::Unit;
use crate::failure::Failure;
use crate::files::Files;
use crate::input::{MAX_SOURCE_BYTES, too_large};
use crate::languages;

/// A program's name and text, and what it is told when it is compiled.
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    name: String,
    text: String,
    folder: Option<PathBuf>,
    options: Options,
}

impl Source {
    /// The extension of `name` picks the language: `.g2d`, `.pprs`, `.svgger` or `.gbc`. The name
    /// appears in diagnostics, and is never opened.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), folder: None, options: Options::default() }
    }

    /// Lets the program read the modules and images under `folder`, as if it stood there. Without
    /// this it can read no file.
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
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

    /// Checks the program and prepares it for one run. Nothing of it runs yet.
    ///
    /// # Errors
    /// If the program has an error or is too large, its extension is unknown, or the size is
    /// beyond the limits of a canvas.
    pub fn compile(&self) -> Result<Program, Error> {
        let language = self.validate().map_err(Error::other)?;
        // Only `folder` says what may be read, whatever folders the name holds.
        let path = self.folder.as_ref().zip(std::path::Path::new(&self.name).file_name());
        let path = path.map(|(folder, name)| folder.join(name));
        let files = Files::new(&self.name, path.as_deref(), true);
        let unit = Unit { name: &self.name, text: &self.text, language, files: &files };
        let compiled = unit.compile(&self.options).map_err(Error::other)?;
        let sources = Arc::new(compiled.sources);
        let diagnostics = Diagnostic::all(compiled.diagnostics, &sources);
        match compiled.executable {
            Some(executable) => Ok(Program { executable, files, sources, warnings: diagnostics }),
            None => Err(Error::in_program(diagnostics)),
        }
    }

    fn validate(&self) -> Result<&'static dyn Frontend, Failure> {
        if self.text.len() > MAX_SOURCE_BYTES {
            return Err(Failure::unreadable(&self.name, too_large()));
        }
        if let Some((width, height)) = self.options.size {
            canvas_size(width.into(), height.into())
                .map_err(|fault| Failure::new(fault.message()))?;
        }
        languages::by_extension(self.name.as_ref()).ok_or_else(|| {
            Failure::new(format!("{} ends in none of {}", self.name, languages::extensions()))
        })
    }
}
