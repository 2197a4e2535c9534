//! The interface between a language and the rest of gfxc.

use gfxc_ir::diagnostic::{Catalog, Code, Diagnostic};
use gfxc_ir::program::Program;
use gfxc_ir::runtime::Runtime;
use gfxc_ir::source::{FileId, Sources};

use crate::builtin::Builtin;
use crate::index::Index;

/// A language.
pub trait Frontend: Sync {
    /// The name that `--lang` takes and editors use, such as `papyrus`.
    fn id(&self) -> &'static str;

    /// The name that people use, such as `Papyrus`.
    fn name(&self) -> &'static str;

    /// The file extension, in lower case and without the dot.
    fn extension(&self) -> &'static str;

    /// What the words after the file name mean.
    fn arguments(&self) -> Arguments;

    /// The reserved words.
    fn keywords(&self) -> &'static [&'static str];

    /// How it is spelled, as far as an editor needs to know.
    fn notation(&self) -> Notation {
        Notation::Words { comments: &[("//", "\n")] }
    }

    /// Everything that is predefined.
    fn builtins(&self) -> Vec<Builtin>;

    /// The language's own errors and warnings.
    fn catalog(&self) -> Catalog;

    /// The errors and warnings of a program or a module. Modules that it loads join `sources`.
    fn check(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Vec<Diagnostic>;

    /// [`Self::check`], and a warning at each use of what the original interpreter lacks.
    fn check_portable(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
    ) -> Vec<Diagnostic> {
        self.check(file, sources, loader)
    }

    /// [`Self::check`], and what an editor needs besides. It works on broken code too.
    fn analyze(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Analysis;

    /// [`Self::check`], and the program, unless there is an error.
    fn compile(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
        options: &Options,
    ) -> Compilation;

    /// Adds the language's own advice to a run-time error.
    fn advise(&self, _error: &mut Diagnostic, _sources: &Sources) {}

    /// The warnings that predict a run-time error at their place.
    fn predictions(&self) -> &'static [Code] {
        &[]
    }
}

/// What a language makes of the words after the file name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    /// They are a usage error.
    None,
    /// They are a width and a height, for [`Options::size`].
    Size,
    /// They are the program's, in [`Options::arguments`].
    Any,
}

/// What it takes to read the text round a cursor, where half-typed code has no useful tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Names are words, strings stand in double quotes, and a call is `name(a, b)`.
    Words {
        /// What opens and what closes each kind of comment.
        comments: &'static [(&'static str, &'static str)],
    },
    /// Each character is an operation. Calls have no brackets, so the frontend lists them in
    /// [`Index::calls`].
    Characters,
}

/// How a frontend reads imports.
pub trait Loader {
    /// The name of the file at `path`, taken relative to the file named `importer`. All the ways
    /// to spell one file give one name, the name of the first file included.
    fn resolve(&self, importer: &str, path: &str) -> String;

    /// The text of the file with a resolved name, or why it can't be read.
    fn read(&self, name: &str) -> Result<String, String>;
}

/// A [`Loader`] that has no files.
#[derive(Clone, Copy, Debug)]
pub struct NoImports;

impl Loader for NoImports {
    fn resolve(&self, _importer: &str, path: &str) -> String {
        path.into()
    }

    fn read(&self, _name: &str) -> Result<String, String> {
        Err("this program has no folder to import from".into())
    }
}

/// What a program is told about its run.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The first canvas, in place of the language's default. Both sides are within the limits.
    pub size: Option<(u32, u32)>,
    /// The words after the file name.
    pub arguments: Vec<String>,
    /// Whether pixels that are written one by one must reach the drawing IR in the order written,
    /// each with the span of the code that wrote it, even though that is slower.
    pub trace_pixels: bool,
}

/// The result of [`Frontend::analyze`].
#[derive(Debug, Default)]
pub struct Analysis {
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Names and their uses.
    pub index: Index,
}

/// The result of [`Frontend::compile`].
pub struct Compilation {
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The program, if none of them is an error.
    pub executable: Option<Executable>,
}

/// A program that is ready to run, any number of times.
pub struct Executable {
    /// The code.
    pub program: Program,
    /// Makes its host functions, in the state in which a run starts.
    pub new_runtime: Box<dyn Fn() -> Box<dyn Runtime> + Send + Sync>,
    /// The file names that stand as literals where the program outputs a picture. They tell the
    /// driver which formats to prepare for.
    pub picture_names: Vec<String>,
    /// The names of all the parameters that it may declare, unless only a run can tell.
    pub parameter_names: Option<Vec<String>>,
}
