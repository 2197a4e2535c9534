//! What a kernel's code and Rust pass to each other.

use std::sync::atomic::AtomicU32;

use gfxc_ir::program::Type;

use super::log::Record;
use super::{Lanes, maths};

/// Fuel is counted in the work of one lane. A kernel looks at the machine's signals at each refill.
pub const FUEL: i32 = 1 << 16;

/// Why a kernel gave up on a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abort {
    /// A lane trapped, or went too deep.
    Trap = 1,
    /// The fuel ran out, or the machine has a signal.
    Interrupted,
    LogFull,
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
