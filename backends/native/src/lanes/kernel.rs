//! A loop's iteration in vector code, and the interface between that code and Rust.

#![allow(unsafe_code)]

use std::sync::atomic::AtomicU32;

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use gfxc_ir::drawing::Image;
use gfxc_ir::program::{Program, Type};
use gfxc_ir::source::Span;

use super::emit::{self, Linkage};
use super::log::Record;
use super::outline::with_one_return;
use super::plan::Plan;
use super::{Lanes, VECTOR_LANES, maths};

/// The stack that a kernel's calls may take. Deeper recursion is left to serial code.
pub const STACK_BYTES: usize = 4 << 20;
/// A return address, a frame pointer, alignment, and results that don't fit in registers.
const FRAME_OVERHEAD: usize = 256;
/// Fuel is counted in the work of one lane. A kernel looks at the machine's signals at each refill.
pub const FUEL: i32 = 1 << 16;
/// About a second's worth, for one group. A lane can loop for ever where the serial loop wouldn't:
/// on a stale pixel, or in an iteration that is never reached.
const REFILLS: i32 = 1 << 15;

/// Why a kernel gave up on a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abort {
    /// A lane trapped, or went too deep.
    Trap = 1,
    /// The fuel ran out, or the machine has a signal.
    Interrupted,
    LogFull,
}

/// What came of a group that wasn't given up.
#[derive(Clone, Copy, Default)]
pub struct GroupOutcome {
    /// How many iterations come before the first that leaves the loop.
    pub lanes: usize,
    pub fuel: u64,
}

/// What generated code reads and writes. Each thread has its own.
#[repr(C)]
pub struct Frame {
    pub surface: ImageView,
    pub backdrop: ImageView,
    /// The kernel's parameters and the program's globals, each as [`to_lane`] gives it.
    pub inputs: *const u64,
    pub globals: *const u64,
    /// The carried parameters, which take the place of the first inputs.
    pub carried: *const Lanes,
    pub signals: *const AtomicU32,
    pub log_next: *mut Record,
    pub log_end: *mut Record,
    pub fuel: i32,
    pub refills: i32,
    pub depth: u32,
    /// A bit for each lane whose iteration didn't leave the loop.
    pub completed: u32,
    pub maths: maths::Arguments,
}

/// An image with at least one pixel, or one that the kernel never reads.
#[repr(C)]
pub struct ImageView {
    pub pixels: *const u32,
    pub width: u32,
    pub height: u32,
}

/// What all the groups of one run of a loop read.
pub struct Environment<'a> {
    /// The surface, which isn't empty.
    pixels: &'a [AtomicU32],
    size: (u32, u32),
    backdrop: Option<&'a Image>,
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

/// A value in the form of [`gfxc_ir::runtime::scalar`], as a lane holds it.
pub fn to_lane(ty: Type, bits: u64) -> u64 {
    match ty {
        Type::F32 => (f64::from_bits(bits) as f32).to_bits().into(),
        Type::Bool => bits.wrapping_neg(),
        _ => bits,
    }
}

/// The inverse of [`to_lane`]. Bits beyond the type's width are ignored.
pub fn from_lane(ty: Type, bits: u64) -> u64 {
    match ty {
        Type::I32 => i64::from(bits as i32).cast_unsigned(),
        Type::F32 => f64::from(f32::from_bits(bits as u32)).to_bits(),
        Type::Bool => bits & 1,
        _ => bits,
    }
}

/// The machine code of a kernel and of the functions that it calls.
pub struct Kernel {
    module: Option<JITModule>,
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

impl Drop for Kernel {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: the code runs only through a borrow of `self.entry`.
            unsafe { module.free_memory() }
        }
    }
}

impl Kernel {
    /// `None` if this processor lacks the vector instructions, or the system refuses the memory.
    pub fn compile(plan: &Plan, program: &Program) -> Option<Self> {
        let isa = isa().filter(|isa| isa.has_round())?;
        let counts = [plan.kernel.carried, plan.kernel.inputs.len(), program.globals.len()];
        let mut kernel = Self {
            module: Some(JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()))),
            entry: Entry { address: 0, depth: 0, counts, reads_backdrop: plan.reads_backdrop },
            loads: Vec::new(),
        };
        let module = kernel.module.as_mut()?;
        let mut linkage = Linkage {
            program,
            vectors: plan.lanes / VECTOR_LANES,
            callees: Default::default(),
            loads: &mut kernel.loads,
        };
        for &id in &plan.callees {
            let signature = emit::signature(program.function(id), linkage.vectors);
            linkage.callees.insert(id, module.declare_anonymous_function(&signature).ok()?);
        }
        let root = module.declare_anonymous_function(&emit::entry_signature(module)).ok()?;

        let (mut context, mut builder) = (module.make_context(), FunctionBuilderContext::new());
        let callees: Vec<_> = (linkage.callees.iter())
            .map(|(&id, &compiled)| (compiled, with_one_return(program.function(id).clone())))
            .collect();
        let functions = callees.iter().map(|(id, function)| (*id, function, None));
        let mut largest_frame = 0;
        for (id, function, carried) in
            functions.chain([(root, &plan.kernel.function, Some(plan.kernel.carried))])
        {
            context.clear();
            context.func.signature = module.declarations().get_function_decl(id).signature.clone();
            let arguments = context.func.signature.params.len() * size_of::<u128>();
            emit::function(
                function,
                carried,
                &mut context.func,
                &mut builder,
                module,
                &mut linkage,
            )?;
            let defined = module.define_function(id, &mut context);
            debug_assert!(defined.is_ok(), "{defined:?}");
            defined.ok()?;
            let frame = context.compiled_code()?.buffer.frame_layout()?.frame_to_fp_offset as usize;
            largest_frame = largest_frame.max(frame + arguments + FRAME_OVERHEAD);
        }
        module.finalize_definitions().ok()?;
        kernel.entry.address = module.get_finalized_function(root).expose_provenance();
        kernel.entry.depth = (STACK_BYTES / largest_frame).checked_sub(1)? as u32;
        Some(kernel)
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

/// Cranelift's optimiser is off. The IR is optimised already, and it would undo the interleaving
/// and sink work into inner loops.
fn isa() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "none"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_multi_ret_implicit_sret", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).ok()?;
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}
