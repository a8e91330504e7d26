//! Describes each diagnostic code as a SARIF rule.

use ide::{Code, Severity};
use serde_json::{Value, json};

pub fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

pub fn rule(code: Code) -> Value {
    let summary = code.summary();
    let description = format!(
        "{summary} Sentential reports this as {}, whose default severity is {}.",
        code.name(),
        code.default_severity().name()
    );
    let help = without_links(code.help().trim_end());
    let plain_lines = help.lines().filter(|line| !line.starts_with("```"));
    json!({
        "id": code.name(),
        "name": pascal_case(code.name()),
        "shortDescription": { "text": summary },
        "fullDescription": { "text": description },
        "help": { "text": plain_lines.collect::<Vec<_>>().join("\n"), "markdown": help },
        "defaultConfiguration": { "level": level(code.default_severity()) },
    })
}

fn pascal_case(name: &str) -> String {
    name.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

/// Links to other pages of the manual would lead nowhere, so only their text is kept.
fn without_links(mut markdown: &str) -> String {
    let mut kept = String::new();
    while let Some((before, after)) = markdown.split_once("](") {
        let target = after.split_once(')').filter(|(target, _)| is_in_manual(target));
        if let (Some((prose, text)), Some((_, rest))) = (before.rsplit_once('['), target) {
            kept.extend([prose, text]);
            markdown = rest;
        } else {
            kept.extend([before, "]("]);
            markdown = after;
        }
    }
    kept + markdown
}

fn is_in_manual(target: &str) -> bool {
    let page = target.split_once('#').map_or(target, |(page, _)| page);
    page.ends_with(".md") || target.starts_with('#')
}
