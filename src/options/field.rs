//! Reads the config one value at a time, knowing each value's path for the sake of errors.
//!
//! What JSON cannot hold arrives as a tagged object: `{ $regexp, $flags }`, `{ $function }` or `{ $other }`.

use std::cell::RefCell;

use serde_json::Value;

use super::pattern::Pattern;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::text::{js, nearest};

#[derive(Default)]
pub struct Findings {
    pub errors: RefCell<Diagnostics>,
    pub warnings: RefCell<Diagnostics>,
}

/// The keys that one object of the config may have, each list separated by spaces.
#[derive(Default)]
pub struct Keys {
    pub supported: &'static str,
    /// webpack's keys that cannot change what the output does.
    pub ignored: &'static str,
    /// webpack's keys that could.
    pub refused: &'static str,
}

impl Keys {
    pub fn only(supported: &'static str) -> Self {
        Self { supported, ..Self::default() }
    }
}

/// A value that may be absent. Readers return `None` for an absent value, and for a wrong one after reporting it.
#[derive(Clone)]
pub struct Field<'a> {
    pub value: &'a Value,
    path: String,
    findings: &'a Findings,
}

impl<'a> Field<'a> {
    pub fn root(value: &'a Value, findings: &'a Findings) -> Self {
        Self { value, path: "config".to_owned(), findings }
    }

    pub fn get(&self, key: &str) -> Self {
        let value = &self.value[key];
        let path = if value.is_null() { String::new() } else { format!("{}{}", self.path, js::member(key)) };
        Self { value, path, findings: self.findings }
    }

    /// The same value, under the path that the user knows it by.
    pub fn called(self, path: &str) -> Self {
        Self { path: path.to_owned(), ..self }
    }

    pub fn is_present(&self) -> bool {
        !self.value.is_null()
    }

    /// This field, unless it is absent.
    pub fn or(self, other: Self) -> Self {
        if self.is_present() { self } else { other }
    }

    pub fn is_object(&self) -> bool {
        let is_tagged = ["$regexp", "$function", "$other"].iter().any(|tag| self.value.get(tag).is_some());
        self.value.is_object() && !is_tagged
    }

    /// The function's index among those that the JavaScript side holds.
    pub fn as_function(&self) -> Option<usize> {
        Some(self.value.get("$function")?.as_u64()? as usize)
    }

    pub fn as_regexp(&self) -> Option<Pattern> {
        let source = self.value.get("$regexp")?.as_str()?;
        let pattern = Pattern::regexp(source, self.value["$flags"].as_str().unwrap_or_default());
        pattern.or_else(|| self.reject("a regular expression that rsbundle can compile"))
    }

    pub fn string(&self) -> Option<&'a str> {
        self.value.as_str().or_else(|| self.reject("a string"))
    }

    pub fn non_empty_string(&self) -> Option<&'a str> {
        self.value.as_str().filter(|text| !text.is_empty()).or_else(|| self.reject("a non-empty string"))
    }

    pub fn boolean(&self) -> Option<bool> {
        self.value.as_bool().or_else(|| self.reject("true or false"))
    }

    pub fn choice<T: Clone>(&self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices.iter().find(|(name, _)| self.value == name).map(|(_, choice)| choice.clone());
        chosen.or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| js::quote(name)).collect();
            self.reject(&format!("one of {}", names.join(", ")))
        })
    }

    /// The items of an array, or the value itself.
    pub fn one_or_many(&self) -> Vec<Self> {
        match self.value {
            Value::Null => Vec::new(),
            Value::Array(items) => {
                let item =
                    |(index, value)| Self { value, path: format!("{}[{index}]", self.path), findings: self.findings };
                items.iter().enumerate().map(item).filter(Self::is_present).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// A string, or an array of them.
    pub fn strings(&self) -> Vec<String> {
        self.one_or_many().iter().filter_map(Self::string).map(str::to_owned).collect()
    }

    pub fn entries(&self) -> Vec<(&'a str, Self)> {
        match self.value.as_object().filter(|_| self.is_object()) {
            Some(object) => object.keys().map(|key| (key.as_str(), self.get(key))).collect(),
            None => self.reject("an object").unwrap_or_default(),
        }
    }

    /// Checks that this is an object with known keys.
    pub fn object(self, keys: Keys) -> Self {
        let lists = |list: &str, key: &str| list.split_whitespace().any(|known| known == key);
        for (key, field) in self.entries().into_iter().filter(|(_, field)| field.is_present()) {
            if lists(keys.ignored, key) {
                field.ignore();
            } else if lists(keys.refused, key) {
                field.refuse();
            } else if !lists(keys.supported, key) {
                let known = [keys.supported, keys.ignored, keys.refused].into_iter().flat_map(str::split_whitespace);
                let accepted = || keys.supported.split_whitespace().collect::<Vec<_>>().join(", ");
                let hint = nearest(key, known).map_or_else(
                    || format!("The accepted keys are: {}.", accepted()),
                    |key| format!("Did you mean \"{key}\"?"),
                );
                self.report(
                    Diagnostic::new(Code::InvalidConfig, format!("{} is not a known option", field.path)).hint(hint),
                );
            }
        }
        self
    }

    /// Reports a present value as wrong.
    pub fn reject<T>(&self, accepted: &str) -> Option<T> {
        if self.is_present() {
            let message = format!("{} must be {accepted}, but is {}", self.path, self.describe());
            self.report(Diagnostic::new(Code::InvalidConfig, message));
        }
        None
    }

    pub fn report(&self, error: Diagnostic) {
        self.findings.errors.borrow_mut().push(error);
    }

    /// Unless it only turns off what is not there.
    fn ignore(&self) {
        if self.value == false {
            return;
        }
        let message = format!("{} is ignored: rsbundle does not implement it", self.path);
        self.findings.warnings.borrow_mut().push(Diagnostic::new(Code::IgnoredOption, message));
    }

    /// Reports a webpack option that is not implemented, unless it asks for nothing.
    pub fn refuse(&self) {
        if !asks_nothing(self.value) {
            let message = format!("{} is not supported, and ignoring it could change what the output does", self.path);
            self.report(Diagnostic::new(Code::UnsupportedOption, message).hint("Remove it from the config."));
        }
    }

    fn describe(&self) -> String {
        if let Some(source) = self.value["$regexp"].as_str() {
            return format!("/{source}/");
        }
        if self.as_function().is_some() {
            return "a function".to_owned();
        }
        let text = self.value["$other"].as_str().map_or_else(|| self.value.to_string(), str::to_owned);
        match text.char_indices().nth(80) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}

fn asks_nothing(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::Array(items) => items.iter().all(|item| item.is_null() || item == false),
        Value::Object(object) => object.values().all(asks_nothing),
        _ => false,
    }
}
