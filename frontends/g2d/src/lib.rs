//! The g2D frontend of gfxc: a small dynamic language with closures, and a pen like HTML canvas's.
//!
//! `syntax` makes a tree of each file, `names` works out what each name in it can mean, `modules`
//! links the files, `check` finds the mistakes, and `lower` turns them into the program IR.
//! `builtins` is what that IR calls.

mod advice;
mod builtins;
mod check;
mod codes;
mod index;
mod lower;
mod modules;
mod names;
mod session;
mod syntax;
#[cfg(test)]
mod testing;

use gfxc_frontend::builtin::Builtin;
use gfxc_frontend::{
    Analysis, Arguments, Compilation, Executable, Frontend, Loader, Notation, Options,
};
use gfxc_ir::diagnostic::{Catalog, Code, Diagnostic};
use gfxc_ir::source::{FileId, Sources};

pub use builtins::G2dRuntime;
use check::Checked;
use names::Unit;
pub use session::Session;

const EXTENSION: &str = "g2d";

/// The g2D language.
#[derive(Clone, Copy, Debug)]
pub struct G2d;

impl Frontend for G2d {
    fn id(&self) -> &'static str {
        "g2d"
    }

    fn name(&self) -> &'static str {
        "g2D"
    }

    fn extension(&self) -> &'static str {
        EXTENSION
    }

    fn arguments(&self) -> Arguments {
        Arguments::Any
    }

    fn keywords(&self) -> &'static [&'static str] {
        syntax::KEYWORDS
    }

    fn notation(&self) -> Notation {
        Notation::Words { comments: &[("//", "\n"), ("#", "\n")] }
    }

    fn builtins(&self) -> Vec<Builtin> {
        builtins::reference()
    }

    fn catalog(&self) -> Catalog {
        codes::CATALOG
    }

    fn check(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Vec<Diagnostic> {
        Checked::new(file, sources, loader, Unit::Unknown).diagnostics
    }

    fn check_portable(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
    ) -> Vec<Diagnostic> {
        Checked::new(file, sources, loader, Unit::Unknown).with_additions()
    }

    fn analyze(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Analysis {
        let Checked { modules, diagnostics } = Checked::new(file, sources, loader, Unit::Unknown);
        Analysis { diagnostics, index: index::build(&modules) }
    }

    fn compile(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
        options: &Options,
    ) -> Compilation {
        let checked = Checked::new(file, sources, loader, Unit::Program);
        let executable = checked.can_run().then(|| {
            let mut output = lower::Output::default();
            output.add_program(&checked.modules);
            let options = options.clone();
            Executable {
                program: output.program,
                new_runtime: Box::new(move || Box::new(G2dRuntime::new(&options))),
                picture_names: checked.picture_names(),
                parameter_names: checked.parameter_names(),
            }
        });
        Compilation { diagnostics: checked.diagnostics, executable }
    }

    fn advise(&self, error: &mut Diagnostic, sources: &Sources) {
        advice::advise(error, sources);
    }

    fn predictions(&self) -> &'static [Code] {
        use codes::*;
        &[
            USED_BEFORE_BINDING,
            MISSING_ARGUMENTS,
            CONTINUED_LINE,
            CERTAIN_FAILURE,
            TRUNCATING_DIVISION,
            INDEX_PAST_END,
            UNQUOTED_KEY,
        ]
    }
}
