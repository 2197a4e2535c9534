//! Reading and writing objects. Elements, ASCII characters and the keys that a hash has are reached
//! inline.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use gfxc_ir::program::{Constant, Kinds, Type};
use gfxc_ir::runtime::Handle;
use gfxc_ir::runtime::layout::{self, BODY, LENGTH, READABLE};

use super::Site;
use super::emitter::{Emitter, Region};
use super::heap::{Position, Slot};
use super::values::{Join, Operand};
use crate::context;

/// The ways out of an inline path.
#[derive(Clone, Copy)]
struct Exits {
    done: Join,
    slow: Block,
}

impl Emitter<'_> {
    pub(super) fn array_length(&mut self, sequence: Operand) -> Operand {
        let cell = self.cell(sequence);
        Operand::typed(Type::I64, self.get(cell, LENGTH))
    }

    pub(super) fn storage(&mut self, site: Site) -> Operand {
        let cell = self.cell(site.operands[0]);
        let [length, readable] = [LENGTH, READABLE].map(|field| self.get(cell, field));
        let is_superseded = self.code.ins().icmp(IntCC::NotEqual, readable, length);
        self.rarely(is_superseded, |emitter| _ = emitter.hand_over(context::perform, site));
        Operand::typed(Type::I64, self.get(cell, BODY))
    }

    pub(super) fn capture_slot(&mut self, holder: Operand, index: u32) -> Slot {
        Slot::inside(self.cell(holder), layout::capture(index as usize), 0)
    }

    pub(super) fn field_slot(&mut self, record: Operand, position: u32) -> Slot {
        let cell = self.cell(record);
        Slot::new(self.get(cell, BODY), Position::Fixed(position as usize))
    }

    /// `GetIndex` or `SetIndex`.
    pub(super) fn index(&mut self, site: Site) -> Operand {
        type Path<'a> = fn(&mut Emitter<'a>, Value, Site, Exits);
        let (target, index) = (site.operands[0], site.operands[1]);
        // Where nothing is known, an int is taken to index an array.
        let is_unknown = target.ty.kinds().contains(Kinds::ANY);
        let keys = if is_unknown { Kinds::STR } else { Kinds::STR | Kinds::INT };
        let reads_text = site.result.is_some() && !is_unknown;
        let paths: [(Kinds, bool, Path); 3] = [
            (Kinds::ARRAY, index.may_be(Kinds::NUMBER), Self::index_array),
            (Kinds::STR, index.may_be(Kinds::INT) && reads_text, Self::index_string),
            (Kinds::HASH, index.may_be(keys), Self::index_hash),
        ];
        let paths: Vec<_> =
            paths.into_iter().filter(|path| path.1 && target.may_be(path.0)).collect();
        if paths.is_empty() || !site.repeats {
            return self.hand_over(context::perform, site);
        }
        let done = self.join(site.result.unwrap_or(Type::Dyn(Kinds::NULL)));
        let exits = Exits { done, slow: self.cold_block() };
        for (position, &(kind, _, path)) in paths.iter().enumerate() {
            let next = (position + 1 < paths.len()).then(|| self.code.create_block());
            let object = self.require_kind(target, kind, next.unwrap_or(exits.slow));
            let cell = self.cell(object);
            path(self, cell, site, exits);
            next.inspect(|&next| self.enter(next));
        }
        self.finish_slowly(exits.slow, true, done, site)
    }

    fn index_array(&mut self, array: Value, site: Site, exits: Exits) {
        let index = self.require_whole(site.operands[1], exits.slow);
        let readable = self.get(array, READABLE);
        self.require_below(index, readable, exits.slow);
        if site.result.is_none() {
            let writable_from = self.get(array, layout::WRITABLE_FROM);
            let is_shared = self.code.ins().icmp(IntCC::UnsignedLessThan, index, writable_from);
            self.reject(is_shared, exits.slow);
        }
        self.access_body(array, index, site, exits.done);
    }

    /// Goes on for an int, or if it can't be one, for a float with a whole value. Gives it as an int.
    fn require_whole(&mut self, index: Operand, otherwise: Block) -> Value {
        if index.may_be(Kinds::INT) {
            return self.require_kind(index, Kinds::INT, otherwise).bits;
        }
        let float = self.require_kind(index, Kinds::FLOAT, otherwise);
        let int = self.convert(float, Type::I64);
        let whole = self.convert(int, Type::F64);
        let is_whole = self.code.ins().fcmp(FloatCC::Equal, whole.bits, float.bits);
        self.require(is_whole, otherwise);
        int.bits
    }

    fn index_string(&mut self, string: Value, site: Site, exits: Exits) {
        let index = self.require_kind(site.operands[1], Kinds::INT, exits.slow).bits;
        let [text, length, bytes] = [BODY, LENGTH, layout::BYTES].map(|it| self.get(string, it));
        let is_ascii = self.code.ins().icmp(IntCC::Equal, length, bytes);
        self.require(is_ascii, exits.slow);
        self.require_below(index, length, exits.slow);
        let text = self.word_address(text);
        let (address, flags) = (self.element(text, index, 1), self.flags(Region::Contents));
        let code = self.code.ins().uload8(types::I64, flags, address, 0);
        let first = self.number(types::I64, layout::FIRST_CHARACTER as i64);
        let cell = self.element(first, code, layout::CHARACTER_WORDS);
        let character = self.handle(Kinds::STR, cell);
        self.arrive(exits.done, character);
    }

    /// Searches the table of the hash's shape.
    fn index_hash(&mut self, hash: Value, site: Site, exits: Exits) {
        let key = self.require_plain_key(site.operands[1], exits.slow);
        let shape = self.get(hash, layout::SHAPE);
        let [table, size] = [layout::TABLE, layout::TABLE_SIZE].map(|field| self.get(shape, field));
        match site.result {
            Some(_) => self.require(size, exits.slow),
            None => {
                let is_remnant = self.get(shape, layout::IS_REMNANT);
                self.reject(is_remnant, exits.slow);
            }
        }
        let (tag, payload) = (self.tag(key), self.payload(key));
        let (start, mask) = (self.digest(key, payload), self.code.ins().iadd_imm_s(size, -1));
        let [probe, other, free] = [(); 3].map(|()| self.code.create_block());
        let step = self.code.append_block_param(probe, types::I64);
        self.jump(probe, &[start]);

        self.code.switch_to_block(probe);
        let place = self.code.ins().band(step, mask);
        let entry = self.element(table, place, layout::ENTRY_WORDS);
        let (found_tag, address) = (self.get(entry, layout::KEY_TAG), self.word_address(entry));
        let found_payload = self.load(types::I64, Region::Headers, address, 0);
        for (found, wanted) in [(found_payload, payload), (found_tag, tag)] {
            let differs = self.code.ins().icmp(IntCC::NotEqual, found, wanted);
            self.reject(differs, other);
        }
        let position = self.get(entry, layout::POSITION);
        self.access_body(hash, position, site, exits.done);

        self.enter(other);
        self.require(found_tag, free);
        let next = self.code.ins().iadd_imm_u(step, 1);
        self.jump(probe, &[next]);
        self.code.seal_block(probe);

        self.enter(free);
        if site.result.is_some_and(|ty| ty.kinds().contains(Kinds::NULL)) {
            let null = self.constant(Constant::Null);
            self.arrive(exits.done, null);
        } else {
            self.jump(exits.slow, &[]);
        }
    }

    /// Goes on only for an int or an interned string, which equals only the same payload.
    fn require_plain_key(&mut self, key: Operand, otherwise: Block) -> Operand {
        if self.interned_constant(key).is_some() || key.ty == Type::I64 {
            return key;
        }
        let (is_int, is_string) = (self.has_kind(key, Kinds::INT), self.has_kind(key, Kinds::STR));
        let long = self.code.ins().band_imm_u(key.bits, Handle::LONG as i64);
        let is_short = self.code.ins().icmp_imm_u(IntCC::Equal, long, 0);
        let is_interned = self.code.ins().band(is_string, is_short);
        let is_plain = self.code.ins().bor(is_int, is_interned);
        self.require(is_plain, otherwise);
        key
    }

    /// The handle of a constant that is an interned string.
    pub(super) fn interned_constant(&self, value: Operand) -> Option<Handle> {
        (self.links.constants)(value.constant?).handle().filter(|string| string.is_interned())
    }

    fn digest(&mut self, key: Operand, payload: Value) -> Value {
        if let Some(string) = self.interned_constant(key) {
            return self.number(types::I64, layout::digest(string.to_bits()) as i64);
        }
        let multiplier = self.number(types::I64, layout::MULTIPLIER as i64);
        let high = self.code.ins().umulhi(payload, multiplier);
        let low = self.code.ins().imul(payload, multiplier);
        self.code.ins().bxor(high, low)
    }

    /// Loads or stores the value at a position in an object's body, and ends the path.
    fn access_body(&mut self, object: Value, position: Value, site: Site, done: Join) {
        let slot = Slot::new(self.get(object, BODY), Position::Computed(position));
        let result = match site.result {
            Some(ty) => self.load_slot(ty, slot),
            None => {
                self.store_slot(site.operands[2], slot);
                self.constant(Constant::Null)
            }
        };
        self.arrive(done, result);
    }
}
