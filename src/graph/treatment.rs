//! Matches `module.rules`, and has JavaScript say what each combination of them amounts to.

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use serde_json::json;
use tokio::sync::OnceCell;

use super::Context;
use super::locate::Importer;
use crate::compile::{Request, RequestKind, Role};
use crate::diagnostic::Diagnostic;
use crate::hooks::{Hooks, InlineLoaders, Question};
use crate::options::{Condition, Delivery, Extras, ModuleType, Plan, Rule, Subject};
use crate::text::paths;

/// How a file is made into a module. Most files have none, and go by their extension.
#[derive(Default)]
pub struct Treatment {
    pub plan: Plan,
    /// Only its URL is wanted.
    pub is_url: bool,
    /// The at-rules that a conditional `@import` puts it inside.
    pub wrappers: Box<[String]>,
    /// Empty, unless this makes another module of the file than no treatment would.
    pub identity: String,
}

type Shared = Option<Arc<Treatment>>;

/// All that a plan may depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Case {
    effects: Vec<u32>,
    inline: Option<InlineLoaders>,
    dependency: &'static str,
    extension: String,
    /// The module and its issuer, if a rule is dynamic.
    module: Option<(String, String)>,
}

pub struct Planner {
    plans: DashMap<Case, Arc<OnceCell<Arc<Treatment>>>, FxBuildHasher>,
    /// For when the issuer does not matter.
    matched: Option<DashMap<Use, Shared, FxBuildHasher>>,
}

/// An id, and the kind of dependency that it is.
type Use = (Arc<str>, &'static str);

/// What conditions are tested on.
pub struct Subjects<'s> {
    pub id: &'s Arc<str>,
    pub path_length: usize,
    pub importer: &'s Importer<'s>,
    pub request: &'s Request,
}

#[derive(Default)]
struct Matches {
    effects: Vec<u32>,
    is_dynamic: bool,
}

impl Treatment {
    fn new(plan: Plan, is_url: bool, wrappers: Box<[String]>) -> Arc<Self> {
        let is_plain = !is_url && wrappers.is_empty() && plan.identity() == Plan::default().identity();
        let identity = if is_plain {
            String::new()
        } else {
            crate::text::hash(format!("{}{is_url}{wrappers:?}", plan.identity()))
        };
        Arc::new(Self { plan, is_url, wrappers, identity })
    }

    /// For CSS that was cut out of a file with this treatment.
    pub fn for_snippet(&self) -> Arc<Self> {
        Self::new(Plan { css: self.plan.css.clone(), ..Plan::default() }, false, Box::default())
    }
}

impl Planner {
    pub fn new(extras: &Extras) -> Self {
        let looks_at_issuers = extras.rules.iter().any(|rule| rule.looks_at(Subject::Issuer));
        Self { plans: DashMap::default(), matched: (!looks_at_issuers).then(DashMap::default) }
    }
}

pub fn is_plain(context: &Context, request: &Request) -> bool {
    context.options.extras.rules.is_empty() && request.role == Role::Script && declared_type(request).is_none()
}

/// What `with { type: "…" }` asks for, other than JSON.
fn declared_type(request: &Request) -> Option<ModuleType> {
    let clause = request.attributes.as_deref()?;
    let types = [("css", ModuleType::Css), ("text", ModuleType::Source), ("bytes", ModuleType::Bytes)];
    types.into_iter().find(|(word, _)| clause.contains(&format!("type: \"{word}\""))).map(|(_, kind)| kind)
}

pub async fn choose(
    context: &Context,
    subjects: &Subjects<'_>,
    inline: Option<InlineLoaders>,
) -> Result<Shared, Diagnostic> {
    let own = subjects.importer.treatment.map(|treatment| &treatment.plan);
    let by_rules = || by_rules(context, subjects, inline);
    let plan_of = |treatment: Shared| treatment.map(|treatment| treatment.plan.clone()).unwrap_or_default();
    Ok(match &subjects.request.role {
        Role::Script if let Some(kind) = declared_type(subjects.request) => {
            let mut plan = Plan { kind: Some(kind), ..plan_of(by_rules().await?) };
            plan.css.delivery = Delivery::Sheet;
            Some(Treatment::new(plan, false, Box::default()))
        }
        Role::Script | Role::Snippet => by_rules().await?,
        Role::Url => {
            let mut plan = plan_of(by_rules().await?);
            plan.kind = plan.kind.filter(|kind| matches!(kind, ModuleType::Asset | ModuleType::Inline));
            plan.kind.get_or_insert(ModuleType::Resource);
            Some(Treatment::new(plan, true, Box::default()))
        }
        Role::Stylesheet(wrappers) => {
            let mut plan = match own.and_then(|own| Some((own, own.css.import_chain?))) {
                Some((own, chain)) => Plan { chain, ..own.clone() },
                None => plan_of(by_rules().await?),
            };
            plan.css.delivery = own.map(|own| own.css.delivery).unwrap_or_default();
            if plan.kind.is_some() || subjects.extension() != ".css" {
                plan.kind = Some(ModuleType::Css);
            }
            Some(Treatment::new(plan, false, wrappers.clone()))
        }
    })
}

async fn by_rules(
    context: &Context,
    subjects: &Subjects<'_>,
    inline: Option<InlineLoaders>,
) -> Result<Shared, Diagnostic> {
    let memo = context.planner.matched.as_ref().filter(|_| inline.is_none());
    let key = (subjects.id.clone(), subjects.dependency());
    if let Some(known) = memo.and_then(|memo| memo.get(&key)) {
        return Ok(known.clone());
    }
    let mut matches = Matches::default();
    for rule in context.options.extras.rules.iter().filter(|_| !subjects.id.starts_with('\0')) {
        subjects.apply(rule, &context.hooks, &mut matches).await?;
    }
    let treatment = match matches.effects.is_empty() && inline.is_none() {
        true => None,
        false => Some(plan(context, subjects, matches, inline).await?),
    };
    memo.map(|memo| memo.insert(key, treatment.clone()));
    Ok(treatment)
}

async fn plan(
    context: &Context,
    subjects: &Subjects<'_>,
    Matches { effects, is_dynamic }: Matches,
    inline: Option<InlineLoaders>,
) -> Result<Arc<Treatment>, Diagnostic> {
    let issuer = subjects.get(Subject::Issuer);
    // However a script is asked for, it must be one module.
    let dependency = match subjects.dependency() {
        "commonjs" | "worker" => "esm",
        other => other,
    };
    let module = is_dynamic.then(|| (subjects.id.to_string(), issuer.to_owned()));
    let case = Case { effects, inline, dependency, extension: subjects.extension(), module };
    let cell = context.planner.plans.entry(case.clone()).or_default().clone();
    let ask = || async {
        let answer = context.hooks.ask(&Question::Plan {
            effects: &case.effects,
            inline: case.inline.as_ref(),
            dependency,
            extension: &case.extension,
            path: subjects.get(Subject::Path),
            query: subjects.get(Subject::Query),
            issuer,
        });
        Ok(Treatment::new(answer.await?, false, Box::default()))
    };
    cell.get_or_try_init(ask).await.cloned()
}

impl Subjects<'_> {
    fn get(&self, subject: Subject) -> &str {
        let (path, suffix) = self.id.split_at(self.path_length);
        let (query, fragment) = suffix.split_at(suffix.find('#').unwrap_or(suffix.len()));
        match subject {
            Subject::Path => path,
            Subject::Query => query,
            Subject::Fragment => fragment,
            Subject::Issuer => paths::split_query(self.importer.id.unwrap_or_default()).0,
            Subject::Dependency => self.dependency(),
        }
    }

    fn dependency(&self) -> &'static str {
        match (&self.request.role, self.request.kind) {
            (Role::Url, _) => "url",
            (Role::Stylesheet(_) | Role::Snippet, _) => "css",
            (_, RequestKind::Worker) => "worker",
            (_, RequestKind::Require | RequestKind::Resolve) => "commonjs",
            (_, RequestKind::Import | RequestKind::DynamicImport) => "esm",
        }
    }

    fn extension(&self) -> String {
        let extension = std::path::Path::new(self.get(Subject::Path)).extension();
        extension.map(|extension| format!(".{}", extension.to_string_lossy().to_lowercase())).unwrap_or_default()
    }

    /// Returns whether the rule matches.
    async fn apply(&self, rule: &Rule, hooks: &Hooks, matches: &mut Matches) -> Result<bool, Diagnostic> {
        for (subject, condition) in &rule.conditions {
            if !holds(condition, self.get(*subject), hooks).await? {
                return Ok(false);
            }
        }
        matches.effects.extend(rule.effect);
        matches.is_dynamic |= rule.is_dynamic;
        for inner in &rule.rules {
            Box::pin(self.apply(inner, hooks, matches)).await?;
        }
        for choice in &rule.one_of {
            if Box::pin(self.apply(choice, hooks, matches)).await? {
                break;
            }
        }
        Ok(true)
    }
}

async fn holds(condition: &Condition, value: &str, hooks: &Hooks) -> Result<bool, Diagnostic> {
    let (list, decisive) = match condition {
        Condition::Pattern(pattern) => return Ok(pattern.matches(value)),
        Condition::Ask(index) => return hooks.test(*index, json!([value])).await,
        Condition::Not(inner) => return Ok(!Box::pin(holds(inner, value, hooks)).await?),
        Condition::All(list) => (list, false),
        Condition::Any(list) => (list, true),
    };
    for item in list {
        if Box::pin(holds(item, value, hooks)).await? == decisive {
            return Ok(decisive);
        }
    }
    Ok(!decisive)
}
