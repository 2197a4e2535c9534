//! Decides what to compile to native code, and when.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use gfxc_interpreter::{CompiledCode, Compiler};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{Op, Program};
use gfxc_ir::runtime::{Halt, MAX_CALL_DEPTH, Machine, Runtime};
use gfxc_ir::source::Span;
use gfxc_native::{Native, Refusal};

use super::{Engine, Log};
use crate::{Platform, codes};

/// A program of up to this size takes a few milliseconds to compile, which waiting can't save.
const LARGEST_COMPILED_AT_ONCE: usize = 400;
/// A program that puts pixels nearly always runs long, and its whole loops take lanes and threads.
const LARGEST_PIXEL_PROGRAM_COMPILED_AT_ONCE: usize = 3_000;

/// Compiles the whole program at once, or else starts in the interpreter and compiles what is hot.
pub(super) fn run(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
    engine: Engine,
    platform: &dyn Platform,
    log: &mut Log,
) -> Result<(), Halt> {
    if engine == Engine::Auto && !may_run_long(program) {
        return gfxc_interpreter::run(program, runtime, machine);
    }
    if engine == Engine::Native || is_small(program) {
        match compile(Cow::Borrowed(program), machine, platform, log) {
            Ok(mut native) => {
                log.phase = Some("run (native)");
                let result = native.run(runtime, machine, MAX_CALL_DEPTH);
                log.loops = native.loop_reports();
                return result;
            }
            // Its hot parts may still fit.
            Err(Refusal::TooLarge | Refusal::NoMemory) => {}
            Err(_) => return gfxc_interpreter::run(program, runtime, machine),
        }
    }
    let mut parts = Vec::new();
    let compile = &mut |part, machine: &mut Machine| -> Option<CompiledCode> {
        let part = Rc::new(RefCell::new(compile(Cow::Owned(part), machine, platform, log).ok()?));
        parts.push(part.clone());
        log.phase = Some("run (tiered)");
        Some(Box::new(move |runtime, machine, depth| {
            part.borrow_mut().run(runtime, machine, depth)
        }))
    };
    let compiler = Compiler { compile, patience: Compiler::PATIENCE };
    let result = gfxc_interpreter::run_tiered(program, runtime, machine, compiler);
    // A loop may have been compiled again, as part of the loop around it.
    log.loops = parts.iter().rev().flat_map(|part| part.borrow().loop_reports()).collect();
    log.loops.sort_by_key(|report| report.span);
    log.loops.dedup_by_key(|report| report.span);
    result
}

fn compile<'a>(
    program: Cow<'a, Program>,
    machine: &mut Machine,
    platform: &dyn Platform,
    log: &mut Log,
) -> Result<Native<'a>, Refusal> {
    let start = platform.now();
    let compiled = Native::compile(program, machine);
    *log.generating.get_or_insert_default() += platform.now() - start;
    compiled.inspect_err(|refusal| {
        let note = format!("some code was interpreted: {refusal}");
        log.notes.extend((!log.notes.contains(&note)).then_some(note));
        if let Refusal::Failed(error) = refusal {
            let message = format!("native code couldn't be made: {error}");
            let warning = Diagnostic::new(codes::NO_NATIVE_CODE, Span::default(), message);
            machine.host.warn(warning.with_label("this program is interpreted, which is slower"));
        }
    })
}

/// Whether there is a loop, or a call within a call.
fn may_run_long(program: &Program) -> bool {
    program.functions.iter().enumerate().any(|(index, function)| {
        let is_entry = index == program.entry.index();
        function.instructions().any(|each| each.op == Op::Poll || each.op.is_call() && !is_entry)
    })
}

fn is_small(program: &Program) -> bool {
    let entry = program.function(program.entry);
    let (callees, _) = program.reachable_from(entry.instructions());
    let size =
        entry.size() + callees.into_iter().map(|id| program.function(id).size()).sum::<usize>();
    match program.ops().any(|op| matches!(op, Op::StorePixel { .. })) {
        true => size <= LARGEST_PIXEL_PROGRAM_COMPILED_AT_ONCE,
        false => size <= LARGEST_COMPILED_AT_ONCE,
    }
}

#[cfg(test)]
mod tests {
    use gfxc_ir::program::{Constant, FunctionBuilder, HostId};
    use gfxc_ir::runtime::{Control, Recorder, Stop, Value};

    use super::*;
    use crate::Headless;

    struct NoHosts;

    impl Runtime for NoHosts {
        fn call(&mut self, _: HostId, _: &[Value], _: &mut Machine) -> Result<Value, Stop> {
            Err(Stop::Cancelled)
        }

        fn finish(&mut self, _: &mut Machine) -> Result<(), Stop> {
            Ok(())
        }
    }

    #[test]
    fn falling_back_to_the_interpreter_gives_a_warning() {
        // A loop that doesn't poll is invalid, but this one never repeats.
        let mut code = FunctionBuilder::new("main", &[], None);
        let (header, done) = (code.new_block(), code.new_block());
        code.continue_in(header);
        let repeats = code.constant(Constant::Bool(false));
        code.branch(repeats, header, done);
        code.switch_to(done);
        code.ret(None);
        let program = Program { functions: vec![code.finish()], ..Program::default() };

        let (mut recorder, mut log) = (Recorder::default(), Log::default());
        let mut machine = Machine::new(&mut recorder, Control::default());
        run(&program, &mut NoHosts, &mut machine, Engine::Native, &Headless, &mut log).unwrap();
        let warnings: Vec<_> = recorder.warnings.iter().map(|warning| warning.code).collect();
        assert_eq!((warnings, log.phase), (vec![codes::NO_NATIVE_CODE], None));
    }
}
