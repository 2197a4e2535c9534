//! Reports a mistake once, and not as a warning before the run and then as the error that ends it.

use gfxc_frontend::Frontend;
use gfxc_ir::diagnostic::Diagnostic;

use super::{Outcome, RunError};

/// The compiler's warnings that predict a run-time error, held back until the run has ended.
#[derive(Debug, Default)]
pub struct Predictions(Vec<Diagnostic>);

impl Predictions {
    /// Takes them out of a program's `warnings`.
    pub fn take_from(warnings: &mut Vec<Diagnostic>, language: &dyn Frontend) -> Self {
        Self(warnings.extract_if(.., |each| language.predictions().contains(&each.code)).collect())
    }

    /// Adds them to the run's warnings. One that came true passes its advice to the error instead.
    pub fn add_to(mut self, outcome: &mut Outcome) {
        if let Err(RunError { diagnostic: Some(error), .. }) = &mut outcome.result
            && let Some(position) = self.0.iter().position(|each| predicts(each, error))
        {
            let Diagnostic { help, related, fix, .. } = self.0.remove(position);
            if !help.is_empty() {
                (error.help, error.fix) = (help, fix);
            }
            error.related.retain(|label| !related.contains(label));
            error.related.extend(related);
        }
        outcome.warnings.splice(..0, self.0);
    }

    /// The warnings, for a program that isn't run after all.
    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.0
    }
}

/// Whether `warning` points into the operation that failed, or at the operand just before it.
fn predicts(warning: &Diagnostic, error: &Diagnostic) -> bool {
    let (warned, failed) = (warning.span, error.span);
    warned.file == failed.file && (warned.to(failed) == failed || warned.end == failed.start)
}
