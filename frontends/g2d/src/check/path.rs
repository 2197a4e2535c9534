//! A path that is built and never painted, or painted when it is empty.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::builtins::{self, Predefined, Role};
use crate::codes;
use crate::modules::Module;
use crate::names::{Meaning, Names};
use crate::syntax::ast::{Expr, ExprKind, Suffix};

/// HTML canvas keeps a path that it has painted, so its users write `fill()` and then `stroke()`.
pub fn painted_twice<'s>(block: &[Expr<'s>], names: &Names<'s>, diagnostics: &mut Vec<Diagnostic>) {
    let mut emptied_by: Option<(&str, Span)> = None;
    for statement in block.iter().take_while(|each| !budget::is_exhausted(each.span)) {
        if let Some((name @ ("fill" | "stroke" | "fillAndStroke"), arguments)) =
            names.builtin_call(statement)
        {
            diagnostics.extend(emptied_by.map(|(earlier, span)| {
                Diagnostic::new(codes::EMPTY_PATH, statement.span, "there is no path to paint")
                    .with_label("the path is empty here")
                    .with_related(span, "this paints the path and then drops it")
                    .with_help(format!("`{earlier}(true)` keeps the path"))
                    .with_fix(span, format!("{earlier}(true)"))
            }));
            emptied_by = arguments.is_empty().then_some((name, statement.span));
        } else if emptied_by.is_some() {
            let mut effects = Effects::default();
            effects.add(statement, names);
            emptied_by = emptied_by.filter(|_| effects.first_shape.is_none() && !effects.may_paint);
        }
    }
}

/// The warning for a whole program.
pub fn unpainted(Module { parsed, names, imports, .. }: &Module) -> Option<Diagnostic> {
    let never_painted = in_a_program_that_never_paints(names).filter(|_| imports.is_empty());
    let shape = never_painted.or_else(|| after_the_last_paint(&parsed.statements, names))?;
    let warning = Diagnostic::new(codes::UNPAINTED_PATH, shape, "this path is never painted")
        .with_label("this only adds to the current path")
        .with_help("call `stroke()`, `fill()` or `fillAndStroke()` after it");
    Some(warning)
}

/// Whether a built-in makes some use of the path: asking for its end counts too.
fn uses_path(function: &builtins::Function) -> bool {
    function.role == Role::EndsPath || matches!(function.name, "xpos" | "ypos")
}

fn in_a_program_that_never_paints(names: &Names) -> Option<Span> {
    let mut first_shape = None;
    for found in &names.uses {
        let Some(Meaning::Predefined(Predefined::Function(host))) = found.fallback else {
            continue;
        };
        let function = builtins::function(host);
        if uses_path(function) {
            return None;
        } else if function.role == Role::BuildsPath && found.candidates.is_empty() {
            first_shape.get_or_insert(found.name.span);
        }
    }
    first_shape
}

/// The first shape in the statements at the end of the program that can't paint.
fn after_the_last_paint(program: &[Expr], names: &Names) -> Option<Span> {
    let mut first_shape = None;
    for statement in program.iter().rev() {
        let mut effects = Effects::default();
        effects.add(statement, names);
        if effects.may_paint {
            break;
        }
        first_shape = effects.first_shape.or(first_shape);
    }
    first_shape
}

/// What running some code does to the path.
#[derive(Default)]
struct Effects {
    first_shape: Option<Span>,
    may_paint: bool,
}

impl Effects {
    fn add(&mut self, expr: &Expr, names: &Names) {
        if budget::is_exhausted(expr.span) {
            return;
        }
        match &expr.kind {
            ExprKind::Function(_) => return,
            ExprKind::Import(_) => self.may_paint = true,
            ExprKind::Postfix(callee, suffixes) => {
                match names.builtin(callee).map(builtins::function) {
                    Some(function) if function.role == Role::BuildsPath => {
                        self.first_shape.get_or_insert(callee.span);
                    }
                    Some(function) => self.may_paint |= uses_path(function),
                    None => self.may_paint |= suffixes.iter().any(Suffix::is_call),
                }
            }
            _ => {}
        }
        expr.for_each_child(|child| self.add(child, names));
    }
}
