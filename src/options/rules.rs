//! The conditions of `module.rules`. What a rule does is known only to JavaScript, by the number of its effect.

use super::field::{Field, Keys};
use super::pattern::Pattern;

#[derive(Clone)]
pub struct Rule {
    pub conditions: Vec<(Subject, Condition)>,
    pub effect: Option<u32>,
    /// Its effect differs from module to module.
    pub is_dynamic: bool,
    pub rules: Vec<Rule>,
    pub one_of: Vec<Rule>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Path,
    Query,
    Fragment,
    Issuer,
    Dependency,
}

#[derive(Clone)]
pub enum Condition {
    Pattern(Pattern),
    /// The index of a JavaScript function.
    Ask(usize),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
}

const SUBJECTS: [(&str, Subject); 9] = [
    ("test", Subject::Path),
    ("include", Subject::Path),
    ("exclude", Subject::Path),
    ("resource", Subject::Path),
    ("realResource", Subject::Path),
    ("resourceQuery", Subject::Query),
    ("resourceFragment", Subject::Fragment),
    ("issuer", Subject::Issuer),
    ("dependency", Subject::Dependency),
];

impl Rule {
    pub(super) fn read_all(rules: &Field) -> Vec<Self> {
        rules.one_or_many().into_iter().map(Self::read).collect()
    }

    fn read(rule: Field) -> Self {
        let path = rule.value["path"].as_str().unwrap_or_default();
        let rule = rule.called(path);
        let condition = |(key, subject): (&str, Subject)| {
            let condition = Condition::read(rule.get(key))?;
            Some((subject, if key == "exclude" { Condition::Not(Box::new(condition)) } else { condition }))
        };
        Self {
            conditions: SUBJECTS.into_iter().filter_map(condition).collect(),
            effect: rule.value["effect"].as_u64().map(|effect| effect as u32),
            is_dynamic: rule.value["isDynamic"] == true,
            rules: Self::read_all(&rule.get("rules")),
            one_of: Self::read_all(&rule.get("oneOf")),
        }
    }

    /// Whether one of its own regular expressions, or of those inside it, picks out a file of this name.
    pub fn names_file(&self, name: &str) -> bool {
        self.conditions.iter().any(|(subject, condition)| *subject == Subject::Path && condition.names_file(name))
            || self.rules.iter().chain(&self.one_of).any(|rule| rule.names_file(name))
    }

    pub fn looks_at(&self, subject: Subject) -> bool {
        (subject == Subject::Issuer && self.is_dynamic)
            || self.conditions.iter().any(|(own, _)| *own == subject)
            || self.rules.iter().chain(&self.one_of).any(|rule| rule.looks_at(subject))
    }
}

impl Condition {
    fn names_file(&self, name: &str) -> bool {
        match self {
            Self::Pattern(pattern) => pattern.matches(name),
            Self::All(list) | Self::Any(list) => list.iter().any(|condition| condition.names_file(name)),
            Self::Ask(_) | Self::Not(_) => false,
        }
    }

    fn read(field: Field) -> Option<Self> {
        let list = |field: Field| field.one_or_many().into_iter().filter_map(Self::read).collect();
        Some(match field.value.as_str() {
            Some("") => Self::Pattern(Pattern::Exact(String::new())),
            Some(prefix) => Self::Pattern(Pattern::Prefix(prefix.to_owned())),
            None if field.value.is_array() => Self::Any(list(field)),
            None if field.is_object() => {
                let field = field.object(Keys::only("and or not"));
                let mut all: Vec<_> = list(field.get("and"));
                all.extend(Self::read(field.get("or")));
                all.extend(Self::read(field.get("not")).map(Box::new).map(Self::Not));
                Self::All(all)
            }
            None => {
                field.as_function().map(Self::Ask).or_else(|| field.as_regexp().map(Self::Pattern)).or_else(|| {
                    field.reject("a RegExp, the start of a path, a function, an array of those, or { and, or, not }")
                })?
            }
        })
    }
}
