//! Variables or functions under names that are computed as the program runs.

use gfxc_ir::program::GlobalId;
use gfxc_ir::runtime::{Charge, Fault, Value};
use rustc_hash::FxHashMap;

use crate::name::Name;

/// Whole numbers below this always have a place in the array.
const ALWAYS_DENSE: usize = 1 << 12;
/// Beyond that, the array is lengthened only while about one in this many places is in use.
const SPARSEST: usize = 8;

#[derive(Clone, Copy, Debug)]
enum Slot {
    Vacant,
    Own(Value),
    /// The program also spells this name as a constant, so compiled code keeps it in a global.
    Global(GlobalId),
}

/// A map from names to values that is an array for small whole numbers, since that is how programs
/// make arrays.
#[derive(Debug)]
pub struct Table {
    dense: Vec<Slot>,
    /// The names that `dense` doesn't reach.
    sparse: FxHashMap<Name, Slot>,
    names: usize,
    /// The bytes that have been charged for `sparse`.
    sparse_bytes: usize,
}

impl Table {
    pub fn new(globals: FxHashMap<Name, GlobalId>) -> Self {
        let sparse: FxHashMap<_, _> =
            globals.into_iter().map(|(name, global)| (name, Slot::Global(global))).collect();
        Self { dense: Vec::new(), names: sparse.len(), sparse, sparse_bytes: 0 }
    }

    #[inline]
    pub fn get(&self, name: Name, globals: &[Value]) -> Option<Value> {
        let dense = name.as_index().and_then(|index| self.dense.get(index));
        match *dense.or_else(|| self.sparse.get(&name))? {
            Slot::Vacant => None,
            Slot::Own(value) => Some(value),
            Slot::Global(global) => Some(globals[global.index()]),
        }
    }

    #[inline]
    pub fn set(
        &mut self,
        name: Name,
        value: Value,
        globals: &mut [Value],
        memory: &mut Charge,
    ) -> Result<(), Fault> {
        let slot = match name.as_index() {
            Some(index) if index < self.dense.len() => &mut self.dense[index],
            Some(index) if index < ALWAYS_DENSE + SPARSEST * self.names => {
                self.lengthen((index + 1).next_power_of_two(), memory)?;
                &mut self.dense[index]
            }
            _ => {
                self.make_room_in_sparse(memory)?;
                self.sparse.entry(name).or_insert(Slot::Vacant)
            }
        };
        match slot {
            Slot::Own(own) => *own = value,
            Slot::Global(global) => globals[global.index()] = value,
            Slot::Vacant => {
                *slot = Slot::Own(value);
                self.names += 1;
            }
        }
        Ok(())
    }

    /// The values that aren't in globals.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.dense.iter().chain(self.sparse.values()).filter_map(|slot| match slot {
            Slot::Own(value) => Some(*value),
            _ => None,
        })
    }

    #[cold]
    fn lengthen(&mut self, length: usize, memory: &mut Charge) -> Result<(), Fault> {
        let more = length - self.dense.len();
        memory.set(memory.bytes() + more * size_of::<Slot>())?;
        self.dense.reserve_exact(more);
        self.dense.resize(length, Slot::Vacant);
        self.sparse.retain(|name, slot| {
            let place = name.as_index().and_then(|index| self.dense.get_mut(index));
            place.map(|place| *place = *slot).is_none()
        });
        Ok(())
    }

    fn make_room_in_sparse(&mut self, memory: &mut Charge) -> Result<(), Fault> {
        if self.sparse.len() == self.sparse.capacity() {
            // A full map doubles, and the old one lives until the new one is filled.
            let bytes = 3 * self.sparse.len() * size_of::<(Name, Slot)>();
            memory.set(memory.bytes() - self.sparse_bytes + bytes)?;
            self.sparse_bytes = bytes;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use gfxc_ir::runtime::Control;

    use super::*;

    /// Stores each number under itself.
    fn filled(numbers: impl IntoIterator<Item = f64>, limit: usize) -> Result<Table, Fault> {
        let (mut table, mut memory) =
            (Table::new(FxHashMap::default()), Control::new(limit).charge());
        for number in numbers {
            table.set(Name::new(number), Value::Float(number), &mut [], &mut memory)?;
        }
        Ok(table)
    }

    #[test]
    fn names_survive_the_move_from_the_map_to_the_array() {
        let numbers = || (0..20_000).rev().map(f64::from).chain([-1.0, 0.5, 1e300]);
        let table = filled(numbers(), usize::MAX).unwrap();
        assert_eq!(table.sparse.len(), 3);
        assert!(numbers().all(|each| table.get(Name::new(each), &[]) == Some(Value::Float(each))));
        assert_eq!(table.get(Name::new(20_000.0), &[]), None);
    }

    #[test]
    fn a_constant_name_stays_in_its_global() {
        let name = Name::new(3.0);
        let mut table = Table::new([(name, GlobalId(1))].into_iter().collect());
        let mut globals = [Value::Float(1.0), Value::Float(2.0)];
        assert_eq!(table.get(name, &globals), Some(Value::Float(2.0)));
        table.set(name, Value::Float(9.0), &mut globals, &mut Control::default().charge()).unwrap();
        assert_eq!(globals, [Value::Float(1.0), Value::Float(9.0)]);
    }

    #[test]
    fn memory_follows_the_number_of_names_and_not_their_size() {
        assert!(filled((0..31).map(|power| f64::from(1 << power)), 200_000).is_ok());
        assert!(filled((0..50_000).map(f64::from), 200_000).is_err());
        assert!(filled((0..50_000).map(|each| f64::from(each) + 0.5), 200_000).is_err());
    }
}
