//! `param`: a value that the user may choose in place of the program's default.

use std::collections::BTreeMap;

use gfxc_ir::parameter::{Parameter, ParameterValue};
use gfxc_ir::runtime::{Fault, Host};

use crate::{codes, color};

/// With [`LONGEST_TEXT`], this bounds the memory that parameters hold outside the run's budget.
const MOST_PARAMETERS: usize = 1_000;
const LONGEST_TEXT: usize = 10_000;

/// The parameters that one run has declared.
#[derive(Debug, Default)]
pub struct Parameters {
    /// What the user gave for each, if anything.
    settings: BTreeMap<String, Option<String>>,
}

impl Parameters {
    /// The value of `param(name, default, min, max)`, which has the type of `default`. The host
    /// hears of each name once.
    pub fn declare(
        &mut self,
        name: &str,
        default: ParameterValue,
        range: Option<(f64, f64)>,
        host: &mut dyn Host,
    ) -> Result<ParameterValue, Fault> {
        check_declaration(name, &default, range)?;
        let value_for = |setting: &Option<String>| match setting {
            Some(text) => read_setting(name, text, &default, range),
            None => Ok(default.clone()),
        };
        if let Some(setting) = self.settings.get(name) {
            return value_for(setting);
        }
        if self.settings.len() == MOST_PARAMETERS {
            let message = format!("the limit of {MOST_PARAMETERS} parameters was reached");
            return Err(Fault::new(codes::BAD_PARAMETER, message));
        }
        let setting = host.setting(name);
        let outcome = value_for(&setting);
        // Even with a bad setting, so that the user can be shown a control that mends it.
        let value = outcome.clone().unwrap_or_else(|_| default.clone());
        host.declare_parameter(Parameter { name: name.into(), default, range, value });
        self.settings.insert(name.into(), setting);
        outcome
    }
}

/// The mistakes that are the program's, whatever the user sets.
pub fn check_declaration(
    name: &str,
    default: &ParameterValue,
    range: Option<(f64, f64)>,
) -> Result<(), Fault> {
    let fault = |message: String| Fault::new(codes::BAD_PARAMETER, message);
    let is_long = |text: &str| text.len() > LONGEST_TEXT;
    if is_long(name) || matches!(default, ParameterValue::Text(text) if is_long(text)) {
        return Err(fault(format!("a parameter's name or default is over {LONGEST_TEXT} bytes")));
    }
    if name.is_empty() || name.contains('=') {
        return Err(fault(format!("{name:?} can't be the name of a parameter"))
            .with_label("expected a name that isn't empty and has no `=`"));
    }
    match (range, default.as_number()) {
        (None, _) => Ok(()),
        (Some(_), None) => {
            Err(fault(format!("the {} parameter `{name}` has a range", default.type_name()))
                .with_label("only a number can have one"))
        }
        (Some((min, max)), Some(number)) if (min..=max).contains(&number) => Ok(()),
        (Some((min, max)), Some(_)) => {
            Err(fault(format!("the default of `{name}` is outside its range"))
                .with_label(format!("{default} is not from {min} to {max}")))
        }
    }
}

fn read_setting(
    name: &str,
    text: &str,
    default: &ParameterValue,
    range: Option<(f64, f64)>,
) -> Result<ParameterValue, Fault> {
    let word = text.trim();
    let (value, expected) = match default {
        ParameterValue::Bool(_) => {
            (word.parse().ok().map(ParameterValue::Bool), "`true` or `false`")
        }
        ParameterValue::Int(_) => (word.parse().ok().map(ParameterValue::Int), "an int"),
        ParameterValue::Float(_) => {
            let number = word.parse().ok().filter(|number: &f64| number.is_finite());
            (number.map(ParameterValue::Float), "a number")
        }
        ParameterValue::Text(_) => (Some(ParameterValue::Text(text.into())), "a string"),
        ParameterValue::Color(_) => (color::parse(word).map(ParameterValue::Color), "a colour"),
    };
    let is_in_range = |value: &ParameterValue| {
        range.zip(value.as_number()).is_none_or(|((min, max), x)| (min..=max).contains(&x))
    };
    value.filter(is_in_range).ok_or_else(|| {
        let range = range.map(|(min, max)| format!(" from {min} to {max}")).unwrap_or_default();
        Fault::new(codes::BAD_SETTING, format!("`{name}` can't be set to {text:?}"))
            .with_label(format!("expected {expected}{range}"))
    })
}
