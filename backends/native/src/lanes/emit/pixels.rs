//! Pixel accesses. Loads read the images directly, and what concerns the surface goes to the log.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I32X4, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use gfxc_ir::program::{Instruction, Op};

use super::Emitter;
use super::vectors::{Vectors, shuffle};
use crate::lanes::frame::{Abort, Frame, ImageView};
use crate::lanes::log::{Record, STORE};

const SURFACE: usize = offset_of!(Frame, surface);
const BACKDROP: usize = offset_of!(Frame, backdrop);

/// Where each lane's pixel is in an image.
struct Places {
    positions: Vectors,
    /// The lanes that are active and inside the image. The others' positions mean nothing.
    inside: Vectors,
}

impl Emitter<'_, '_> {
    /// None of these traps, since a kernel runs only if its images exist.
    pub(super) fn pixel_operation(
        &mut self,
        instruction: &Instruction,
        operands: &[Vectors],
        mask: &Vectors,
    ) -> Option<Vectors> {
        let image = match instruction.op {
            Op::SurfaceWidth(_) => return Some(Vectors::one(self.sides(SURFACE)[0])),
            Op::SurfaceHeight(_) => return Some(Vectors::one(self.sides(SURFACE)[1])),
            Op::LoadBackdrop { .. } => BACKDROP,
            _ => SURFACE,
        };
        let places = self.places(image, &operands[0], &operands[1], mask);
        if let Some(pixels) = operands.get(2) {
            self.log(&places, pixels, STORE);
            return None;
        }
        let pixels = self.gather(image, &places);
        if image == SURFACE {
            self.log(&places, &pixels, self.linkage.loads.len() as u32);
            self.linkage.loads.push(instruction.origin.span);
        }
        Some(pixels)
    }

    fn sides(&mut self, image: usize) -> [Value; 2] {
        [offset_of!(ImageView, width), offset_of!(ImageView, height)].map(|side| {
            let length = self.fixed_field(I32, image + side);
            self.code.ins().splat(I32X4, length)
        })
    }

    fn places(&mut self, image: usize, x: &Vectors, y: &Vectors, mask: &Vectors) -> Places {
        let [width, height] = self.sides(image);
        let mut inside = mask.clone();
        for (coordinate, length) in [(x, width), (y, height)] {
            let is_beyond = self.map(coordinate, |code, at| {
                code.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, at, length)
            });
            inside = self.zip(&inside, &is_beyond, |code, inside, is_beyond| {
                code.ins().band_not(inside, is_beyond)
            });
        }
        let rows = self.map(y, |code, y| code.ins().imul(y, width));
        Places { positions: self.zip(&rows, x, |code, row, x| code.ins().iadd(row, x)), inside }
    }

    /// A lane that isn't inside reads the first pixel, and gives 0.
    fn gather(&mut self, image: usize, places: &Places) -> Vectors {
        let (base, none) =
            (self.fixed_field(I64, image + offset_of!(ImageView, pixels)), self.no_lanes);
        self.zip(&places.positions, &places.inside, |code, positions, inside| {
            let positions = code.ins().band(positions, inside);
            let pixels = (0..4).fold(none, |pixels, lane: u8| {
                let position = code.ins().extractlane(positions, lane);
                let position = code.ins().uextend(I64, position);
                let offset = code.ins().ishl_imm_u(position, 2);
                let address = code.ins().iadd(base, offset);
                let pixel = code.ins().load(I32, MemFlagsData::trusted(), address, 0);
                code.ins().insertlane(pixels, pixel, lane)
            });
            code.ins().band(pixels, inside)
        })
    }

    fn log(&mut self, places: &Places, pixels: &Vectors, site: u32) {
        let record = self.field(I64, offset_of!(Frame, log_next));
        let end = self.fixed_field(I64, offset_of!(Frame, log_end));
        let is_full = self.code.ins().icmp(IntCC::Equal, record, end);
        self.abort_if(is_full, Abort::LogFull);
        let positions = self.zip(&places.positions, &places.inside, |code, position, inside| {
            code.ins().bor_not(position, inside)
        });
        let interleave = |at| {
            let pair = [positions.get(at), pixels.get(at)];
            [[0, 4, 1, 5], [2, 6, 3, 7]].map(|lanes| shuffle(&mut self.code, I32X4, pair, lanes))
        };
        let pairs: Vec<_> = (0..self.vectors).flat_map(interleave).collect();
        self.store_vectors(pairs.into_iter(), record, offset_of!(Record, lanes));
        let site = self.code.ins().iconst(I32, i64::from(site));
        self.code.ins().store(
            MemFlagsData::trusted(),
            site,
            record,
            offset_of!(Record, site) as i32,
        );
        let next = self.code.ins().iadd_imm_s(record, size_of::<Record>() as i64);
        self.set_field(next, offset_of!(Frame, log_next));
    }
}
