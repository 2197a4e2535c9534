//! Takes over from a serial loop when it asks, and hands back the iteration to go on with.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use gfxc_ir::program::{BlockId, Function, Program, Reg};
use gfxc_ir::runtime::{LoopMode, LoopReport, Machine, Parallelism, scalar};
use gfxc_ir::source::Span;

use super::Obstacle;
use super::frame::{Abort, from_lane, to_lane};
use super::kernel::{Environment, Kernel};
use super::plan::{Found, Plan, find_loops};
use super::policy::{Pause, Policy, Shares};
use super::workers::{CHUNKS_PER_THREAD, Cause, Chunk, Job};
use crate::Refusal;
use crate::context::Context;

const MOST_LOG_BYTES: usize = 16 << 20;

/// The loops of a program that put pixels.
pub struct PixelLoops {
    /// Generated code has the address of each.
    loops: Box<[PixelLoop]>,
}

pub struct PixelLoop {
    found: Found,
    /// How many more iterations the serial loop runs before it calls [`enter`].
    pub countdown: Cell<i32>,
    /// Where the serial loop leaves the values of [`Self::inputs`], and finds the carried ones again.
    pub slots: Box<[Cell<u64>]>,
    history: RefCell<History>,
    /// The buffers that all loops share.
    chunks: Rc<RefCell<Vec<Chunk>>>,
}

#[derive(Default)]
struct History {
    kernel: Option<Result<Kernel, Refusal>>,
    policy: Policy,
    /// The iterations that were committed, and those that serial code was told to run.
    parallel: u64,
    serial: u64,
    most_threads: usize,
    /// Why the latest job ended early.
    obstacle: Option<Obstacle>,
}

impl PixelLoops {
    pub fn find(program: &Program, machine: &Machine) -> Self {
        let chunks = Rc::default();
        let new = |found: Found| {
            let inputs = found.plan.as_ref().map_or(0, |plan| plan.kernel.inputs.len());
            let (slots, chunks) = (vec![Cell::new(0); inputs].into(), Rc::clone(&chunks));
            PixelLoop { found, countdown: Cell::new(0), slots, history: RefCell::default(), chunks }
        };
        let found = find_loops(program, machine.parallelism.ignores_cost);
        Self { loops: found.into_iter().map(new).collect() }
    }

    /// The loops of one of the program's functions that must call [`enter`], with their headers.
    pub fn candidates_in(
        &self,
        function: &Function,
        program: &Program,
    ) -> Vec<(BlockId, &PixelLoop)> {
        (self.loops.iter())
            .filter(|each| {
                each.found.plan.is_ok()
                    && std::ptr::eq(program.function(each.found.function), function)
            })
            .map(|each| (each.found.header, each))
            .collect()
    }

    /// In source order. It leaves out loops that are too short to matter, and those that a parallel
    /// one has in it or calls.
    pub fn reports(&self) -> Vec<LoopReport> {
        let is_parallel =
            |each: &&PixelLoop| matches!(each.mode(), Some(LoopMode::Parallel { .. }));
        let plans = self.loops.iter().filter(is_parallel).flat_map(|each| &each.found.plan);
        let callees: BTreeSet<_> = plans.flat_map(|plan| &plan.callees).collect();
        let (mut reports, mut is_covered) = (Vec::new(), Vec::new());
        for each in &self.loops {
            let is_inside = each.found.parent.is_some_and(|parent| is_covered[parent])
                || (callees.contains(&each.found.function) && !is_parallel(&each));
            is_covered.push(is_inside || is_parallel(&each));
            let mode = each.mode().filter(|_| !is_inside);
            reports.extend(mode.map(|mode| LoopReport { span: each.found.span, mode }));
        }
        // Inlining may have copied a loop.
        reports.sort_by_key(|report| (report.span, matches!(report.mode, LoopMode::Serial { .. })));
        reports.dedup_by_key(|report| report.span);
        reports
    }
}

/// What a serial loop calls at its header, with the call depth that is left.
pub extern "C" fn enter(context: &mut Context, pixel_loop: &PixelLoop, depth: u32, _: usize) {
    let (program, machine) = context.program_and_machine();
    if let Ok(plan) = &pixel_loop.found.plan {
        let history = &mut pixel_loop.history.borrow_mut();
        let pause = pixel_loop.advance(plan, history, program, machine, depth);
        pixel_loop.countdown.set(pause.try_into().unwrap_or(i32::MAX));
    }
}

impl PixelLoop {
    /// The registers that an iteration reads before it writes them, and how many of the first it writes.
    pub fn inputs(&self) -> (&[Reg], usize) {
        self.found.plan.as_ref().map_or((&[], 0), |plan| (&plan.kernel.inputs, plan.kernel.carried))
    }

    /// The values in the slots, in the form of [`scalar`].
    fn input_values(&self, plan: &Plan) -> impl Iterator<Item = u64> {
        let types = &plan.kernel.function.registers;
        self.slots.iter().zip(types).map(|(slot, &ty)| from_lane(ty, slot.get()))
    }

    /// Runs as many iterations as pays and is possible.
    fn advance(
        &self,
        plan: &Plan,
        history: &mut History,
        program: &Program,
        machine: &mut Machine,
        depth: u32,
    ) -> Pause {
        let state = plan.recurrence.start(&plan.kernel.function, self.input_values(plan), machine);
        let expected = plan.recurrence.iterations_left(&plan.kernel.function, &state).into();
        let Parallelism { threads, ignores_cost } = machine.parallelism;
        let shares = match ignores_cost {
            true => Ok(Shares { threads: threads.max(1), groups_per_chunk: 1 }),
            false => history.policy.decide(plan, expected, threads),
        };
        let Shares { threads, groups_per_chunk } = match shares {
            Ok(shares) => shares,
            Err(pause) => return pause,
        };
        let compiled = history.kernel.get_or_insert_with(|| Kernel::compile(plan, program));
        let kernel = match compiled {
            Ok(kernel) => kernel,
            Err(refusal) => {
                debug_assert!(!matches!(refusal, Refusal::Failed(_)), "{refusal}");
                let reason = format!("can't be compiled for lanes: {refusal}");
                history.obstacle = Some(Obstacle::new(self.found.span, reason));
                return Pause::MAX;
            }
        };
        // The logs aren't charged, so that running out of memory doesn't depend on the threads.
        let log_room = machine.control.memory_left() / (2 * threads * CHUNKS_PER_THREAD);
        let most_log_bytes = log_room.min(MOST_LOG_BYTES);
        let ending = self.environment(plan, program, machine, depth).and_then(|environment| {
            let entry = kernel.entry();
            let job = Job { plan, entry, environment, threads, groups_per_chunk, most_log_bytes };
            job.run(state, &mut self.chunks.borrow_mut())
        });
        let Some(ending) = ending else { return expected };
        self.slots.iter().zip(&ending.carried).for_each(|(slot, &value)| slot.set(value.into()));

        history.parallel += ending.iterations;
        history.most_threads = history.most_threads.max(threads);
        history.policy.review(plan, expected, &ending).unwrap_or_else(|pause| {
            let pause = if ignores_cost { 1 } else { pause };
            history.obstacle = Some(obstacle(ending.cause, &kernel.loads, self.found.span));
            history.serial += pause;
            pause
        })
    }

    /// `None` if an image that the kernel needs is missing or empty.
    fn environment<'m>(
        &self,
        plan: &Plan,
        program: &Program,
        machine: &'m mut Machine,
        depth: u32,
    ) -> Option<Environment<'m>> {
        let Machine { surface, backdrop, control, globals, .. } = machine;
        let mut environment =
            Environment::new(surface.as_mut()?, backdrop.as_ref(), control.signals())?;
        environment.depth = depth;
        let inputs = self.input_values(plan).zip(&plan.kernel.function.registers);
        environment.inputs.extend(inputs.map(|(value, &ty)| to_lane(ty, value)));
        for (global, &value) in program.globals.iter().zip(globals.iter()) {
            environment.globals.push(to_lane(global.ty, scalar::from_value(global.ty, value)));
        }
        (environment.has_backdrop() || !plan.reads_backdrop).then_some(environment)
    }

    fn mode(&self) -> Option<LoopMode> {
        let history = self.history.borrow();
        let obstacle = match &self.found.plan {
            Err(obstacle) => obstacle,
            Ok(plan) if history.parallel > history.serial => {
                return Some(LoopMode::Parallel {
                    lanes: plan.lanes,
                    threads: history.most_threads,
                });
            }
            Ok(_) => history.obstacle.as_ref()?,
        };
        Some(LoopMode::Serial { cause: obstacle.cause, reason: obstacle.reason.clone() })
    }
}

fn obstacle(cause: Cause, loads: &[Span], head: Span) -> Obstacle {
    let reason = match cause {
        Cause::Conflict(site) => {
            return Obstacle::new(loads[site as usize], "reads a pixel that the loop has written");
        }
        Cause::Exit => "is left early",
        Cause::Abort(Abort::Trap) => "fails or recurses deeply",
        Cause::Abort(Abort::Interrupted) => "takes too long for one iteration",
        Cause::Abort(Abort::LogFull) => "touches too many pixels in one iteration",
    };
    Obstacle::new(head, reason)
}
