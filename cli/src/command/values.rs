//! The values that options take.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gfxc_driver::languages::{self, FRONTENDS};
use gfxc_driver::output::{FORMATS, Format, FormatInfo};
use gfxc_frontend::Frontend;

pub(super) fn language() -> impl TypedValueParser<Value = &'static dyn Frontend> {
    let names = |language: &&dyn Frontend| {
        PossibleValue::new(language.id()).aliases(languages::other_names(*language))
    };
    PossibleValuesParser::new(FRONTENDS.iter().map(names))
        .try_map(|id| languages::by_id(&id).ok_or("unknown language"))
}

pub(super) fn format() -> impl TypedValueParser<Value = Format> {
    let names = |row: &FormatInfo| PossibleValue::new(row.name).alias(row.extension);
    PossibleValuesParser::new(FORMATS.iter().map(names))
        .try_map(|name| Format::from_extension(&name).ok_or("unknown format"))
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or("expected a number above 0")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = positive(text.strip_suffix('s').unwrap_or(text))
        .map_err(|_| "expected a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn seed(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 0 to 2^64 - 1")
}

/// Every unit is a power of 1,024.
pub(super) fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M or 2G";
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let amount = positive(number.trim()).map_err(|_| EXPECTED)?;
    let unit = match text[number.len()..].to_ascii_lowercase().as_str() {
        // Nobody means a million MiB.
        "" if amount >= 1e6 => 1,
        "b" => 1,
        "k" | "kb" | "kib" => 1 << 10,
        "" | "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        "t" | "tb" | "tib" => 1_u64 << 40,
        _ => return Err(EXPECTED),
    };
    Ok((amount * unit as f64) as usize)
}

pub(super) fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as count=40")?;
    Ok((name.into(), value.into()))
}

pub(super) fn size(text: &str) -> Result<(u32, u32), String> {
    let (width, height) =
        text.split_once(['x', 'X', '×']).ok_or("expected a size such as 800x600")?;
    gfxc_driver::parse_size(width, height)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_sizes_are_binary_and_in_mebibytes_by_default() {
        assert_eq!(["32", "33554432", "32M", "32 MiB", "32768kb"].map(bytes), [Ok(32 << 20); 5]);
        assert_eq!(bytes("1.5G"), Ok(3 << 29));
        assert!(["", "M", "0", "-1G", "1X", "nan"].map(bytes).iter().all(Result::is_err));
    }

    #[test]
    fn sizes_are_held_to_the_canvas_limits() {
        assert_eq!(size("32767X2"), Ok((32_767, 2)));
        assert!(["32768x1", "20000x20000", "0x5", "5", "5x"].map(size).iter().all(Result::is_err));
    }
}
