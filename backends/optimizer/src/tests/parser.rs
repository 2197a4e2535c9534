//! Reads the text that a [`Module`] prints, as far as the cases need it.

use gfxc_ir::program::{
    BinaryOp, BlockId, CellId, Constant, Function, FunctionId, GlobalId, HostFunction, HostId,
    Instruction, Intrinsic, Kinds, Op, Program, Reg, StringId, Terminator, Type, UnaryOp,
};

use crate::ssa::{Block, Body, Module};

/// The first function is the entry. A register's type is `dyn` unless it is given somewhere.
pub fn parse(text: &str) -> Module {
    let host =
        |name, result, intrinsic| HostFunction { intrinsic, ..HostFunction::new(name, result) };
    let hosts = vec![
        host("print", None, None),
        host("input", Some(Type::I64), None),
        host("sqrt", Some(Type::Dyn(Kinds::FLOAT)), Some(Intrinsic::Unary(UnaryOp::Sqrt))),
    ];
    let mut module =
        Module { program: Program { hosts, ..Program::default() }, bodies: Vec::new() };
    for line in
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'))
    {
        let words: Vec<_> =
            line.split([' ', ',', '(', ')', ':']).filter(|it| !it.is_empty()).collect();
        match words[..] {
            ["global", name, ty] => _ = module.program.add_global(name, parse_type(ty)),
            ["fn", name, ref result @ ..] => {
                let result = result.last().map(|ty| parse_type(ty));
                module.program.functions.push(Function {
                    name: name.into(),
                    result,
                    ..Function::default()
                });
                module.bodies.push(Body::default());
            }
            _ => parse_code(&words, line.ends_with(':'), &mut module),
        }
    }
    for (function, body) in module.program.functions.iter_mut().zip(&module.bodies) {
        function.parameters = body.blocks[0].parameters.len();
        function.takes_closure = function.name.ends_with("closure");
    }
    module
}

fn parse_code(words: &[&str], is_label: bool, module: &mut Module) {
    let body = module.bodies.last_mut().unwrap();
    let mut declare = |words: &[&str]| {
        let reg = reg(words[0]);
        body.registers.resize(body.registers.len().max(reg.index() + 1), Type::DYN);
        words.get(1).inspect(|ty| body.registers[reg.index()] = parse_type(ty));
        reg
    };
    if is_label {
        let parameters = words[1..].chunks(2).map(declare).collect();
        body.blocks.push(Block { parameters, ..Block::new(Terminator::Unreachable) });
        return;
    }
    let (result, words) = match words.iter().position(|&word| word == "=") {
        Some(sign) => (Some(declare(&words[..sign])), &words[sign + 1..]),
        None => (None, words),
    };
    let ty = result.map(|reg| body.type_of(reg));
    let (block, target) = (body.blocks.last_mut().unwrap(), |word| BlockId(number(word)));
    match *words {
        ["jump", to, ref arguments @ ..] => {
            (block.terminator, block.arguments) =
                (Terminator::Jump(target(to)), regs(arguments).into());
        }
        ["branch", condition, then, otherwise] => {
            let (then, otherwise) = (target(then), target(otherwise));
            block.terminator = Terminator::Branch { condition: reg(condition), then, otherwise };
        }
        ["return", ref value @ ..] => {
            block.terminator = Terminator::Return(value.first().map(|it| reg(it)))
        }
        _ => {
            let op = parse_op(words, ty, &mut module.program);
            block.instructions.push(Instruction::unplaced(result, op));
        }
    }
}

fn parse_op(words: &[&str], ty: Option<Type>, program: &mut Program) -> Op {
    use BinaryOp::*;
    match *words {
        ["const", value] => Op::Const(match ty.unwrap() {
            Type::I32 => Constant::I32(value.parse().unwrap()),
            Type::I64 => Constant::I64(value.parse().unwrap()),
            Type::F64 => Constant::F64(value.parse().unwrap()),
            Type::Bool => Constant::Bool(value.parse().unwrap()),
            _ if value == "null" => Constant::Null,
            _ => {
                let text = value.trim_matches('"');
                let known = program.strings.iter().position(|it| it == text);
                Constant::Str(known.map_or_else(|| program.add_string(text), StringId::new))
            }
        }),
        ["poll"] => Op::Poll,
        ["convert", value] => Op::Convert(reg(value)),
        ["truthy", value] => Op::Unary(UnaryOp::Truthy, reg(value)),
        ["neg", value] => Op::Unary(UnaryOp::Neg, reg(value)),
        ["round", value] => Op::Unary(UnaryOp::Round, reg(value)),
        ["select", condition, then, otherwise] => {
            Op::Select { condition: reg(condition), then: reg(then), otherwise: reg(otherwise) }
        }
        ["load", global] => Op::LoadGlobal(GlobalId(number(global))),
        ["store", global, value] => Op::StoreGlobal(GlobalId(number(global)), reg(value)),
        ["call", function, ref rest @ ..] => Op::Call(FunctionId(number(function)), regs(rest)),
        ["call_value", callee, ref rest @ ..] => Op::CallValue(reg(callee), regs(rest)),
        ["call_host", name, ref rest @ ..] => {
            let host = program.hosts.iter().position(|host| host.name == name).unwrap();
            Op::CallHost(HostId::new(host), regs(rest))
        }
        ["new_array", ref rest @ ..] => Op::NewArray(regs(rest)),
        ["new_hash", ref rest @ ..] => Op::NewHash(regs(rest)),
        ["new_closure", function] => Op::NewClosure(FunctionId(number(function)), [].into()),
        ["new_cell", value] => Op::NewCell(CellId(0), reg(value)),
        ["load_cell", cell] => Op::LoadCell(CellId(0), reg(cell)),
        ["store_cell", cell, value] => {
            Op::StoreCell { id: CellId(0), cell: reg(cell), value: reg(value) }
        }
        ["array_length", array] => Op::ArrayLength(reg(array)),
        ["append", array, element] => Op::Append { array: reg(array), element: reg(element) },
        ["get_index", target, index] => Op::GetIndex { target: reg(target), index: reg(index) },
        ["set_index", target, index, value] => {
            Op::SetIndex { target: reg(target), index: reg(index), value: reg(value) }
        }
        [name, left, right] => {
            let mut ops = [Add, Sub, Mul, Div, Rem, Min, Lt, Gt, Eq, Same].into_iter();
            let op = ops.find(|op| format!("{op:?}").eq_ignore_ascii_case(name)).expect(name);
            Op::Binary(op, reg(left), reg(right))
        }
        _ => panic!("unknown operation {words:?}"),
    }
}

fn parse_type(word: &str) -> Type {
    let Some(kinds) = word.strip_prefix("dyn<") else {
        let types = [Type::I32, Type::I64, Type::F64, Type::Bool, Type::DYN];
        return types.into_iter().find(|ty| ty.to_string() == word).expect(word);
    };
    let kind = |name: &str| Kinds::from_name(&name.to_uppercase()).expect(name);
    Type::Dyn(kinds.trim_end_matches('>').split('|').map(kind).collect())
}

fn number(word: &str) -> u32 {
    word[1..].parse().expect(word)
}

fn reg(word: &str) -> Reg {
    Reg(number(word))
}

fn regs(words: &[&str]) -> Box<[Reg]> {
    words.iter().map(|word| reg(word)).collect()
}
