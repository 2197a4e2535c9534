//! Allocation sites, each of which stands for all the objects that are made there.

use gfxc_ir::program::{Constant, FunctionId, Kinds, Op, StringId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{FOLLOWED, Fact};

/// A value that may come from more sites than this is no longer followed.
const LARGEST_SET: usize = 64;

/// The keys that a literal gives an object, in order. They keep their positions for good.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Tuple(usize),
    Record(Vec<StringId>),
}

impl Layout {
    /// Of an array literal, or of a hash literal whose keys are different string constants.
    pub fn of_literal(op: &Op, constants: &[Option<Constant>]) -> Option<Self> {
        let Op::NewHash(entries) = op else {
            return if let Op::NewArray(all) = op { Some(Self::Tuple(all.len())) } else { None };
        };
        let mut seen = FxHashSet::default();
        let names = entries.iter().step_by(2).map(|key| match constants[key.index()]? {
            Constant::Str(name) => seen.insert(name).then_some(name),
            _ => None,
        });
        names.collect::<Option<_>>().map(Self::Record)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Tuple(length) => *length,
            Self::Record(names) => names.len(),
        }
    }

    pub fn key(&self, position: usize) -> Constant {
        match self {
            Self::Tuple(_) => Constant::I64(position as i64),
            Self::Record(names) => Constant::Str(names[position]),
        }
    }

    pub fn position(&self, key: Constant) -> Option<usize> {
        match (self, key) {
            (Self::Tuple(length), Constant::I64(index)) => {
                usize::try_from(index).ok().filter(|index| index < length)
            }
            (Self::Record(names), Constant::Str(name)) => names.iter().position(|&it| it == name),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SiteId(pub u32);

impl SiteId {
    /// Stands for what the host makes, and for the objects of every site that has escaped.
    pub const UNKNOWN: Self = Self(0);
}

#[derive(Default)]
pub struct Site {
    pub kinds: Kinds,
    pub layout: Option<Layout>,
    /// For arrays and hashes, the function that makes them.
    pub maker: Option<FunctionId>,
    /// For closures.
    pub function: Option<FunctionId>,
    /// Whether its objects go where they aren't followed.
    pub has_escaped: bool,
    pub is_stored_to: bool,
    /// Whether its objects may hold arrays or hashes.
    pub nests: bool,
}

/// An interned set of sites.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SiteSet(u32);

impl SiteSet {
    pub const EMPTY: Self = Self(0);
    /// Just [`SiteId::UNKNOWN`]. No other set has that site.
    pub const UNKNOWN: Self = Self(1);
}

pub struct Sites {
    sites: Vec<Site>,
    sets: Vec<Vec<SiteId>>,
    interned: FxHashMap<Vec<SiteId>, SiteSet>,
    unions: FxHashMap<(SiteSet, SiteSet), SiteSet>,
}

impl Sites {
    pub fn new() -> Self {
        Self {
            sites: vec![Site { kinds: FOLLOWED, nests: true, ..Site::default() }],
            sets: vec![Vec::new(), vec![SiteId::UNKNOWN]],
            interned: FxHashMap::default(),
            unions: FxHashMap::default(),
        }
    }

    /// Adds a site, and gives the fact of its objects.
    pub fn add(&mut self, site: Site) -> Fact {
        self.sites.push(site);
        self.only(SiteId(self.sites.len() as u32 - 1))
    }

    /// The fact of one site's objects.
    pub fn only(&mut self, id: SiteId) -> Fact {
        Fact { kinds: self[id].kinds, literal: None, sites: self.intern(vec![id]) }
    }

    pub fn members(&self, set: SiteSet) -> &[SiteId] {
        &self.sets[set.0 as usize]
    }

    /// The sites from which the value may come if it is of this kind.
    pub fn of_kind(&self, value: Fact, kind: Kinds) -> impl Iterator<Item = (SiteId, &Site)> {
        let sites = self.members(value.sites).iter().map(|&id| (id, &self[id]));
        sites.filter(move |(_, site)| site.kinds.intersects(value.kinds & kind))
    }

    /// If that is [`SiteSet::UNKNOWN`], the caller must let the sites of both escape.
    pub fn union(&mut self, a: SiteSet, b: SiteSet) -> SiteSet {
        match (a, b) {
            (SiteSet::EMPTY, other) | (other, SiteSet::EMPTY) => return other,
            (SiteSet::UNKNOWN, _) | (_, SiteSet::UNKNOWN) => return SiteSet::UNKNOWN,
            _ if a == b => return a,
            _ => {}
        }
        self.unions.get(&(a, b)).copied().unwrap_or_else(|| {
            let mut members = [self.members(a), self.members(b)].concat();
            members.sort_unstable();
            members.dedup();
            let union =
                if members.len() > LARGEST_SET { SiteSet::UNKNOWN } else { self.intern(members) };
            self.unions.insert((a, b), union);
            union
        })
    }

    pub fn may_change(&self, site: &Site) -> bool {
        site.is_stored_to || site.has_escaped && self[SiteId::UNKNOWN].is_stored_to
    }

    fn intern(&mut self, members: Vec<SiteId>) -> SiteSet {
        *self.interned.entry(members).or_insert_with_key(|members| {
            self.sets.push(members.clone());
            SiteSet(self.sets.len() as u32 - 1)
        })
    }
}

impl std::ops::Index<SiteId> for Sites {
    type Output = Site;

    fn index(&self, id: SiteId) -> &Site {
        &self.sites[id.0 as usize]
    }
}

impl std::ops::IndexMut<SiteId> for Sites {
    fn index_mut(&mut self, id: SiteId) -> &mut Site {
        &mut self.sites[id.0 as usize]
    }
}
