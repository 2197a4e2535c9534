//! What the words after a program's name mean in each language.

use gfxc_frontend::{Arguments, Frontend, Options};
use gfxc_ir::drawing::MAX_SIDE;
use gfxc_ir::runtime::canvas_size;

/// The options that `words` give to a program, or what is wrong with them.
pub fn parse_arguments(language: &dyn Frontend, words: &[String]) -> Result<Options, String> {
    let (mut options, name) = (Options::default(), language.name());
    match (language.arguments(), words) {
        (_, []) => {}
        (Arguments::Any, _) => options.arguments = words.to_vec(),
        (Arguments::Size, [width, height]) => options.size = Some(parse_size(width, height)?),
        (Arguments::Size, _) => {
            return Err(format!("{name} takes a width and a height, or nothing"));
        }
        (Arguments::None, [first, ..]) => {
            return Err(format!("{name} takes none, but got `{first}`"));
        }
    }
    Ok(options)
}

/// The size of a canvas.
pub fn parse_size(width: &str, height: &str) -> Result<(u32, u32), String> {
    let side = |text: &str| {
        let length = text.trim().parse().ok().filter(|&length: &i64| length > 0);
        length.ok_or(format!("expected a whole number of pixels above 0, not `{text}`"))
    };
    canvas_size(side(width)?, side(height)?)
        .map_err(|fault| format!("{} of {MAX_SIDE} pixels a side and 2^28 in all", fault.message()))
}
