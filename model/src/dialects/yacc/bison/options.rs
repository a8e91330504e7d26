//! The directives that shape the generated parser, other than `%define`.

use grammar_syntax::SyntaxKind::{self, Equals, Word};
use grammar_syntax::TextRange;

use super::directive::{WrittenDirective, named};
use super::syntax::ONCE_WITH_UNDERSCORES;
use super::target::{LANGUAGES, Skeleton, TargetParser};
use super::{EARLIER, deprecated, doubtful, invalid, nearest, suggest};
use crate::diagnostic::{Diagnostic, Severity};
use crate::wording::{code, list};

const VERSION: [u32; 3] = [3, 8, 2];

pub(super) fn check(
    directives: &[WrittenDirective],
    target: &TargetParser,
    found: &mut Vec<Diagnostic>,
) {
    for directive in directives {
        found.extend(outdated(directive));
        match directive.name.as_str() {
            "language" => found.extend(language(directive)),
            "skeleton" if target.skeleton.is_none() => found.extend(skeleton(directive)),
            "require" => found.extend(requirement(directive)),
            "param" | "lex-param" | "parse-param" => parameters(directive, found),
            _ => found.extend(target.skeleton.and_then(|it| unsupported(directive, it))),
        }
    }
    for (name, severity) in [
        ("language", Severity::Error),
        ("skeleton", Severity::Error),
        ("file-prefix", Severity::Warning),
        ("name-prefix", Severity::Warning),
        ("yacc", Severity::Warning),
    ] {
        let mut all = named(directives, name);
        let Some(first) = all.next() else { continue };
        found.extend(all.map(|again| {
            invalid(again.range, format!("The file already has a `%{name}`."))
                .with_severity(severity)
                .with_related(first.range, EARLIER)
        }));
    }
    found.extend(same_output_twice(directives));
}

fn outdated(directive: &WrittenDirective) -> Option<Diagnostic> {
    let written = directive.keyword.text;
    let name = directive.name.as_str();
    let modern = match name {
        "error-verbose" => "%define parse.error verbose".to_owned(),
        "pure-parser" => "%define api.pure".to_owned(),
        "fixed-output-files" => "%output \"y.tab.c\"".to_owned(),
        "name-prefix" => return Some(name_prefix(directive)),
        "file-prefix" | "output" if directive.argument(Equals).is_some() => {
            let string = directive.argument(SyntaxKind::String).map_or("", |it| it.text);
            return Some(deprecated(
                directive.range,
                &format!("%{name} ="),
                &format!("%{name} {string}"),
            ));
        }
        _ if written.contains('_') && ONCE_WITH_UNDERSCORES.contains(&name) => format!("%{name}"),
        _ => return None,
    };
    Some(deprecated(directive.keyword.range, written, &modern))
}

/// The replacement is not quite the same, so the message says what else changes.
fn name_prefix(directive: &WrittenDirective) -> Diagnostic {
    let modern = format!("%define api.prefix {{{}}}", directive.string().unwrap_or_default());
    let mut diagnostic = deprecated(directive.range, directive.keyword.text, &modern);
    diagnostic.message += " That also renames types and macros such as `YYSTYPE`.";
    diagnostic
}

fn language(directive: &WrittenDirective) -> Option<Diagnostic> {
    let name = directive.string()?;
    let message = format!("Bison writes parsers in C, C++, D and Java, not in {}.", code(name));
    (!LANGUAGES.contains(&&*name.to_ascii_lowercase())).then(|| invalid(directive.range, message))
}

fn skeleton(directive: &WrittenDirective) -> Option<Diagnostic> {
    let file = directive.string().filter(|it| !it.contains('/'))?;
    let range = directive.argument(SyntaxKind::String)?.range;
    let meant = nearest(file, Skeleton::ALL.iter().map(|it| it.file()));
    let message = format!(
        "Bison has no skeleton {}, so it writes no parser. One of your own needs a `/` in its path.",
        code(file)
    );
    Some(suggest(doubtful(range, message), range, meant.map(|it| format!("\"{it}\"")).as_deref()))
}

fn requirement(directive: &WrittenDirective) -> Option<Diagnostic> {
    let range = directive.argument(SyntaxKind::String)?.range;
    // Anything may follow the third number, as in `3.7.90-dirty`.
    let parts = directive.string()?.splitn(3, '.').enumerate().map(|(at, part)| {
        let digits = part.split(|it: char| !it.is_ascii_digit()).next();
        if at == 2 { digits?.parse().ok() } else { part.parse::<u32>().ok() }
    });
    let message = match parts.collect::<Option<Vec<_>>>() {
        Some(version) if version.len() < 2 => "A version is written as `3.8` or `3.8.2`.",
        None => "A version is written as `3.8` or `3.8.2`.",
        Some(version) if version[..] > VERSION[..] => {
            "This is later than Bison 3.8.2, which would refuse the file."
        }
        Some(_) => return None,
    };
    Some(invalid(range, message))
}

fn parameters(directive: &WrittenDirective, found: &mut Vec<Diagnostic>) {
    for parameter in &directive.arguments {
        let mut words = parameter.text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        if !words.any(|word| word.starts_with(|it: char| !it.is_ascii_digit())) {
            found.push(invalid(parameter.range, "A parameter needs a name, as in `{int count}`."));
        }
    }
}

fn unsupported(directive: &WrittenDirective, skeleton: Skeleton) -> Option<Diagnostic> {
    let is_unsupported = match directive.name.as_str() {
        "code" => return qualifier(directive, skeleton),
        "header" | "glr-parser" | "nondeterministic-parser" => skeleton.is_java_or_d(),
        "destructor" => skeleton == Skeleton::Java,
        _ => false,
    };
    let message =
        format!("Bison has no {} for {}.", code(directive.keyword.text), skeleton.parser());
    is_unsupported.then(|| invalid(directive.keyword.range, message))
}

fn qualifier(directive: &WrittenDirective, skeleton: Skeleton) -> Option<Diagnostic> {
    let known = match skeleton.is_java_or_d() {
        true => ["imports", "init", "lexer"],
        false => ["provides", "requires", "top"],
    };
    let undocumented: &[&str] = match skeleton {
        Skeleton::C | Skeleton::GlrC => &["epilogue", "pre-printer", "post-printer"],
        Skeleton::Glr2Cxx => &[],
        Skeleton::Cxx => &["yy_bison_internal_hook"],
        Skeleton::GlrCxx | Skeleton::Java | Skeleton::D => &["epilogue"],
    };
    let is_known = |name| known.contains(&name) || undocumented.contains(&name);
    let written = directive.argument(Word).filter(|it| !is_known(it.text))?;
    let message = format!(
        "`%code` has no qualifier {} in {}, only {}.",
        code(written.text),
        skeleton.parser(),
        list(known.map(code), known.len())
    );
    Some(suggest(invalid(written.range, message), written.range, nearest(written.text, known)))
}

fn same_output_twice(directives: &[WrittenDirective]) -> Option<Diagnostic> {
    let file = |name| -> Option<(&str, TextRange)> {
        let last = named(directives, name).last()?;
        Some((last.string()?, last.range))
    };
    let (parser, parser_range) = file("output")?;
    let (header, header_range) = file("header")?;
    (parser == header).then(|| {
        doubtful(header_range, "The header and the parser would be written to the same file.")
            .with_related(parser_range, "This names the parser's.")
    })
}
