//! The pixel accesses of kernels, which take effect only when they are committed.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::MOST_LANES;

/// One access by every lane of a group. Generated code writes these.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct Record {
    /// For each lane, a position among the surface's pixels and the pixel. A lane that is inactive
    /// or outside the surface has a position beyond any surface.
    pub lanes: [[u32; 2]; MOST_LANES],
    /// [`STORE`], or else the number of the load in its kernel.
    pub site: u32,
}

pub const STORE: u32 = u32::MAX;

/// An iteration read a pixel that it or an earlier one had changed by then.
#[derive(Debug, PartialEq, Eq)]
pub struct Conflict {
    pub lane: usize,
    pub site: u32,
}

/// Does the accesses of a group's first `lanes` iterations, in the order that a serial loop would.
/// An iteration with a conflict leaves no trace, and nor do those after it.
///
/// Other threads read `pixels` meanwhile. What they see is checked here in its turn.
pub fn commit(records: &mut [Record], lanes: usize, pixels: &[AtomicU32]) -> Result<(), Conflict> {
    if records.iter().any(|record| record.site != STORE) {
        return (0..lanes).try_for_each(|lane| commit_checked(records, lane, pixels));
    }
    // Storing here is cheaper than a branch that depends on the picture.
    let nowhere = AtomicU32::new(0);
    let nowhere = std::hint::black_box(&nowhere);
    for lane in 0..lanes.min(MOST_LANES) {
        for record in &*records {
            let [position, value] = record.lanes[lane];
            pixels.get(position as usize).unwrap_or(nowhere).store(value, Relaxed);
        }
    }
    Ok(())
}

fn commit_checked(
    records: &mut [Record],
    lane: usize,
    pixels: &[AtomicU32],
) -> Result<(), Conflict> {
    // A store leaves the old pixel in the record, so doing it again undoes it.
    let exchange = |record: &mut Record| {
        let [position, value] = &mut record.lanes[lane];
        if let Some(pixel) = pixels.get(*position as usize) {
            pixel.store(std::mem::replace(value, pixel.load(Relaxed)), Relaxed);
        }
    };
    for at in 0..records.len() {
        let (site, [position, value]) = (records[at].site, records[at].lanes[lane]);
        if site == STORE {
            exchange(&mut records[at]);
        } else if pixels.get(position as usize).is_some_and(|pixel| pixel.load(Relaxed) != value) {
            records[..at].iter_mut().rev().filter(|record| record.site == STORE).for_each(exchange);
            return Err(Conflict { lane, site });
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(site: u32, first_lanes: &[[u32; 2]]) -> Record {
        let mut lanes = [[u32::MAX, 0]; MOST_LANES];
        lanes[..first_lanes.len()].copy_from_slice(first_lanes);
        Record { lanes, site }
    }

    fn committed(records: &mut [Record], lanes: usize) -> ([u32; 3], Result<(), Conflict>) {
        let pixels = [0; 3].map(AtomicU32::new);
        let outcome = commit(records, lanes, &pixels);
        (pixels.map(AtomicU32::into_inner), outcome)
    }

    #[test]
    fn a_later_iteration_overwrites_an_earlier_one() {
        let mut records = [record(STORE, &[[1, 5], [0, 6], [2, 7]]), record(STORE, &[[0, 8]])];
        assert_eq!(committed(&mut records, 2), ([6, 5, 0], Ok(())));
    }

    #[test]
    fn an_iteration_that_read_a_stale_pixel_is_undone() {
        let mut records = [
            record(STORE, &[[0, 5], [1, 6]]),
            record(STORE, &[[2, 4], [1, 7]]),
            record(9, &[[1, 0], [0, 0]]),
        ];
        assert_eq!(
            committed(&mut records, MOST_LANES),
            ([5, 0, 4], Err(Conflict { lane: 1, site: 9 }))
        );
    }
}
