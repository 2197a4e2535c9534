//! The text form of the program IR. It is for reading; nothing parses it.

use std::fmt::{self, Display, Formatter};

use super::{
    BlockId, Constant, Function, FunctionId, GlobalId, Kinds, Op, Program, Reg, Terminator, TrapId,
    Type,
};

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Self::DYN => f.write_str("dyn"),
            Self::Dyn(Kinds::ANY) => f.write_str("dyn<any>"),
            Self::Dyn(kinds) => {
                let names: Vec<_> = kinds.iter_names().map(|(name, _)| name).collect();
                write!(f, "dyn<{}>", names.join("|").to_lowercase())
            }
            scalar => f.write_str(&lower_case(scalar)),
        }
    }
}

impl Display for Terminator {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Jump(target) => write!(f, "jump {target}"),
            Self::Branch { condition, then, otherwise } => {
                write!(f, "branch {condition}, {then}, {otherwise}")
            }
            Self::Return(Some(value)) => write!(f, "return {value}"),
            Self::Return(None) => f.write_str("return"),
            Self::Unreachable => f.write_str("unreachable"),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "entry {}", self.function_name(self.entry))?;
        for (index, global) in self.globals.iter().enumerate() {
            writeln!(f, "global {}: {}", self.global_name(GlobalId::new(index)), global.ty)?;
        }
        for (index, trap) in self.traps.iter().enumerate() {
            writeln!(f, "trap {}: {} {:?}", TrapId::new(index), trap.code(), trap.message())?;
        }
        for (index, function) in self.functions.iter().enumerate() {
            self.write_function(f, FunctionId::new(index), function)?;
        }
        Ok(())
    }
}

impl Program {
    fn write_function(
        &self,
        f: &mut Formatter,
        id: FunctionId,
        function: &Function,
    ) -> fmt::Result {
        let typed = |reg: Reg| format!("{reg}: {}", function.type_of(reg));
        let parameters: Vec<_> = (0..function.parameters).map(Reg::new).map(typed).collect();
        let result = function.result.map(|ty| format!(" -> {ty}")).unwrap_or_default();
        writeln!(f, "\nfn {}({}){result} {{", self.function_name(id), parameters.join(", "))?;
        for (index, block) in function.blocks.iter().enumerate() {
            writeln!(f, "{}:", BlockId::new(index))?;
            for instruction in &block.instructions {
                let result = instruction.result.map(|reg| typed(reg) + " = ").unwrap_or_default();
                writeln!(f, "    {result}{}", self.op_text(&instruction.op))?;
            }
            writeln!(f, "    {}", block.terminator)?;
        }
        writeln!(f, "}}")
    }

    /// An operation as the text form shows it.
    pub fn op_text(&self, op: &Op) -> String {
        let mut operands = Vec::new();
        op.for_each_operand(|reg| operands.push(reg.to_string()));
        let (name, subject) = match op {
            Op::Const(constant) => ("const", Some(self.constant_text(*constant))),
            Op::Convert(_) => ("convert", None),
            Op::Unary(op, _) => (&*lower_case(op), None),
            Op::Binary(op, ..) => (&*lower_case(op), None),
            Op::Select { .. } => ("select", None),
            Op::LoadGlobal(global) => ("load", Some(self.global_name(*global))),
            Op::StoreGlobal(global, _) => ("store", Some(self.global_name(*global))),
            Op::Call(function, _) => ("call", Some(self.function_name(*function))),
            Op::CallHost(host, _) => ("call_host", Some(self.hosts[host.index()].name.into())),
            Op::TrapIf(_, trap) => ("trap_if", Some(trap.to_string())),
            Op::Poll => ("poll", None),
            Op::SurfaceWidth(trap) => ("surface_width", Some(trap.to_string())),
            Op::SurfaceHeight(trap) => ("surface_height", Some(trap.to_string())),
            Op::LoadPixel { trap, .. } => ("load_pixel", Some(trap.to_string())),
            Op::LoadBackdrop { trap, .. } => ("load_backdrop", Some(trap.to_string())),
            Op::StorePixel { trap, .. } => ("store_pixel", Some(trap.to_string())),
            Op::HasKind(_, kinds) => ("has_kind", Some(Type::Dyn(*kinds).to_string())),
            Op::Require(_, trap) => ("require", Some(trap.to_string())),
            Op::NewArray(_) => ("new_array", None),
            Op::NewHash(_) => ("new_hash", None),
            Op::GetIndex { .. } => ("get_index", None),
            Op::SetIndex { .. } => ("set_index", None),
            Op::ArrayLength(_) => ("array_length", None),
            Op::Append { .. } => ("append", None),
            Op::NewCell(id, _) => ("new_cell", Some(id.to_string())),
            Op::LoadCell(id, _) => ("load_cell", Some(id.to_string())),
            Op::StoreCell { id, .. } => ("store_cell", Some(id.to_string())),
            Op::NewClosure(function, _) => ("new_closure", Some(self.function_name(*function))),
            Op::LoadCapture { function, index, .. } => {
                ("load_capture", Some(format!("{function}[{index}]")))
            }
            Op::CallValue(..) => ("call_value", None),
            Op::InBounds { .. } => ("in_bounds", None),
            Op::Storage(_) => ("storage", None),
            Op::LoadElement { .. } => ("load_element", None),
            Op::LoadField { position, .. } => ("load_field", Some(position.to_string())),
            Op::StoreField { position, .. } => ("store_field", Some(position.to_string())),
        };
        let words: Vec<_> = subject.into_iter().chain(operands).collect();
        format!("{name} {}", words.join(", ")).trim_end().into()
    }

    fn constant_text(&self, constant: Constant) -> String {
        match constant {
            Constant::I32(value) => value.to_string(),
            Constant::I64(value) => value.to_string(),
            Constant::F32(value) => format!("{value:?}"),
            Constant::F64(value) => format!("{value:?}"),
            Constant::Bool(value) => value.to_string(),
            Constant::Unset | Constant::Null => lower_case(constant),
            Constant::Str(id) => format!("{:?}", self.strings[id.index()]),
            Constant::Builtin(id) => format!("builtin {}", self.hosts[id.index()].name),
        }
    }

    fn function_name(&self, id: FunctionId) -> String {
        format!("{id}:{}", self.function(id).name)
    }

    fn global_name(&self, id: GlobalId) -> String {
        format!("{id}:{}", self.globals[id.index()].name)
    }
}

fn lower_case(variant: impl fmt::Debug) -> String {
    format!("{variant:?}").to_lowercase()
}
