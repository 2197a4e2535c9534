//! What arrays and hashes hold, by the sites that make them.

use gfxc_ir::program::{Constant, FunctionId, HostFunction, Intrinsic, Kinds, Op, Reg, StringId};
use rustc_hash::FxHashMap;

use super::fact::Fact;
use super::sites::{Layout, Site, SiteId, Sites};
use super::solver::{Place, Solver};
use crate::ssa::Body;

/// Constant indices below this are told apart, as those of a tuple should be.
const INDICES_TOLD_APART: i64 = 8;
/// More literals of one layout in one block are a table, and share a site.
const MOST_SITES_ALIKE: usize = 16;
const CONTAINER: Kinds = Kinds::ARRAY.union(Kinds::HASH);

/// Some of a container's values, chosen by their keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Index(i64),
    Field(StringId),
    /// Those stored under keys that aren't known.
    Unknown(KeyKind),
    All(KeyKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KeyKind {
    Str,
    /// A number or a bool.
    Other,
}

/// For each kind that a key may be, its own part if it has one.
fn parts(key: Fact) -> impl Iterator<Item = (KeyKind, Option<Part>)> {
    let own = match key.constant() {
        Some(Constant::Str(name)) => Some(Part::Field(name)),
        Some(Constant::I64(index @ 0..INDICES_TOLD_APART)) => Some(Part::Index(index)),
        _ => None,
    };
    let kinds = [(KeyKind::Str, Kinds::STR), (KeyKind::Other, Kinds::NUMBER | Kinds::BOOL)];
    kinds
        .into_iter()
        .filter(move |each| key.kinds.intersects(each.1))
        .map(move |each| (each.0, own))
}

/// The kind of container that an intrinsic makes from its arguments, if it makes one.
pub fn kind_made_by(intrinsic: Intrinsic) -> Option<Kinds> {
    use Intrinsic::{Append, Delete, Keys, Range, Selection};
    match intrinsic {
        Append | Selection | Range | Keys => Some(Kinds::ARRAY),
        Delete => Some(Kinds::HASH),
        _ => None,
    }
}

/// Gives each allocation in a body its site. All the closures of a function share one.
pub fn add_sites(
    function: FunctionId,
    body: &Body,
    hosts: &[HostFunction],
    sites: &mut Sites,
    closures: &mut FxHashMap<FunctionId, Fact>,
) -> FxHashMap<Reg, Fact> {
    let (constants, mut made) = (body.constants(), FxHashMap::default());
    for block in &body.blocks {
        let mut alike = FxHashMap::<_, Vec<Reg>>::default();
        for instruction in &block.instructions {
            let Some(result) = instruction.result else { continue };
            let kinds = match instruction.op {
                Op::NewArray(_) | Op::Append { .. } => Kinds::ARRAY,
                Op::CallHost(id, _)
                    if let Some(kind) = hosts[id.index()].intrinsic.and_then(kind_made_by) =>
                {
                    kind
                }

                Op::NewHash(_) => Kinds::HASH,
                Op::NewClosure(id, _) => {
                    let site =
                        Site { kinds: Kinds::CLOSURE, function: Some(id), ..Site::default() };
                    made.insert(result, *closures.entry(id).or_insert_with(|| sites.add(site)));
                    continue;
                }
                _ => continue,
            };
            alike
                .entry((kinds, Layout::of_literal(&instruction.op, &constants)))
                .or_default()
                .push(result);
        }
        for ((kinds, layout), results) in alike {
            let share = if results.len() > MOST_SITES_ALIKE { results.len() } else { 1 };
            for sharers in results.chunks(share) {
                let (layout, maker) = (layout.clone(), Some(function));
                let fact = sites.add(Site { kinds, layout, maker, ..Site::default() });
                made.extend(sharers.iter().map(|&result| (result, fact)));
            }
        }
    }
    made
}

impl Solver<'_> {
    /// Notes `container[key] = value`, where the container exists already.
    pub fn mutate(&mut self, container: Fact, key: Fact, value: Fact) {
        for site in self.containers(container) {
            self.sites[site].is_stored_to = true;
        }
        self.store(container, key, value);
    }

    /// Notes that a container holds a value under a key.
    pub fn store(&mut self, container: Fact, key: Fact, value: Fact) {
        for site in self.containers(container) {
            if site == SiteId::UNKNOWN {
                self.escape(value);
            }
            self.sites[site].nests |= value.kinds.intersects(CONTAINER);
            for (kind, own) in parts(key) {
                self.add(Place::Inside(site, own.unwrap_or(Part::Unknown(kind))), value);
                self.add(Place::Inside(site, Part::All(kind)), value);
            }
        }
    }

    /// What `container[key]` gives if the key is there, and whether it may be missing.
    pub fn load(&mut self, container: Fact, key: Fact) -> (Fact, bool) {
        let (mut found, mut may_miss) = (Fact::from(container.kinds & Kinds::STR), false);
        for site in self.containers(container) {
            if site == SiteId::UNKNOWN {
                return (self.join(found, Kinds::ANY.into()), true);
            }
            let layout = self.sites[site].layout.as_ref();
            may_miss |=
                layout.zip(key.constant()).is_none_or(|(it, key)| it.position(key).is_none());
            let has_escaped = !self.get(Place::Escape(site)).kinds.is_empty();
            for holder in std::iter::once(site).chain(has_escaped.then_some(SiteId::UNKNOWN)) {
                for (kind, own) in parts(key) {
                    let others = if own.is_some() { Part::Unknown(kind) } else { Part::All(kind) };
                    for part in own.into_iter().chain([others]) {
                        let stored = self.get(Place::Inside(holder, part));
                        found = self.join(found, stored);
                    }
                }
            }
        }
        (found, may_miss && !key.kinds.is_empty())
    }

    /// What an escaped object holds escapes too, and any unknown call may call an escaped closure.
    pub fn follow_escape(&mut self, site: SiteId) {
        let Some(function) = self.sites[site].function else {
            for kind in [KeyKind::Str, KeyKind::Other] {
                let contents = self.get(Place::Inside(site, Part::All(kind)));
                self.escape(contents);
            }
            return;
        };
        let count = self.module.program.function(function).parameters;
        let mut arguments: Vec<_> =
            (0..count).map(|n| self.get(Place::UnknownCallOperand(n))).collect();
        if arguments.iter().all(|argument| !argument.kinds.is_empty()) {
            arguments[0] = self.sites.only(site);
            let result = self.call(function, arguments.into_iter());
            self.add(Place::UnknownCallResult, result);
        }
    }

    fn containers(&self, value: Fact) -> Vec<SiteId> {
        self.sites.of_kind(value, CONTAINER).map(|(id, _)| id).collect()
    }
}
