//! What arrays and hashes hold, by where they were made.

use gfxc_ir::program::{Function, Kinds, Op, Origin, Program, StringId};
use rustc_hash::FxHashMap;

use super::fact::{Fact, Identity};
use super::summary::{Place, Summary};

/// The class of the containers that the host makes, which may hold anything.
const FOREIGN: u32 = 0;

/// Some of a container's values, chosen by their keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// Those stored under numbers and bools.
    Elements,
    /// Those stored under this constant.
    Field(StringId),
    /// Those stored under strings that aren't known.
    UnknownFields,
    /// Those stored under any string.
    AllFields,
}

/// Deals the program's literals out to the classes, in turn.
pub fn classify_sites(program: &Program) -> FxHashMap<Origin, u32> {
    let instructions = program.functions.iter().flat_map(Function::instructions);
    let literals = instructions.filter(|each| matches!(each.op, Op::NewArray(_) | Op::NewHash(_)));
    literals.map(|literal| literal.origin).zip((FOREIGN + 1..u32::BITS).cycle()).collect()
}

fn classes(container: Fact) -> impl Iterator<Item = u32> {
    (0..u32::BITS).filter(move |class| container.sites >> class & 1 != 0)
}

/// The parts that a key may touch: `for_field` if it is a known string, else `for_any_string`.
fn parts(key: Fact, for_field: Part, for_any_string: &[Part]) -> Vec<Part> {
    let mut parts = match key.certain() {
        Some(Identity::Str(name)) => vec![Part::Field(name), for_field],
        _ if key.kinds.contains(Kinds::STR) => for_any_string.to_vec(),
        _ => Vec::new(),
    };
    parts.extend(key.kinds.intersects(Kinds::NUMBER | Kinds::BOOL).then_some(Part::Elements));
    parts
}

impl Summary<'_> {
    /// Notes `container[key] = value`.
    pub fn store(&mut self, container: Fact, key: Fact, value: Fact) {
        for part in parts(key, Part::AllFields, &[Part::UnknownFields, Part::AllFields]) {
            classes(container)
                .for_each(|class| self.add_escaping(Place::Inside(class, part), value));
        }
    }

    /// What `container[key]` gives.
    pub fn load(&self, container: Fact, key: Fact) -> Fact {
        if container.sites >> FOREIGN & 1 != 0 {
            return Kinds::ANY.into();
        }
        let mut missing = container.kinds & Kinds::STR;
        missing.set(Kinds::NULL, container.sites != 0);
        let parts = parts(key, Part::UnknownFields, &[Part::AllFields]);
        let places = classes(container)
            .flat_map(|class| parts.iter().map(move |&part| Place::Inside(class, part)));
        places.map(|place| self.get(place)).fold(missing.into(), Fact::join)
    }
}
