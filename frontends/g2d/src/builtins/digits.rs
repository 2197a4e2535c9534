//! The fewest digits that identify a float, as Go picks them.

/// A float whose digits end no later than this many places after the point may lie exactly between
/// two shortest forms. Any other has more digits than the 18 of such a float.
const MOST_PLACES_IN_A_TIE: i32 = 25;

/// A float with no exponent.
pub(super) fn positional(value: f64) -> String {
    to_even(value, value.to_string(), |decimals| format!("{value:.decimals$}"))
}

/// A finite float as a mantissa, an `e` and an exponent.
pub(super) fn scientific(value: f64) -> String {
    to_even(value, format!("{value:e}"), |decimals| format!("{value:.decimals$e}"))
}

/// Of two `shortest` forms that are equally near, Rust gives the higher and Go the even one. Rust
/// rounds to even when it is told how many decimals to give.
fn to_even(value: f64, shortest: String, with_decimals: impl Fn(usize) -> String) -> String {
    let may_tie = (value * f64::from(1 << MOST_PLACES_IN_A_TIE)).fract() == 0.0;
    match shortest.split_once('.') {
        Some((_, rest)) if may_tie && shortest.len() > f64::DIGITS as usize => {
            let even = with_decimals(rest.find('e').unwrap_or(rest.len()));
            if even.parse() == Ok(value) { even } else { shortest }
        }
        _ => shortest,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_goes_to_the_even_digit() {
        let whole = libm::exp2(50.0);
        assert_eq!(positional(whole + 0.25), "1125899906842624.2");
        assert_eq!(positional(-whole - 0.75), "-1125899906842624.8");
        assert_eq!(scientific(whole + 0.25), "1.1258999068426242e15");
        assert_eq!(scientific(libm::exp2(-25.0)), "2.9802322387695312e-8");
    }

    #[test]
    fn other_floats_keep_their_digits() {
        // Floats are closer together below a power of two, so the even digits would be another's.
        assert_eq!(scientific(libm::exp2(-24.0)), "5.960464477539063e-8");
        assert_eq!(positional(0.1 + 0.2), "0.30000000000000004");
        assert_eq!(positional(1e21), "1000000000000000000000");
    }
}
