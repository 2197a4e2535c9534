//! A loop's iteration in vector code: compiling it, and calling it.

#![allow(unsafe_code)]

use std::sync::atomic::AtomicU32;

use cranelift_codegen::Context;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::Module;
use gfxc_ir::drawing::Image;
use gfxc_ir::program::Program;
use gfxc_ir::source::Span;

use super::emit::{self, Linkage};
use super::frame::{Abort, FUEL, Frame, ImageView};
use super::log::Record;
use super::outline::with_one_return;
use super::plan::Plan;
use super::{Lanes, VECTOR_LANES};
use crate::Refusal;
use crate::linker::{Effort, Linker};

/// The stack that a kernel's calls may take. Deeper recursion is left to serial code.
pub const STACK_BYTES: usize = 4 << 20;
/// A return address, a frame pointer, alignment, and results that don't fit in registers.
const FRAME_OVERHEAD: usize = 256;
/// About a second's worth of fuel, for one group. A lane can loop for ever where the serial loop wouldn't:
/// on a stale pixel, or in an iteration that is never reached.
const REFILLS: i32 = 1 << 15;

/// What came of a group that wasn't given up.
#[derive(Clone, Copy, Default)]
pub struct GroupOutcome {
    /// How many iterations come before the first that leaves the loop.
    pub lanes: usize,
    pub fuel: u64,
}

/// What all the groups of one run of a loop read.
pub struct Environment<'a> {
    /// The surface, which isn't empty.
    pixels: &'a [AtomicU32],
    size: (u32, u32),
    backdrop: Option<&'a Image>,
    /// As in [`Frame`].
    pub inputs: Vec<u64>,
    pub globals: Vec<u64>,
    pub signals: &'a AtomicU32,
    /// How many more calls may be under way.
    pub depth: u32,
}

impl<'a> Environment<'a> {
    /// `None` if the surface is empty: an inactive lane reads the first pixel.
    pub fn new(
        surface: &'a mut Image,
        backdrop: Option<&'a Image>,
        signals: &'a AtomicU32,
    ) -> Option<Self> {
        let is_usable = |image: &Image| {
            !image.pixels.is_empty()
                && image.pixels.len() == image.width as usize * image.height as usize
        };
        let (size, backdrop) = (
            is_usable(surface).then_some((surface.width, surface.height))?,
            backdrop.filter(|image| is_usable(image)),
        );
        // SAFETY: `AtomicU32` has the size of `u32` and, on every target of Cranelift, its
        // alignment. The borrow is exclusive.
        let pixels =
            unsafe { &*(std::ptr::from_mut(surface.pixels.as_mut_slice()) as *const [AtomicU32]) };
        Some(Self {
            pixels,
            size,
            backdrop,
            inputs: Vec::new(),
            globals: Vec::new(),
            signals,
            depth: 0,
        })
    }

    pub fn pixels(&self) -> &'a [AtomicU32] {
        self.pixels
    }

    pub fn has_backdrop(&self) -> bool {
        self.backdrop.is_some()
    }
}

/// The machine code of a kernel and of the functions that it calls.
pub struct Kernel {
    _linker: Linker,
    entry: Entry,
    /// The span of each pixel load, by its number in the log.
    pub loads: Vec<Span>,
}

/// The way into a [`Kernel`].
pub struct Entry {
    address: usize,
    /// How many calls fit in [`STACK_BYTES`].
    depth: u32,
    /// How many carried values, inputs and globals the code reads.
    counts: [usize; 3],
    reads_backdrop: bool,
}

impl Kernel {
    pub fn compile(plan: &Plan, program: &Program) -> Result<Self, Refusal> {
        let (mut linker, mut loads) = (Linker::new()?, Vec::new());
        if !linker.module().isa().has_round() {
            return Err(Refusal::Unsupported);
        }
        let vectors = plan.lanes / VECTOR_LANES;
        let mut linkage = Linkage { program, vectors, callees: [].into(), loads: &mut loads };
        let mut callees = Vec::new();
        for &id in &plan.callees {
            let declared = linker.declare(&emit::signature(program.function(id), vectors))?;
            linkage.callees.insert(id, declared);
            callees.push((declared, with_one_return(program.function(id).clone())));
        }
        let signature = emit::entry_signature(linker.module());
        let root = linker.declare(&signature)?;

        let (mut context, mut builder) = (Context::new(), FunctionBuilderContext::new());
        let functions = callees.iter().map(|(id, function)| (*id, function, None));
        let mut largest_frame = 0;
        for (id, function, carried) in
            functions.chain([(root, &plan.kernel.function, Some(plan.kernel.carried))])
        {
            linker.start(id, &mut context);
            let arguments = context.func.signature.params.len() * size_of::<u128>();
            let (output, module) = (&mut context.func, linker.module());
            emit::function(function, carried, output, &mut builder, module, &mut linkage)
                .ok_or(Refusal::TooLarge)?;
            // The IR is optimised already. Cranelift's optimiser would undo the interleaving, and
            // sink work into inner loops.
            let frame = linker.define(id, &mut context, Effort::Registers)?;
            largest_frame = largest_frame.max(frame + arguments + FRAME_OVERHEAD);
        }
        linker.link()?;
        let entry = Entry {
            address: linker.address(root),
            depth: (STACK_BYTES / largest_frame).checked_sub(1).ok_or(Refusal::TooLarge)? as u32,
            counts: [plan.kernel.carried, plan.kernel.inputs.len(), program.globals.len()],
            reads_backdrop: plan.reads_backdrop,
        };
        Ok(Self { _linker: linker, entry, loads })
    }

    pub fn entry(&self) -> &Entry {
        &self.entry
    }
}

impl Entry {
    /// Runs a group of iterations, on a stack with [`STACK_BYTES`] to spare, and appends their
    /// accesses to `log` within its capacity.
    #[inline]
    pub fn run(
        &self,
        environment: &Environment,
        carried: &[Lanes],
        log: &mut Vec<Record>,
    ) -> Result<GroupOutcome, Abort> {
        let Environment {
            pixels,
            size: (width, height),
            backdrop,
            inputs,
            globals,
            signals,
            depth,
        } = environment;
        assert!(
            [carried.len(), inputs.len(), globals.len()] == self.counts
                && (backdrop.is_some() || !self.reads_backdrop),
            "the environment is another kernel's"
        );
        let free = log.spare_capacity_mut().as_mut_ptr_range();
        let mut frame = Frame {
            surface: ImageView { pixels: pixels.as_ptr().cast(), width: *width, height: *height },
            backdrop: backdrop.map_or(
                ImageView { pixels: std::ptr::null(), width: 0, height: 0 },
                |image| ImageView {
                    pixels: image.pixels.as_ptr(),
                    width: image.width,
                    height: image.height,
                },
            ),
            inputs: inputs.as_ptr(),
            globals: globals.as_ptr(),
            carried: carried.as_ptr(),
            signals: *signals,
            log_next: free.start.cast(),
            log_end: free.end.cast(),
            fuel: FUEL,
            refills: REFILLS,
            depth: self.depth.min(*depth),
            completed: 0,
            maths: Default::default(),
        };
        // SAFETY: `address` is a finalised function with this signature, in the module that `self`
        // is borrowed from. It reads no more of each list than `counts` says, checks every pixel's
        // position against the size of an image that isn't empty, and writes only to `frame` and
        // between `log_next` and `log_end`.
        let status = unsafe {
            let code = std::ptr::with_exposed_provenance::<u8>(self.address);
            std::mem::transmute::<*const u8, extern "C" fn(&mut Frame) -> u32>(code)(&mut frame)
        };
        if let Some(abort) = [Abort::Trap, Abort::Interrupted, Abort::LogFull]
            .into_iter()
            .find(|&each| each as u32 == status)
        {
            return Err(abort);
        }
        // SAFETY: the code has written each record up to `log_next`, which is within the capacity.
        unsafe { log.set_len(frame.log_next.offset_from_unsigned(log.as_ptr())) };
        let fuel = i64::from(REFILLS - frame.refills + 1) * i64::from(FUEL) - i64::from(frame.fuel);
        Ok(GroupOutcome {
            lanes: frame.completed.trailing_ones() as usize,
            fuel: fuel.cast_unsigned(),
        })
    }
}
