//! Several seeds, as the user lists them.

use std::collections::HashSet;

/// Far more runs than anyone waits for. It catches a slip such as `1..10000000000`.
const MOST_SEEDS: u64 = 1_000_000;
const FORMS: &str = "expected a whole number from 0 to 2^64 - 1, a range such as 1..20 (both ends \
                     count), or a list such as 3,7,10..12";

/// The seeds that a text such as `7`, `1..20` or `3,7,10..12` lists: in order, and each once.
pub fn parse_seeds(text: &str) -> Result<Vec<u64>, String> {
    let number = |text: &str| text.trim().parse::<u64>().map_err(|_| FORMS);
    let mut seeds = Vec::new();
    for item in text.split(',') {
        let (first, last) = item.split_once("..").unwrap_or((item, item));
        let (first, last) = (number(first)?, number(last)?);
        if first > last {
            return Err(format!("the range runs backwards, so write {last}..{first}; {FORMS}"));
        } else if last - first >= MOST_SEEDS - seeds.len() as u64 {
            return Err(format!("that is more than a million seeds; {FORMS}"));
        }
        seeds.extend(first..=last);
    }
    let mut seen = HashSet::new();
    seeds.retain(|&seed| seen.insert(seed));
    Ok(seeds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_both_ends_and_repeats_are_dropped() {
        assert_eq!(parse_seeds("9, 1..3,2"), Ok(vec![9, 1, 2, 3]));
        assert_eq!(parse_seeds(&format!("{0}..{0}", u64::MAX)), Ok(vec![u64::MAX]));
        let endless = format!("0..{}", u64::MAX);
        for wrong in ["", "1..", "..3", "3..1", "1-3", "1...3", "1,", "-1", "1..2..3", &endless] {
            assert!(parse_seeds(wrong).unwrap_err().ends_with(FORMS), "{wrong}");
        }
    }
}
