//! The program's arguments, its input and its exit.

use gfxc_ir::runtime::Stop;

use super::call::{Call, Outcome};

pub(super) fn args(call: &mut Call) -> Outcome {
    let heap = &mut call.machine.heap;
    let words = call.state.arguments.iter().map(|word| heap.new_str(word.clone()));
    let words = words.collect::<Result<Vec<_>, _>>()?;
    Ok(heap.new_array(&words)?)
}

pub(super) fn input(call: &mut Call) -> Outcome {
    if let Some(prompt) = call.string(0).map(str::to_owned) {
        call.machine.host.print(&prompt)?;
    }
    let line = call.machine.host.read_line()?.unwrap_or_default();
    Ok(call.heap().new_str(line)?)
}

pub(super) fn exit(call: &mut Call) -> Outcome {
    Err(Stop::Exit(call.int(0).unwrap_or(0) as i32))
}
