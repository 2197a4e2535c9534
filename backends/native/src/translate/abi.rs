//! Calling conventions, and the small functions that adapt one to another.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature, Value, types};
use cranelift_codegen::isa::CallConv;
use cranelift_module::Module;
use gfxc_ir::program::{Function, FunctionId, Type};

use super::emitter::{Emitter, Region};
use super::values::{Operand, VALUE_SIZE, parts};
use crate::context::Fields;

const DEPTH_LEFT: ir::Type = types::I32;
const FAILED: ir::Type = types::I8;

fn signature_of(parameters: &[Type], result: Option<Type>) -> Signature {
    let flatten = |first, rest: &[Type]| {
        let rest = rest.iter().flat_map(|&ty| parts(ty)).copied();
        std::iter::once(first).chain(rest).map(AbiParam::new).collect()
    };
    Signature {
        params: flatten(DEPTH_LEFT, parameters),
        returns: flatten(FAILED, result.as_slice()),
        call_conv: CallConv::Tail,
    }
}

pub fn signature(function: &Function) -> Signature {
    signature_of(&function.registers[..function.parameters], function.result)
}

pub fn closure_entry_signature() -> Signature {
    signature_of(&[], Some(Type::DYN))
}

/// The service, the instruction and the number.
pub fn preserve_all_call_signature() -> Signature {
    let params = [types::I64, types::I64, types::I32].map(AbiParam::new).into();
    Signature { params, returns: Vec::new(), call_conv: CallConv::PreserveAll }
}

pub fn preserve_all_call(emitter: &mut Emitter) {
    let parameters = emitter.parameters();
    emitter.call_service(parameters[0], parameters[1], parameters[2]);
    emitter.code.ins().return_(&[]);
}

/// Calls a function with the arguments in the mailbox, and gives its result as a dynamic value.
pub fn closure_entry(emitter: &mut Emitter, id: FunctionId) {
    let function = emitter.links.program.function(id);
    let depth_left = emitter.parameters()[0];
    let mailbox = emitter.address(emitter.links.mailbox.operands_address);
    let types = function.registers[..function.parameters].iter().enumerate();
    let arguments: Vec<_> = types
        .map(|(index, &ty)| emitter.load_value(ty, Region::Operands, mailbox, index * VALUE_SIZE))
        .collect();
    let (failed, result) = emitter.call_function(id, depth_left, &arguments);
    let result = result.map(|value| emitter.split(value, Type::DYN)).unwrap_or_default();
    emitter.code.ins().return_(&[&[failed], result.as_slice()].concat());
}

/// What Rust calls to run the program.
pub fn program_entry(emitter: &mut Emitter) {
    let stack = emitter.code.ins().get_stack_pointer(types::I64);
    let fields = emitter.address_of(&*emitter.links.mailbox.fields);
    emitter.store(stack, Region::Fields, fields, offset_of!(Fields, stack_base));
    let depth_left = emitter.field(DEPTH_LEFT, offset_of!(Fields, depth_left));
    emitter.call_function(emitter.links.program.entry, depth_left, &[]);
    emitter.code.ins().return_(&[]);
}

impl Emitter<'_> {
    /// Takes the call depth, and gives the function's own parameters.
    pub fn start_function(&mut self, function: &Function) -> Vec<Operand> {
        let values = self.parameters();
        self.depth_left = Some(values[0]);
        let mut rest = &values[1..];
        let take = |&ty| {
            let own;
            (own, rest) = rest.split_at(parts(ty).len());
            Operand::from_parts(ty, own)
        };
        function.registers[..function.parameters].iter().map(take).collect()
    }

    /// Returns without failure.
    pub fn succeed(&mut self, result: Option<(Operand, Type)>) {
        let mut values = vec![self.number(FAILED, 0)];
        values.extend(result.into_iter().flat_map(|(value, ty)| self.split(value, ty)));
        self.code.ins().return_(&values);
    }

    /// Gives the failure flag and the result.
    pub fn call_function(
        &mut self,
        id: FunctionId,
        depth_left: Value,
        arguments: &[Operand],
    ) -> (Value, Option<Operand>) {
        let function = self.links.program.function(id);
        let mut values = vec![depth_left];
        for (&argument, &ty) in arguments.iter().zip(&function.registers) {
            values.extend(self.split(argument, ty));
        }
        let callee = self.callee(self.links.functions[id.index()]);
        let call = self.code.ins().call(callee, &values);
        let results = self.code.inst_results(call);
        (results[0], function.result.map(|ty| Operand::from_parts(ty, &results[1..])))
    }

    /// Calls a [`Service`](crate::context::Service).
    pub fn call_service(&mut self, service: Value, instruction: Value, number: Value) {
        let context = self.field(types::I64, offset_of!(Fields, context));
        let stack = self.code.ins().get_stack_pointer(types::I64);
        self.call_rust(service, &[context, instruction, number, stack], None);
    }

    /// Calls an `extern "C"` function.
    pub fn call_rust(
        &mut self,
        function: Value,
        arguments: &[Value],
        result: Option<ir::Type>,
    ) -> &[Value] {
        let mut signature = self.module.make_signature();
        let types = arguments.iter().map(|&argument| self.code.func.dfg.value_type(argument));
        signature.params.extend(types.map(AbiParam::new));
        signature.returns.extend(result.map(AbiParam::new));
        let known =
            self.code.func.dfg.signatures.iter().take(64).find(|(_, known)| **known == signature);
        let signature = known
            .map(|(reference, _)| reference)
            .unwrap_or_else(|| self.code.import_signature(signature));
        let call = self.code.ins().call_indirect(signature, function, arguments);
        self.code.inst_results(call)
    }
}
