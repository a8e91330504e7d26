//! `sentential parse`

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use ide::{Method, ParseReport, TreeCount};
use serde_json::json;

use super::render::{self, printable};
use super::subject::Subject;
use super::{Format, Status, grid};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The word. Without it, standard input is read
    #[arg(allow_hyphen_values = true)]
    word: Option<String>,
    /// Trace a table such as 'll(1)' or 'lalr(1)', or one of cyk, top-down, bottom-up and earley
    #[arg(long)]
    parser: Option<Method>,
    /// The most trees to print
    #[arg(long, value_name = "N", default_value = "2")]
    trees: usize,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    ensure!(
        arguments.word.is_some() || arguments.subject.file.as_os_str() != "-",
        "standard input cannot hold both the file and the word"
    );
    let word = arguments
        .word
        .map_or_else(|| io::read_to_string(io::stdin()), Ok)
        .context("cannot read the word")?;
    arguments.subject.report(
        |analysis, file, name| {
            analysis.parse(
                file,
                name,
                word.trim_start_matches('\u{feff}'),
                arguments.parser,
                arguments.trees,
            )
        },
        |report| {
            match arguments.format {
                Format::Text => text(&report, out)?,
                Format::Json => json(&report, out)?,
            }
            Ok(if report.is_accepted { Status::Success } else { Status::Findings })
        },
    )
}

fn text(report: &ParseReport, out: &mut impl Write) -> io::Result<()> {
    report.messages.iter().try_for_each(|message| writeln!(out, "{}", printable(message)))?;
    if !report.trace.is_empty() {
        writeln!(out)?;
        grid::text(&report.trace, out)?;
    }
    if !report.forms.is_empty() {
        writeln!(out, "\n  {}", printable(&report.forms.join("\n⇒ ")))?;
    }
    for (tree, number) in report.trees.iter().zip(1..) {
        let Some(drawing) = &tree.drawing else {
            return writeln!(out, "The tree is too large to draw. `--format json` has it.");
        };
        writeln!(out, "\nTree {number}\n{}", printable(drawing.trim_end()))?;
        for (title, forms) in ["Leftmost ", "Rightmost"].into_iter().zip(&tree.forms) {
            let arrow = if forms.concat().len() > 150 { "\n         ⇒ " } else { " ⇒ " };
            writeln!(out, "{title}  {}", printable(&forms.join(arrow)))?;
        }
    }
    Ok(())
}

/// Trees are spliced in as text, since one may be deeper than any stack.
fn json(report: &ParseReport, out: &mut impl Write) -> io::Result<()> {
    let count = report.tree_count.map(|count| match count {
        TreeCount::Exactly(count) => {
            u64::try_from(count).map_or(json!(count.to_string()), |it| json!(it))
        }
        TreeCount::Astronomical => json!("astronomical"),
        TreeCount::Infinite => json!("infinite"),
    });
    let head = json!({
        "accepted": report.is_accepted,
        "messages": report.messages,
        "position": report.failure.as_ref().map(|it| it.position + 1),
        "expected": report.failure.as_ref().map(|it| &it.expected),
        "tree_count": count,
        "trace": report.trace,
        "forms": report.forms,
        "leftmost": report.trees.iter().map(|it| &it.rules[0]).collect::<Vec<_>>(),
        "rightmost": report.trees.iter().map(|it| &it.rules[1]).collect::<Vec<_>>(),
    });
    let trees: Vec<_> = report.trees.iter().map(|it| render::tree(&it.events)).collect();
    writeln!(out, "{}", render::with_field(&head, "trees", &format!("[{}]", trees.join(","))))
}
