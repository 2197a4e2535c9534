//! The values that the user gives to a program's parameters.

use std::collections::BTreeMap;

use gfxc_frontend::suggest;
use gfxc_ir::failure::Failure;

const MOST_NAMES_LISTED: usize = 12;

/// Fails if one of the `values` is for none of the `parameters`.
pub(super) fn check_names<'a>(
    values: &BTreeMap<String, String>,
    parameters: impl Iterator<Item = &'a str>,
) -> Result<(), Failure> {
    let mut parameters: Vec<_> = parameters.collect();
    let Some(unknown) = values.keys().find(|name| !parameters.contains(&name.as_str())) else {
        return Ok(());
    };
    parameters.sort_unstable();
    parameters.dedup();
    let help = match suggest::closest(unknown, parameters.iter().copied()) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None if parameters.is_empty() => "g2D and Papyrus declare one with `param`".into(),
        None => {
            let listed = &parameters[..parameters.len().min(MOST_NAMES_LISTED)];
            let more = if listed.len() < parameters.len() { " and more" } else { "" };
            format!("it has `{}`{more}", listed.join("`, `"))
        }
    };
    Err(Failure::new(format!("the program has no parameter `{unknown}`")).with_help(help))
}
