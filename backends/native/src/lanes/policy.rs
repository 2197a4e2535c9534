//! When lanes and threads pay, judged by estimates and by a loop's earlier jobs. No result depends
//! on any of this. Work is counted in simple instructions of serial code, as in `summary`.

use super::frame::Abort;
use super::plan::Plan;
use super::workers::{Cause, Ending};

/// Compiling one instruction for lanes takes about as long as this much work.
const WORK_TO_COMPILE: f64 = 30_000.0;
/// The least work that pays for starting a job, and for each further thread.
const WORK_PER_JOB: f64 = 10_000.0;
const WORK_PER_THREAD: f64 = 1_000_000.0;
/// A job that did this much has paid, however it ended.
const WORK_OF_A_LONG_JOB: f64 = 16_000_000.0;
/// Enough that handing out a chunk costs next to nothing.
const WORK_PER_CHUNK: f64 = 400_000.0;
const MOST_GROUPS_PER_CHUNK: usize = 256;
/// A shorter loop round a pixel loop would leave lanes and threads idle that the inner one can use.
const FEWEST_OUTER_ITERATIONS: usize = 64;
/// A loop that is always short is looked at once in this many iterations.
const LONGEST_PAUSE_WHEN_SHORT: u64 = 256;

/// A number of iterations for the serial loop to run before it asks again.
pub type Pause = u64;

/// What has been learnt about one loop.
#[derive(Default)]
pub struct Policy {
    /// The work of an iteration in the last job that went well.
    measured_work: Option<f64>,
    /// The work of all runs that were long enough for a job.
    total_work: f64,
    /// How many times in a row the loop was too short.
    short_runs: u64,
    /// How many jobs in a row have ended early, with more for a costly one.
    failures: u32,
}

/// How a job is divided.
pub struct Shares {
    pub threads: usize,
    pub groups_per_chunk: usize,
}

impl Policy {
    fn work_per_iteration(&self, plan: &Plan) -> f64 {
        self.measured_work.unwrap_or(plan.cost.work).max(1.0)
    }

    /// How to run a loop that has about `iterations` left, unless serial code should.
    pub fn decide(
        &mut self,
        plan: &Plan,
        iterations: u64,
        most_threads: usize,
    ) -> Result<Shares, Pause> {
        let each = self.work_per_iteration(plan);
        let work = iterations as f64 * each;
        let fewest = if plan.cost.has_pixel_loop { FEWEST_OUTER_ITERATIONS } else { plan.lanes };
        if iterations < fewest as u64 || work < WORK_PER_JOB {
            self.short_runs += 1;
            return Err(iterations.max(self.short_runs.min(LONGEST_PAUSE_WHEN_SHORT)));
        }
        self.short_runs = 0;
        self.total_work += work;
        if self.total_work < WORK_TO_COMPILE * plan.size as f64 {
            return Err(iterations);
        }
        let groups = iterations as usize / plan.lanes;
        let threads = ((work / WORK_PER_THREAD) as usize).min(groups).min(most_threads).max(1);
        let enough = (WORK_PER_CHUNK / (each * plan.lanes as f64)) as usize;
        let balanced = if threads > 1 { groups / (8 * threads) } else { groups + 1 };
        Ok(Shares {
            threads,
            groups_per_chunk: enough.min(balanced).clamp(1, MOST_GROUPS_PER_CHUNK),
        })
    }

    /// Learns from a job that was expected to run so many iterations. Fails if it didn't pay.
    pub fn review(&mut self, plan: &Plan, expected: u64, ending: &Ending) -> Result<Pause, Pause> {
        let lanes = plan.lanes as u64;
        // One vector instruction does the work of one serial instruction for each lane.
        let work = ending.fuel as f64 * lanes as f64;
        let is_complete = ending.cause == Cause::Exit && ending.iterations >= expected / 2;
        if is_complete || (work >= WORK_OF_A_LONG_JOB && ending.iterations >= 4 * lanes) {
            self.measured_work = Some(work / ending.iterations.max(1) as f64);
            self.failures = 0;
            return Ok(if ending.cause == Cause::Exit { 0 } else { lanes });
        }
        // A group that outgrew its log or its fuel has cost a lot, and the next would too.
        let is_costly = matches!(ending.cause, Cause::Abort(Abort::LogFull | Abort::Interrupted));
        self.failures = (self.failures + if is_costly { 6 } else { 1 }).min(13);
        Err(lanes << (2 * self.failures))
    }
}
