//! Resolves names and checks types: first what each module declares, then every body.

mod call;
mod constant;
mod declarations;
mod division;
mod errors;
mod expression;
mod hints;
mod loops;
mod mismatch;
mod statement;
mod variable;

use gfxc_frontend::suggest;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codes;
use crate::modules::Module;
use crate::typed::{self, Body, Function, FunctionId, Program, VariableId};
use declarations::Namespace;
use division::Counter;

/// What a file is checked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To see whether it is a valid program or a valid module.
    Check,
    /// To run it.
    Run,
}

pub fn check<'a>(
    modules: &[Module],
    sources: &'a Sources,
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program<'a> {
    let mut program = Program { modules: Vec::new(), functions: Vec::new(), main: None };
    let namespaces: Vec<_> = (modules.iter())
        .map(|module| {
            Namespace::declare(module, sources[module.file].text(), &mut program, diagnostics)
        })
        .collect();
    let definitions = modules.iter().flat_map(|module| &module.functions);
    for (id, definition) in definitions.enumerate() {
        if budget::is_exhausted(definition.span) {
            break;
        }
        let function = &program.functions[id];
        let module = &program.modules[function.module];
        let checker = Checker {
            program: &program,
            namespaces: &namespaces,
            module,
            function,
            source: &modules[function.module],
            diagnostics,
            body: Body::default(),
            visible: FxHashMap::default(),
            declared: Vec::new(),
            unknown: FxHashSet::default(),
            block: definition.body.span,
            subcanvas: None,
            last_return: 0,
            loop_has_break: None,
            counters: Vec::new(),
        };
        program.functions[id].body = checker.check(definition);
    }
    program.main = find_main(&program, purpose, diagnostics);
    program
}

/// The state of checking one function's body.
struct Checker<'c, 'a> {
    program: &'c Program<'a>,
    namespaces: &'c [Namespace<'a>],
    module: &'c typed::Module<'a>,
    function: &'c Function<'a>,
    /// The module as it was parsed.
    source: &'c Module,
    diagnostics: &'c mut Vec<Diagnostic>,
    body: Body<'a>,
    /// The variables in scope. None can hide another, so one map serves all blocks.
    visible: FxHashMap<&'a str, VariableId>,
    /// The names in `visible`, oldest first.
    declared: Vec<&'a str>,
    /// The variables that were reported as unknown.
    unknown: FxHashSet<&'a str>,
    /// The innermost block.
    block: Span,
    /// The keyword of the innermost `subcanvas`.
    subcanvas: Option<Span>,
    /// Where the latest `return` starts.
    last_return: u32,
    /// Inside a loop, whether the innermost one has had a `break`.
    loop_has_break: Option<bool>,
    /// Those of the loops around here.
    counters: Vec<Counter>,
}

impl<'c, 'a> Checker<'c, 'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.module.text[span.range()]
    }

    /// Whether a syntax error may have cost the function some of its text.
    fn is_broken(&self) -> bool {
        self.source.damage.touches(self.function.span)
    }

    fn namespace(&self) -> &'c Namespace<'a> {
        &self.namespaces[self.function.module]
    }
}

fn find_main(
    program: &Program,
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FunctionId> {
    let root = program.modules.first()?;
    let functions = || root.functions.clone().map(|id| (id, &program.functions[id]));
    let mains =
        || functions().filter(|(_, function)| function.name == "main" && !function.is_constant);
    if let Some((id, _)) = mains().find(|(_, main)| main.parameters.is_empty()) {
        return Some(id);
    }
    let is_module = functions().any(|(_, function)| function.is_public);
    if let Some((_, main)) = mains().next() {
        diagnostics.push(
            Diagnostic::new(codes::MAIN_PARAMETERS, main.name_span, "`main` takes no parameters")
                .with_label("expected `main()`")
                .with_help("declare them as variables inside it"),
        );
    } else if !root.is_broken && (purpose == Purpose::Run || !is_module) {
        let is_typo = |each: &Function| {
            !each.is_public && !each.is_constant && suggest::closest(each.name, ["main"]).is_some()
        };
        let typo = functions().find(|(_, each)| is_typo(each)).map(|(_, each)| each.name_span);
        diagnostics.push(errors::no_main(Span { end: 0, ..root.span }, typo, is_module));
    }
    None
}
