//! Which registers hold a value that may still be read.

use super::{BlockId, Cfg, Function, Groups, Reg};

/// The registers that are live on entry to each block.
#[derive(Clone, Debug)]
pub struct Liveness(Groups<Reg>);

impl Liveness {
    /// Follows the registers that are `wanted` back from their reads. The answer can be as large as
    /// the registers times the blocks, so this gives up when it is far larger than the function.
    pub fn new(function: &Function, cfg: &Cfg, wanted: impl Fn(Reg) -> bool) -> Option<Self> {
        let count = function.registers.len();
        let (mut exposed_reads, mut writes) = (Vec::new(), Vec::new());
        let mut last_written_in = vec![None; count];
        for &id in cfg.order() {
            let block = &function.blocks[id.index()];
            let mut read = |reg: Reg, last_written_in: &[Option<BlockId>]| {
                if last_written_in[reg.index()] != Some(id) && wanted(reg) {
                    exposed_reads.push((reg.index(), id));
                }
            };
            for instruction in &block.instructions {
                instruction.op.for_each_operand(|reg| read(reg, &last_written_in));
                if let Some(result) = instruction.result.filter(|&reg| wanted(reg)) {
                    last_written_in[result.index()] = Some(id);
                    writes.push((result.index(), id));
                }
            }
            block.terminator.operand().inspect(|&reg| read(reg, &last_written_in));
        }
        let (exposed_reads, writes) =
            (Groups::new(count, &exposed_reads), Groups::new(count, &writes));

        let most = 200_000 + 8 * function.size();
        let (mut live, mut pending) = (Vec::new(), Vec::new());
        let [mut written, mut reached] = [(); 2].map(|()| vec![None; cfg.block_count()]);
        for reg in (0..count).map(Reg::new) {
            writes.get(reg.index()).iter().for_each(|block| written[block.index()] = Some(reg));
            pending.extend_from_slice(exposed_reads.get(reg.index()));
            while let Some(block) = pending.pop() {
                if reached[block.index()].replace(reg) != Some(reg) {
                    live.push((block.index(), reg));
                    let sources = cfg.predecessors(block).iter();
                    pending.extend(sources.filter(|from| written[from.index()] != Some(reg)));
                }
            }
            if live.len() > most {
                return None;
            }
        }
        Some(Self(Groups::new(cfg.block_count(), &live)))
    }

    /// The registers that are live on entry to a block, in ascending order.
    pub fn live_in(&self, block: BlockId) -> &[Reg] {
        self.0.get(block.index())
    }
}
