//! Errors and warnings for the page: gfxc's JSON diagnostics, and what an editor needs besides.

use gfxc_driver::codes::SHALLOW_COLOR;
use gfxc_driver::report::{ReportFormat, Reporter};
use gfxc_ide::{diagnostics, fixes};
use gfxc_ir::codes::{OUT_OF_MEMORY, TIMEOUT};
use gfxc_ir::diagnostic::{Code, Diagnostic};
use gfxc_ir::failure::Failure;
use gfxc_ir::source::Sources;
use serde_json::Value;

const REPORTER: Reporter = Reporter { format: ReportFormat::Json, color: false };

pub fn from_diagnostics(all: &[Diagnostic], sources: &Sources) -> Vec<Value> {
    let convert = |diagnostic: &Diagnostic| {
        let mut problem = parse(&REPORTER.diagnostics(std::slice::from_ref(diagnostic), sources));
        problem["is_dead_code"] = diagnostics::is_dead_code(diagnostic).into();
        if let Some(hint) = limit_hint(diagnostic.code) {
            problem["help"] = hint.into();
        }
        if let Some(fix) = &diagnostic.fix {
            problem["fix"]["title"] = fixes::title(sources, fix).into();
        }
        problem
    };
    diagnostics::shown(all).into_iter().map(convert).collect()
}

/// The driver's own hints for these name options of the command, which the page lacks.
fn limit_hint(code: Code) -> Option<&'static str> {
    match code {
        OUT_OF_MEMORY | SHALLOW_COLOR => {
            Some("the `gfxc` command has more room than the playground")
        }
        TIMEOUT => Some(
            "if this should be quick, look for an endless loop; the `gfxc` command has no time limit",
        ),
        _ => None,
    }
}

pub fn from_failure(failure: &Failure) -> Value {
    parse(&REPORTER.failure(failure))
}

fn parse(report: &str) -> Value {
    serde_json::from_str(report).unwrap_or_default()
}
