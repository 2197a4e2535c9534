//! A parameter as a viewer needs it to make a control.

use gfxc_frontend::color;
use gfxc_ir::drawing::Color;
use gfxc_ir::parameter::{Parameter, ParameterValue};
use serde::Serialize;

/// A [`Parameter`] with its values as `--set` takes them.
#[derive(Clone, Debug, Serialize)]
pub struct ParameterInfo {
    name: String,
    /// One of `bool int float string color`.
    kind: &'static str,
    default: String,
    value: String,
    range: Option<(f64, f64)>,
    /// The value as a colour, if it and the default are colours.
    rgba: Option<[u8; 4]>,
}

impl From<&Parameter> for ParameterInfo {
    fn from(Parameter { name, default, range, value }: &Parameter) -> Self {
        let is_color = as_color(default).is_some();
        Self {
            name: name.clone(),
            kind: if is_color { "color" } else { default.type_name() },
            default: default.to_string(),
            value: value.to_string(),
            range: *range,
            rgba: as_color(value).filter(|_| is_color).map(|it| it.to_pixel().to_le_bytes()),
        }
    }
}

/// g2D's colours are strings. One such as `face` or `2024` is a colour too, but is hardly meant so.
fn as_color(value: &ParameterValue) -> Option<Color> {
    match value {
        ParameterValue::Color(color) => Some(*color),
        ParameterValue::Text(text) if !text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            color::parse(text)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_that_is_plainly_a_colour_gets_a_colour_control() {
        let kind = |text: &str| {
            let value = ParameterValue::Text(text.into());
            let parameter =
                Parameter { name: "a".into(), default: value.clone(), range: None, value };
            ParameterInfo::from(&parameter).kind
        };
        assert_eq!(["#f80", "tomato"].map(kind), ["color"; 2]);
        assert_eq!(["face", "2024", "hello", ""].map(kind), ["string"; 4]);
    }
}
