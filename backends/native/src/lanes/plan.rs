//! Finds the loops that put pixels, and decides which of them can gain from lanes.

use gfxc_ir::program::{
    BlockId, Cfg, Function, FunctionId, Liveness, LoopTree, Op, Program, Reg, Usage,
};
use gfxc_ir::source::Span;

use super::outline::{Outlined, outline};
use super::recurrence::{Recurrence, carried_value};
use super::summary::{Cost, LARGEST_KERNEL, Summaries};
use super::{MOST_LANES, Obstacle, VECTOR_LANES, maths};

/// Looking at every loop of a deeper nest would take quadratic time.
const DEEPEST_LOOP: u32 = 16;
/// With less work than this for each access, the log costs more than lanes save.
const WORK_PER_ACCESS: f64 = 16.0;
/// Likewise for each step of a recurrence that has no closed form.
const WORK_PER_SERIAL_STEP: f64 = 24.0;

/// A loop that puts pixels.
pub struct Found {
    pub function: FunctionId,
    pub header: BlockId,
    pub span: Span,
    /// The position of the one round it in the same function.
    pub parent: Option<usize>,
    pub plan: Result<Plan, Obstacle>,
}

/// All that is needed to run a loop across lanes.
pub struct Plan {
    pub kernel: Outlined,
    pub callees: Vec<FunctionId>,
    pub recurrence: Recurrence,
    /// Of one iteration.
    pub cost: Cost,
    /// The instructions of the kernel and its callees.
    pub size: usize,
    pub reads_backdrop: bool,
    /// How many iterations make a group.
    pub lanes: usize,
}

/// Outer loops come before those inside them.
pub fn find_loops(program: &Program, ignores_cost: bool) -> Vec<Found> {
    let (mut summaries, mut found) = (Summaries::new(program), Vec::new());
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        if !function.instructions().any(|each| summaries.may_store(each)) {
            continue;
        }
        let cfg = Cfg::new(function);
        let loops = LoopTree::of(&cfg);
        let stores = summaries.pixel_loops(function, &cfg, &loops);
        let liveness = stores.contains(&true).then(|| Liveness::new(function, &cfg, |_| true));
        let Some(liveness) = liveness.flatten() else { continue };
        let (usage, mut positions) = (Usage::new(function), vec![None; stores.len()]);
        for each in
            loops.ids().filter(|&each| stores[each.index()] && loops[each].depth <= DEEPEST_LOOP)
        {
            let (header, blocks) = (loops[each].header, loops.blocks(each));
            let span = head_span(function, &loops[each].latches, header);
            let size: usize =
                blocks.iter().map(|id| function.blocks[id.index()].instructions.len() + 1).sum();
            let plan = match size <= LARGEST_KERNEL {
                true => {
                    let kernel = outline(function, &usage, &blocks, liveness.live_in(header));
                    plan(kernel, span, program, &mut summaries, ignores_cost)
                }
                false => Err(Obstacle::new(span, "has too large a body")),
            };
            let parent = loops[each].parent.and_then(|parent| positions[parent.index()]);
            positions[each.index()] = Some(found.len());
            found.push(Found { function: id, header, span, parent, plan });
        }
    }
    found
}

fn plan(
    kernel: Outlined,
    span: Span,
    program: &Program,
    summaries: &mut Summaries,
    ignores_cost: bool,
) -> Result<Plan, Obstacle> {
    let callees = summaries.callees(&kernel.function)?;
    let recurrence = Recurrence::new(&kernel, span)?;
    let cost = summaries.cost(&kernel.function);
    if !ignores_cost && cost.work < WORK_PER_ACCESS * cost.accesses {
        return Err(Obstacle::new(span, "computes too little for each pixel that it touches"));
    }
    if !ignores_cost && cost.work < WORK_PER_SERIAL_STEP * recurrence.serial_steps() as f64 {
        // The last to be declared is the least likely to be the counter.
        return Err(carried_value(&kernel, Reg::new(kernel.carried.saturating_sub(1)), span));
    }
    let functions = || callees.iter().map(|&id| program.function(id)).chain([&kernel.function]);
    let size = functions().map(Function::size).sum();
    let reads_backdrop = functions()
        .flat_map(Function::instructions)
        .any(|each| matches!(each.op, Op::LoadBackdrop { .. }));
    // A call saves every register, so there is no reason then to leave lanes out. Otherwise a fourth
    // vector costs more in spills than it hides in latency.
    let calls_maths = |function: &Function| {
        function.instructions().any(|each| maths::Function::called_by(each, function).is_some())
    };
    let lanes = if functions().any(calls_maths) { MOST_LANES } else { MOST_LANES - VECTOR_LANES };
    Ok(Plan { kernel, callees, recurrence, cost, size, reads_backdrop, lanes })
}

/// Frontends give the poll before a back edge the span of the loop's head.
fn head_span(function: &Function, latches: &[BlockId], header: BlockId) -> Span {
    let code = |id: &BlockId| function.blocks[id.index()].instructions.iter();
    let poll = latches.iter().flat_map(code).rfind(|each| each.op == Op::Poll);
    poll.or_else(|| code(&header).next_back()).map(|each| each.origin.span).unwrap_or_default()
}
