//! Tests of the frontend through its public interface, with files held in memory.

mod diagnostics;
mod index;
mod scale;

use gfxc_frontend::{Analysis, Frontend, Loader, Options};
use gfxc_ir::program::verify;
use gfxc_ir::source::Sources;

use crate::Papyrus;

/// Files by name. The first is the program.
struct Files(Vec<(String, String)>);

impl Loader for Files {
    fn resolve(&self, _importer: &str, path: &str) -> String {
        path.into()
    }

    fn read(&self, name: &str) -> Result<String, String> {
        let file = self.0.iter().find(|file| file.0 == name);
        file.map(|file| file.1.clone()).ok_or_else(|| "no such file".into())
    }
}

impl Files {
    fn program(text: &str) -> Self {
        Self(Vec::new()).and("main", text)
    }

    fn and(mut self, name: &str, text: &str) -> Self {
        self.0.push((format!("{name}.pprs"), text.into()));
        self
    }

    /// Also checks what must hold for any input: spans are valid, and so is any IR.
    fn analyze(&self) -> (Analysis, Sources) {
        let mut sources = Sources::default();
        let file = sources.add(&self.0[0].0, &self.0[0].1);
        let compilation = Papyrus.compile(file, &mut sources.clone(), self, &Options::default());
        if let Some(executable) = compilation.executable {
            verify(&executable.program).unwrap();
        }
        let analysis = Papyrus.analyze(file, &mut sources, self);
        let reported = analysis.diagnostics.iter().flat_map(|each| {
            let related = each.related.iter().map(|label| label.span);
            related.chain([each.span]).chain(each.fix.as_ref().map(|fix| fix.span))
        });
        let symbols = analysis.index.symbols.iter();
        for span in reported.chain(symbols.flat_map(|s| [s.definition, s.extent, s.scope])) {
            assert!(sources.slice(span).is_some(), "{span:?} in {:?}", self.0[0].1);
        }
        (analysis, sources)
    }

    /// Each diagnostic's code, and the text that it points at.
    fn problems(&self) -> Vec<String> {
        let (analysis, sources) = self.analyze();
        (analysis.diagnostics.iter())
            .map(|each| format!("{} {}", each.code, sources.slice(each.span).unwrap()))
            .collect()
    }
}

const NONE: [&str; 0] = [];

fn problems(text: &str) -> Vec<String> {
    Files::program(text).problems()
}

fn in_main(body: &str) -> String {
    format!("def main() {{\n{body}\n}}")
}
