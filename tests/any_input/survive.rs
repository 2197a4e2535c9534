//! What must hold for any bytes. The fuzz targets share this file.

use std::time::Duration;

use gfxc::{Engine, Format, RunOptions, Source};
use gfxc_frontend::{Analysis, Loader};
use gfxc_ir::source::{Sources, Span};

const TIME_LIMIT: Duration = Duration::from_millis(30);
const MEMORY_LIMIT: usize = 32 << 20;

/// What follows this line is the module `lib/counter`.
pub const MODULE_MARK: &str = "\n----\n";

/// Gives one text for every path.
struct OneModule<'a>(&'a str);

impl Loader for OneModule<'_> {
    fn resolve(&self, _importer: &str, path: &str) -> String {
        path.into()
    }

    fn read(&self, _name: &str) -> Result<String, String> {
        Ok(self.0.into())
    }
}

/// Takes `bytes` through the editor's analysis, the compiler, the verifier and a bounded run.
/// Panics unless each gives a result, or a report whose spans lie in the source.
pub fn survive(extension: &str, bytes: &[u8]) {
    let (name, text) = (format!("any.{extension}"), String::from_utf8_lossy(bytes));
    let (text, module) = text.split_once(MODULE_MARK).unwrap_or((&text, ""));
    analyze(extension, &name, text, module);

    let format = if bytes.len().is_multiple_of(2) { Format::Png } else { Format::Svg };
    let options =
        RunOptions::new().seed(1).timeout(TIME_LIMIT).max_memory(MEMORY_LIMIT).format(format);
    let engine = if bytes.len().is_multiple_of(3) { Engine::Interpret } else { Engine::Native };
    let options = options.engine(engine);
    let program = Source::new(name, text)
        .file(format!("lib/counter.{extension}"), module)
        .size(24, 16)
        .compile();
    let diagnostics = match program.and_then(|program| program.run(&options).into_result()) {
        Ok(output) => output.warnings,
        Err(error) => {
            assert!(!error.diagnostics().is_empty(), "an error that blames no line: {error}");
            error.diagnostics().to_vec()
        }
    };
    for diagnostic in diagnostics.iter().take(8) {
        let report = diagnostic.to_string();
        assert!(diagnostic.start() <= diagnostic.end(), "{report}");
        assert!(report.contains(diagnostic.code()), "{report}");
        assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
    }
}

fn analyze(extension: &str, name: &str, text: &str, module: &str) {
    let mut frontends = gfxc::internal::FRONTENDS.iter();
    let frontend = frontends.find(|each| each.extension() == extension).expect("a language");
    let mut sources = Sources::default();
    let file = sources.add(name, text);
    let analysis = frontend.analyze(file, &mut sources, &OneModule(module));
    for span in spans(&analysis) {
        assert!(sources.slice(span).is_some(), "{span:?} is no piece of the source");
    }
}

fn spans(Analysis { diagnostics, index }: &Analysis) -> Vec<Span> {
    let mut spans = Vec::new();
    for diagnostic in diagnostics {
        spans.push(diagnostic.span);
        spans.extend(diagnostic.related.iter().map(|label| label.span));
        spans.extend(diagnostic.fix.iter().map(|fix| fix.span));
    }
    spans.extend(index.symbols.iter().flat_map(|each| [each.definition, each.extent, each.scope]));
    spans.extend(index.references.iter().map(|reference| reference.span));
    spans.extend(index.colors.iter().map(|color| color.span));
    spans.extend(index.notes.iter().map(|note| note.span));
    spans.extend(index.calls.iter().map(|call| call.span));
    spans
}
