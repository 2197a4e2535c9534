//! The order of the passes.

use gfxc_ir::program::{FunctionId, HostFunction};
use gfxc_ir::runtime::{Control, Stop};

use crate::Optimized;
use crate::budget::{Budget, Spent};
use crate::inference::{self, Facts};
use crate::passes::{self, Change};
use crate::specialize::{self, Guards};
use crate::ssa::{Body, Module};

/// Inlining can make more calls direct, and so ready to inline.
const INLINING_ROUNDS: usize = 2;
/// Cloning one function can tell apart the arguments of the next.
const CLONING_ROUNDS: usize = 3;
/// The instructions that cloning may add, which native code has to compile.
const MOST_CLONED: usize = 3_000;
/// Debug builds verify a program of up to this size after every pass.
const LARGEST_VERIFIED: usize = 2_000;

pub struct Pipeline<'a> {
    module: Module,
    control: &'a Control,
    /// Whether there are dynamic values, and inference has kept within its budget so far.
    infers: bool,
    notes: Vec<String>,
}

impl<'a> Pipeline<'a> {
    pub fn new(module: Module, control: &'a Control) -> Self {
        let infers = module.bodies.iter().flat_map(|body| &body.registers).any(|ty| ty.is_dyn());
        Self { module, control, infers, notes: Vec::new() }
    }

    pub fn run(mut self) -> Result<Optimized, Stop> {
        self.simplify()?;
        self.each("store merging", |_, body, _| Ok(passes::merge_stores(body)))?;
        // Knowing kinds makes calls direct, so that they can be inlined; inlining gives each copy of
        // a function the kinds of its own arguments.
        let mut growth = Budget::new(MOST_CLONED);
        for round in 0..=CLONING_ROUNDS {
            self.specialize(Guards::Without)?;
            let inlined = self.inline()?;
            let cloned = round < CLONING_ROUNDS && self.clone_functions(&mut growth)?;
            if !(cloned || inlined && round + 1 < INLINING_ROUNDS) {
                break;
            }
        }
        let globals = self.module.program.globals.clone();
        self.each("register promotion", |_, body, hosts| {
            Ok(passes::promote_globals(body, &globals, hosts))
        })?;
        if self.replace_aggregates()? {
            self.specialize(Guards::Without)?;
        }
        self.each("loop peeling", |_, body, _| passes::peel_loops(body))?;
        self.specialize(Guards::With)?;

        self.each("value numbering", |_, body, hosts| Ok(passes::number_values(body, hosts)))?;
        self.each("loop-invariant code motion", |_, body, hosts| {
            passes::hoist_invariants(body, hosts)
        })?;
        self.each("if-conversion", |_, body, _| Ok(passes::convert_ifs(body)))?;
        self.each("strength reduction", |_, body, _| Ok(passes::reduce_strength(body)))?;

        let (program, outcome) = self.module.into_program();
        self.notes.extend(outcome.err().map(|Spent| spent("copy coalescing")));
        Ok(Optimized { program: Some(program), notes: self.notes })
    }

    /// Runs a pass on each function, and simplifies those that it changes. Says whether any did.
    fn each(
        &mut self,
        name: &str,
        mut pass: impl FnMut(FunctionId, &mut Body, &[HostFunction]) -> Result<Change, Spent>,
    ) -> Result<bool, Stop> {
        let mut changed = false;
        for index in 0..self.module.bodies.len() {
            self.control.check()?;
            let Module { program, bodies } = &mut self.module;
            let outcome = pass(FunctionId::new(index), &mut bodies[index], &program.hosts);
            if !matches!(outcome, Ok(Change::None)) {
                passes::simplify(&mut bodies[index], &program.hosts);
                changed = true;
            }
            self.note(name, outcome.map(drop));
        }
        self.verify(name);
        Ok(changed)
    }

    fn simplify(&mut self) -> Result<(), Stop> {
        self.each("simplification", |_, _, _| Ok(Change::Made)).map(drop)
    }

    fn infer(&mut self) -> Result<Option<Facts>, Stop> {
        if !self.infers {
            return Ok(None);
        }
        let facts = inference::infer(&self.module, self.control)?;
        self.infers = facts.is_ok();
        Ok(facts.map_err(|spent| self.note("type inference", Err(spent))).ok())
    }

    fn specialize(&mut self, guards: Guards) -> Result<(), Stop> {
        if !self.infers {
            return Ok(());
        }
        self.module.bodies.iter_mut().for_each(specialize::narrow_after_tests);
        if let Some(facts) = self.infer()? {
            specialize::specialize(&mut self.module, &facts, guards);
        }
        self.simplify()
    }

    fn inline(&mut self) -> Result<bool, Stop> {
        let (change, outcome) = passes::inline(&mut self.module, self.control)?;
        self.note("inlining", outcome);
        self.verify("inlining");
        self.each("store merging", |_, body, _| Ok(passes::merge_stores(body)))?;
        Ok(change == Change::Made)
    }

    fn clone_functions(&mut self, growth: &mut Budget) -> Result<bool, Stop> {
        if !passes::has_shared_functions(&self.module) {
            return Ok(false);
        }
        let Some(facts) = self.infer()? else { return Ok(false) };
        let count = self.module.bodies.len();
        let outcome = passes::clone_functions(&mut self.module, &facts, growth);
        self.note("cloning", outcome);
        self.verify("cloning");
        Ok(self.module.bodies.len() > count)
    }

    fn replace_aggregates(&mut self) -> Result<bool, Stop> {
        let name = "scalar replacement";
        let Some(facts) = self.infer()? else { return Ok(false) };
        let immutable =
            self.each(name, |id, body, _| Ok(passes::replace_immutable(body, id, &facts)))?;
        Ok(self.each(name, |_, body, _| Ok(passes::replace_local(body)))? || immutable)
    }

    fn note(&mut self, pass: &str, outcome: Result<(), Spent>) {
        let note = outcome.err().map(|Spent| spent(pass));
        self.notes.extend(note.filter(|note| !self.notes.contains(note)));
    }

    fn verify(&self, pass: &str) {
        if cfg!(debug_assertions) && self.module.size() <= LARGEST_VERIFIED {
            assert_eq!(self.module.verify(), Ok(()), "after {pass}:\n{}", self.module);
        }
    }
}

fn spent(pass: &str) -> String {
    format!("{pass} spent its budget, so some code may run more slowly")
}
