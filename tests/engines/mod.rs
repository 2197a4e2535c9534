//! Results don't depend on the engine or on the optimiser: generated programs in each language
//! must draw, print and fail in exactly the same way on all of them.
//!
//! `GFXC_SEEDS=1000..5000` tries other seeds than the usual ones.

mod g2d;
mod gbc;
mod grammar;
mod objects;
mod papyrus;
#[cfg(feature = "native")]
mod pixel_loops;
mod svgger;

use gfxc_frontend::{Executable, Frontend, NoImports, Options};
use gfxc_ir::program::{Program, verify};
use gfxc_ir::runtime::{Control, Halt, Machine, Recorder};
use gfxc_ir::source::Sources;
#[cfg(feature = "native")]
use {
    gfxc_interpreter::{CompiledCode, Compiler},
    gfxc_ir::runtime::MAX_CALL_DEPTH,
    std::borrow::Cow,
};

#[derive(Clone, Copy, Debug)]
enum Engine {
    Interpreter,
    #[cfg(feature = "native")]
    Native,
    /// The interpreter, which hands over to native code at four of its first six chances.
    #[cfg(feature = "native")]
    Tiered,
}

/// Whether to optimise, and what runs the result. The first is the reference.
const WAYS: &[(bool, Engine)] = &[
    (false, Engine::Interpreter),
    (true, Engine::Interpreter),
    #[cfg(feature = "native")]
    (false, Engine::Native),
    #[cfg(feature = "native")]
    (true, Engine::Native),
    #[cfg(feature = "native")]
    (true, Engine::Tiered),
];

/// So little that the collector runs often.
const MEMORY: usize = 200 << 10;

fn compile(frontend: &dyn Frontend, source: &str) -> Result<Executable, String> {
    let mut sources = Sources::default();
    let file = sources.add("generated", source);
    let compilation = frontend.compile(file, &mut sources, &NoImports, &Options::default());
    compilation.executable.ok_or_else(|| format!("{:?}", compilation.diagnostics))
}

fn optimize(program: Program) -> Program {
    gfxc_optimizer::optimize(&program, &Control::default()).unwrap().program.unwrap_or(program)
}

fn run(
    executable: Executable,
    (optimized, engine): (bool, Engine),
) -> (Result<(), Halt>, Recorder) {
    let Executable { mut program, new_runtime, .. } = executable;
    let (control, mut runtime, mut recorder) =
        (Control::default(), new_runtime(), Recorder::default());
    if optimized {
        program = optimize(program);
    }
    verify(&program).unwrap();
    let mut ballast = control.charge();
    let mut leave_free = |bytes| {
        ballast.set(0).unwrap();
        ballast.set(control.memory_left().saturating_sub(bytes)).unwrap();
    };
    leave_free(MEMORY);
    let mut machine = Machine::new(&mut recorder, control.clone());
    // Compiling needs room, and native code needs it for its deepest stack.
    #[cfg(feature = "native")]
    let mut compile = |program, machine: &mut Machine| {
        leave_free(usize::MAX);
        let native = gfxc_native::Native::compile(Cow::Owned(program), machine).unwrap();
        leave_free(MEMORY);
        native
    };
    let result = match engine {
        Engine::Interpreter => gfxc_interpreter::run(&program, &mut *runtime, &mut machine),
        #[cfg(feature = "native")]
        Engine::Native => {
            compile(program, &mut machine).run(&mut *runtime, &mut machine, MAX_CALL_DEPTH)
        }
        #[cfg(feature = "native")]
        Engine::Tiered => {
            let mut offers = 0..6;
            let compile = &mut |part, machine: &mut Machine| -> Option<CompiledCode> {
                let mut native = (offers.next()? % 3 != 0).then(|| compile(part, machine))?;
                Some(Box::new(move |runtime, machine, depth| native.run(runtime, machine, depth)))
            };
            let compiler = Compiler { compile, patience: 0 };
            gfxc_interpreter::run_tiered(&program, &mut *runtime, &mut machine, compiler)
        }
    };
    let result =
        result.and_then(|()| runtime.finish(&mut machine).map_err(|stop| stop.at(machine.span)));
    (result, recorder)
}

fn seeds() -> std::ops::Range<u64> {
    let text = std::env::var("GFXC_SEEDS").unwrap_or("0..100".into());
    let (start, end) = text.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

fn engines_agree(frontend: &dyn Frontend, grammar: grammar::Grammar) {
    let (mut finished, mut failed, mut refusal) = (0, 0, String::new());
    for seed in seeds() {
        let source = grammar::generate(grammar, seed);
        let outcomes: Result<Vec<_>, String> =
            WAYS.iter().map(|&way| Ok(run(compile(frontend, &source)?, way))).collect();
        let Ok(outcomes) = outcomes.inspect_err(|errors| refusal = format!("{source}\n{errors}"))
        else {
            continue;
        };
        // When memory runs out depends on how long each engine holds on to dead values.
        let is_out_of_memory = |(result, _): &(Result<(), Halt>, _)| matches!(result, Err(Halt::Error(error)) if error.code == gfxc_ir::codes::OUT_OF_MEMORY);
        if outcomes.iter().any(is_out_of_memory) {
            continue;
        }
        // As text, in which NaN equals NaN.
        let texts: Vec<_> = outcomes.iter().map(|outcome| format!("{outcome:?}")).collect();
        for (text, way) in texts.iter().zip(WAYS) {
            assert!(
                *text == texts[0],
                "seed {seed}, {way:?}:\n{source}\n\n{text}\n\nexpected {}",
                texts[0]
            );
        }
        *if outcomes[0].0.is_ok() { &mut finished } else { &mut failed } += 1;
    }
    let count = seeds().count();
    assert!(
        finished * 3 >= count && failed * 50 >= count,
        "of {count} programs only {finished} finished and {failed} failed; last refused:\n{refusal}"
    );
}

#[test]
fn g2d() {
    engines_agree(&gfxc_g2d::G2d, g2d::GRAMMAR);
}

#[test]
fn g2d_objects() {
    engines_agree(&gfxc_g2d::G2d, objects::GRAMMAR);
}

#[test]
fn papyrus() {
    engines_agree(&gfxc_papyrus::Papyrus, papyrus::GRAMMAR);
}

#[test]
fn svgger() {
    engines_agree(&gfxc_svgger::SvgGer, svgger::GRAMMAR);
}

#[test]
fn gbc() {
    engines_agree(&gfxc_gbc::Gbc, gbc::GRAMMAR);
}
