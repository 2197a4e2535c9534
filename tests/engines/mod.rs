//! Results don't depend on the engine or on the optimiser: generated programs in each language
//! must draw, print and fail in exactly the same way on all of them.
//!
//! `GFXC_SEEDS=1000..5000` tries other seeds than the usual ones.

mod g2d;
mod gbc;
mod grammar;
mod papyrus;
#[cfg(feature = "native")]
mod pixel_loops;
mod svgger;

use gfxc_frontend::{Executable, Frontend, NoImports, Options};
use gfxc_ir::program::verify;
use gfxc_ir::runtime::{Control, Halt, Machine, Recorder};
use gfxc_ir::source::Sources;

/// Whether to optimise, and whether to run native code. The first is the reference.
const WAYS: &[(bool, bool)] = &[
    (false, false),
    (true, false),
    #[cfg(feature = "native")]
    (true, true),
];

/// So little that the collector runs often.
const MEMORY: usize = 200 << 10;

fn compile(frontend: &dyn Frontend, source: &str) -> Result<Executable, String> {
    let mut sources = Sources::default();
    let file = sources.add("generated", source);
    let compilation = frontend.compile(file, &mut sources, &NoImports, &Options::default());
    compilation.executable.ok_or_else(|| format!("{:?}", compilation.diagnostics))
}

fn run(executable: Executable, (optimized, native): (bool, bool)) -> (Result<(), Halt>, Recorder) {
    let Executable { mut program, new_runtime, .. } = executable;
    let mut runtime = new_runtime();
    if optimized {
        gfxc_optimizer::optimize(&mut program);
    }
    verify(&program).unwrap();
    let (control, mut recorder) = (Control::default(), Recorder::default());
    let mut ballast = control.charge();
    let mut leave_free = |bytes| ballast.set(Control::DEFAULT_MEMORY_LIMIT - bytes).unwrap();
    leave_free(MEMORY);
    let mut machine = Machine::new(&mut recorder, control.clone());
    let result = match native {
        #[cfg(feature = "native")]
        true => {
            // Native code needs room for its deepest stack.
            leave_free(Control::DEFAULT_MEMORY_LIMIT);
            let native =
                gfxc_native::Native::compile(&program, &mut *runtime, &mut machine).unwrap();
            leave_free(MEMORY);
            native.run()
        }
        _ => gfxc_interpreter::run(&program, &mut *runtime, &mut machine),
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
