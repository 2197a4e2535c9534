//! Decides, each time that a serial loop asks, whether to run its next iterations in parallel.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gfxc_ir::program::{BlockId, Function, Program, Reg};
use gfxc_ir::runtime::{LoopMode, LoopReport, Machine, scalar};
use gfxc_ir::source::Span;

use super::Obstacle;
use super::kernel::{Abort, Environment, Kernel, from_lane, to_lane};
use super::plan::{Found, Plan, find_loops};
use super::workers::{CHUNKS_PER_THREAD, Cause, Chunk, Ending, Job};
use crate::context::Context;

// Amounts of work are in simple instructions of serial code, as in `summary`.

/// Compiling one instruction for lanes takes about as long as this much work.
const WORK_TO_COMPILE: f64 = 30_000.0;
/// The least work for which a job, and each further thread, pays for starting it.
const WORK_PER_JOB: f64 = 4_000.0;
const WORK_PER_THREAD: f64 = 1_000_000.0;
/// Enough that handing out a chunk costs next to nothing.
const WORK_PER_CHUNK: f64 = 400_000.0;
const FEWEST_OUTER_ITERATIONS: usize = 64;
const MOST_GROUPS_PER_CHUNK: usize = 256;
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
    kernel: Option<Kernel>,
    /// The work that was left to serial code because compiling didn't pay yet.
    work_declined: f64,
    /// How many jobs in a row have ended early.
    failures: u32,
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
        let new = |found: Found| PixelLoop {
            countdown: Cell::new(0),
            slots: found
                .plan
                .iter()
                .flat_map(|plan| &plan.kernel.inputs)
                .map(|_| Cell::new(0))
                .collect(),
            found,
            history: RefCell::default(),
            chunks: Rc::clone(&chunks),
        };
        Self {
            loops: find_loops(program, machine.parallelism.ignores_cost)
                .into_iter()
                .map(new)
                .collect(),
        }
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

    /// In source order. It leaves out loops that are too short to matter, and those inside a parallel one.
    pub fn reports(&self) -> Vec<LoopReport> {
        let (mut reports, mut is_covered) = (Vec::new(), Vec::new());
        for each in &self.loops {
            let is_inside = each.found.parent.is_some_and(|parent| is_covered[parent]);
            let mode = each.mode().filter(|_| !is_inside);
            is_covered.push(is_inside || matches!(mode, Some(LoopMode::Parallel { .. })));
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

    /// Runs as many iterations as pays and is possible. Gives how many the serial loop should then
    /// run before it asks again.
    fn advance(
        &self,
        plan: &Plan,
        history: &mut History,
        program: &Program,
        machine: &mut Machine,
        depth: u32,
    ) -> u64 {
        let (function, work) = (&plan.kernel.function, plan.cost.work.max(1.0));
        let inputs = || {
            self.slots
                .iter()
                .zip(&function.registers)
                .map(|(slot, &ty)| (ty, from_lane(ty, slot.get())))
        };
        let state = plan.recurrence.start(function, inputs().map(|(_, value)| value), machine);
        let expected = u64::from(plan.recurrence.iterations_left(function, &state));
        let total_work = expected as f64 * work;
        let ignores_cost = machine.parallelism.ignores_cost;
        if !ignores_cost && !history.is_worth_running(plan, expected, total_work) {
            return expected.max((WORK_PER_JOB / work) as u64);
        }
        history.kernel = history.kernel.take().or_else(|| Kernel::compile(plan, program));
        let Some(kernel) = &history.kernel else {
            history.obstacle =
                Some(Obstacle::new(self.found.span, "can't be compiled for lanes on this system"));
            return u64::MAX;
        };

        let (threads, groups_per_chunk) = match ignores_cost {
            true => (machine.parallelism.threads, 1),
            false => share_out(plan, expected, machine.parallelism.threads),
        };
        let Machine { surface, backdrop, control, globals, .. } = machine;
        let environment = surface
            .as_mut()
            .and_then(|surface| Environment::new(surface, backdrop.as_ref(), control.signals()));
        let Some(mut environment) =
            environment.filter(|each| each.has_backdrop() || !plan.reads_backdrop)
        else {
            return expected;
        };
        environment.depth = depth;
        environment.inputs.extend(inputs().map(|(ty, value)| to_lane(ty, value)));
        let globals = program.globals.iter().zip(globals);
        environment.globals.extend(
            globals
                .map(|(global, value)| to_lane(global.ty, scalar::from_value(global.ty, *value))),
        );
        // The logs aren't charged, so that running out of memory doesn't depend on the threads.
        let most_log_bytes =
            MOST_LOG_BYTES.min(control.memory_left() / (2 * threads.max(1) * CHUNKS_PER_THREAD));
        let job = Job {
            plan,
            entry: kernel.entry(),
            environment,
            threads: threads.max(1),
            groups_per_chunk,
            most_log_bytes,
        };
        let Some(Ending { cause, iterations, carried }) =
            job.run(state, &mut self.chunks.borrow_mut())
        else {
            return expected;
        };
        self.slots.iter().zip(carried).for_each(|(slot, value)| slot.set(value.into()));

        history.parallel += iterations;
        history.most_threads = history.most_threads.max(job.threads);
        if (cause == Cause::Exit && iterations >= expected / 2)
            || iterations as f64 * work >= 16.0 * WORK_PER_THREAD
                && iterations >= 4 * plan.lanes as u64
        {
            history.failures = 0;
            return if cause == Cause::Exit { 0 } else { plan.lanes as u64 };
        }
        history.obstacle = Some(obstacle(cause, &kernel.loads, self.found.span));
        // A group that outgrew its log or its fuel has cost a lot, and the next would too.
        history.failures +=
            if matches!(cause, Cause::Abort(Abort::LogFull | Abort::Interrupted)) { 6 } else { 1 };
        let pause =
            if ignores_cost { 1 } else { (plan.lanes as u64) << (2 * history.failures).min(26) };
        history.serial += pause;
        pause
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

impl History {
    fn is_worth_running(&mut self, plan: &Plan, iterations: u64, work: f64) -> bool {
        // A short loop round a pixel loop would leave lanes and threads idle that the inner one can use.
        let fewest = if plan.cost.has_pixel_loop { FEWEST_OUTER_ITERATIONS } else { plan.lanes };
        if iterations < fewest as u64 || work < WORK_PER_JOB {
            return false;
        }
        self.work_declined += work;
        self.work_declined >= WORK_TO_COMPILE * plan.size as f64
    }
}

/// How many threads to use, and how many groups to hand to one at a time.
fn share_out(plan: &Plan, iterations: u64, most_threads: usize) -> (usize, usize) {
    let work = plan.cost.work;
    let groups = iterations as usize / plan.lanes;
    let threads = ((iterations as f64 * work / WORK_PER_THREAD) as usize)
        .min(groups)
        .min(most_threads)
        .max(1);
    let enough = (WORK_PER_CHUNK / (work * plan.lanes as f64)) as usize;
    let balanced = if threads > 1 { groups / (8 * threads) } else { groups + 1 };
    (threads, enough.min(balanced).clamp(1, MOST_GROUPS_PER_CHUNK))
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
