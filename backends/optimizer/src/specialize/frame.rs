//! What is known of one function's registers.

use gfxc_ir::program::{
    Block, BlockId, Flow, Function, Kinds, Op, Reg, Terminator, UnaryOp, Usage,
};

use super::fact::Fact;

/// The most facts to keep for one function's variables, over all of its blocks.
const MOST_STATE: usize = 1 << 18;

/// Facts for the dynamic variables, which differ from one point in the code to the next.
pub type State = Vec<Fact>;

pub struct Frame {
    pub flow: Flow,
    /// The registers that a [`State`] describes. Every other has one fact for the whole function.
    pub variables: Vec<Reg>,
    /// The state on entry to each block that has been reached.
    pub entries: Vec<Option<State>>,
    state_index: Vec<Option<u32>>,
    facts: Vec<Fact>,
}

impl Frame {
    pub fn new(function: &Function) -> Self {
        let usage = Usage::new(function);
        let mut variables: Vec<_> = (0..function.registers.len())
            .map(Reg::new)
            .filter(|&reg| usage.is_variable(reg) && function.type_of(reg).is_dyn())
            .collect();
        variables.sort_by_key(|&reg| std::cmp::Reverse(usage.reads(reg)));
        variables.truncate(MOST_STATE / function.blocks.len());
        let mut state_index = vec![None; function.registers.len()];
        variables.iter().zip(0..).for_each(|(reg, index)| state_index[reg.index()] = Some(index));
        Self {
            flow: Flow::new(function),
            variables,
            entries: vec![None; function.blocks.len()],
            state_index,
            facts: vec![Fact::default(); function.registers.len()],
        }
    }

    pub fn get(&self, reg: Reg, state: &State) -> Fact {
        self.state_index[reg.index()].map_or(self.facts[reg.index()], |index| state[index as usize])
    }

    /// Notes a write to a register, if it is one that `state` describes.
    pub fn set_variable(&self, reg: Reg, fact: Fact, state: &mut State) -> bool {
        self.state_index[reg.index()].map(|index| state[index as usize] = fact).is_some()
    }

    /// The fact of a register that no state describes.
    pub fn fact_mut(&mut self, reg: Reg) -> &mut Fact {
        &mut self.facts[reg.index()]
    }

    /// A block's terminator, less the ways out that can't be taken from its final `state`.
    pub fn exit(&self, block: &Block, state: &State) -> Terminator {
        let Terminator::Branch { condition, then, otherwise } = block.terminator else {
            return block.terminator;
        };
        let test = block.instructions.last().filter(|last| last.result == Some(condition));
        let (subject, fail, pass) = match test.map(|test| &test.op) {
            Some(&Op::Unary(UnaryOp::IsSet, subject)) => (subject, Kinds::UNSET, !Kinds::UNSET),
            Some(&Op::Unary(UnaryOp::Truthy, subject)) => {
                let nothing = Kinds::UNSET | Kinds::NULL;
                (subject, nothing | Kinds::BOOL, !nothing)
            }
            Some(&Op::HasKind(subject, kinds)) => (subject, !kinds, kinds),
            _ => return block.terminator,
        };
        let kinds = self.get(subject, state).kinds;
        let only = |target: BlockId| Terminator::Jump(target);
        match (kinds.intersects(pass), kinds.intersects(fail)) {
            (true, true) => block.terminator,
            (true, false) => only(then),
            (false, true) => only(otherwise),
            (false, false) => Terminator::Unreachable,
        }
    }
}
