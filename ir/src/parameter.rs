//! The values that a program lets its user choose.

use std::fmt;

use crate::drawing::Color;

/// A parameter, as a run declared it.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// The name that `--set` takes.
    pub name: String,
    /// Its value unless it is set, which also gives its type.
    pub default: ParameterValue,
    /// The least and the greatest that a number may be.
    pub range: Option<(f64, f64)>,
    /// Its value in this run.
    pub value: ParameterValue,
}

/// The value of a [`Parameter`]. It displays as `--set` would take it.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum ParameterValue {
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
    Color(Color),
}

impl ParameterValue {
    /// One of `bool int float string color`.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Bool(_) => "bool",
            Self::Int(_) => "int",
            Self::Float(_) => "float",
            Self::Text(_) => "string",
            Self::Color(_) => "color",
        }
    }

    /// An int or a float, as a float.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            Self::Bool(_) | Self::Text(_) | Self::Color(_) => None,
        }
    }
}

impl fmt::Display for ParameterValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
            Self::Color(value) => value.fmt(f),
        }
    }
}
