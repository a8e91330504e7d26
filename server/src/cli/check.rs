//! `sentential check`

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use ide::{Analysis, Cancellable, Code, Diagnostic, FileId, Severity, count};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rustc_hash::FxHashSet;

use super::input::{Input, grammar_files};
use super::render::Source;
use super::reviews::{ReviewPath, github, sarif};
use super::subject::Limits;
use super::{Status, base, parallel, tell};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// Annotations for GitHub Actions
    Github,
    Sarif,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders to search for grammar files, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Exit with 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
    /// Skip the search for examples of conflicts
    #[arg(long)]
    no_counterexamples: bool,
    /// Report only what is new since this Git revision or file. With --deny-warnings, a new conflict fails
    #[arg(long, value_name = "REVISION|FILE")]
    base: Option<String>,
    /// Also search for sentences that the parser rejects because of how a conflict was resolved
    #[arg(long)]
    lost_sentences: bool,
    /// Report only on this definition
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    limits: Limits,
}

struct Checked {
    input: Input,
    warning: Option<String>,
    notation: Option<String>,
    diagnostics: Vec<Diagnostic>,
    /// The other files in which their related places stand.
    others: Vec<(FileId, Input)>,
}

/// What has been reported so far.
#[derive(Default)]
struct Tally {
    files: usize,
    errors: usize,
    warnings: usize,
    has_failed: bool,
    /// That of the last file, if it is BNF or EBNF.
    notation: Option<String>,
    /// For the formats that are printed whole, at the end.
    json: Vec<String>,
    sarif: sarif::Log,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let paths: Vec<_> = arguments.paths.iter().flat_map(|path| grammar_files(path)).collect();
    if paths.len() > 1 && arguments.base.as_deref().is_some_and(base::names_one_file) {
        bail!(
            "a file after `--base` is the earlier version of one file, but there are {}",
            paths.len()
        );
    }
    let progress = progress_bar(paths.len())?;
    let mut tally = Tally::default();
    let work = |path: Result<PathBuf>| {
        let checked = path.and_then(|path| check(&path, &arguments));
        progress.inc(1);
        checked
    };
    let reported = parallel::in_order(paths, work, |checked| {
        progress.suspend(|| tally.report(checked, arguments.format, out))
    });
    progress.finish_and_clear();
    reported?;
    let Tally { files, errors, warnings, has_failed, notation, json, sarif } = tally;
    match arguments.format {
        Format::Json => writeln!(out, "[{}]", json.join(","))?,
        Format::Sarif => writeln!(out, "{}", sarif.into_json())?,
        Format::Github => {}
        Format::Text if files == 0 => {}
        Format::Text => writeln!(
            out,
            "Checked {}{}: {}, {}.",
            count(files, "file"),
            notation.filter(|_| files == 1).map(|it| format!(" in {it}")).unwrap_or_default(),
            count(errors, "error"),
            count(warnings, "warning")
        )?,
    }
    Ok(if has_failed {
        Status::CouldNotRun
    } else if errors > 0 || warnings > 0 && arguments.deny_warnings {
        Status::Findings
    } else {
        Status::Success
    })
}

/// It shows on standard error, and only if that is a terminal.
fn progress_bar(files: usize) -> Result<ProgressBar> {
    let target =
        if files > 1 { ProgressDrawTarget::stderr() } else { ProgressDrawTarget::hidden() };
    let style = ProgressStyle::with_template("Checking [{bar:30}] {pos} of {len} files")?;
    let bar = ProgressBar::with_draw_target(Some(files as u64), target)
        .with_style(style.progress_chars("=> "));
    bar.tick();
    Ok(bar)
}

impl Tally {
    fn report(
        &mut self,
        checked: Result<Checked>,
        format: Format,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let Checked { input, warning, notation, diagnostics, others } = match checked {
            Ok(checked) => checked,
            Err(error) => {
                let reason = format!("{error:#}");
                tell("error", &reason);
                self.sarif.add_failure(&reason);
                self.has_failed = true;
                return Ok(());
            }
        };
        if let Some(warning) = warning {
            tell("warning", &warning);
        }
        let has_colour =
            anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let source = Source::new(&input).with_others(&others);
        let review_path = LazyCell::new(|| ReviewPath::of(&input));
        for diagnostic in &diagnostics {
            self.errors += usize::from(diagnostic.severity == Severity::Error);
            self.warnings += usize::from(diagnostic.severity == Severity::Warning);
            match format {
                Format::Text => writeln!(out, "{}", source.excerpt(diagnostic, has_colour))?,
                Format::Json => self.json.push(source.json(diagnostic)),
                Format::Sarif => self.sarif.add(&review_path, &source, diagnostic),
                Format::Github => {
                    if let Some(line) = github::annotation(&review_path, &source, diagnostic) {
                        writeln!(out, "{line}")?;
                    }
                }
            }
        }
        self.files += 1;
        self.notation = notation;
        out.flush()
    }
}

fn check(path: &Path, arguments: &Arguments) -> Result<Checked> {
    let (input, warning) = Input::read_quietly(path)?;
    let (mut files, file) = arguments.limits.load(&input)?;
    if arguments.lost_sentences {
        files.host.turn_on(file, Code::LostSentence);
    }
    if let Some(named) = &arguments.base {
        base::attach(&mut files, file, &input, &base::read(named, &input)?);
    }
    let analysis = files.host.analysis();
    let mut diagnostics = findings(&analysis, file, files.host.baseline(file), arguments)?;
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    if let Some(name) = &arguments.name {
        let range = analysis
            .definition_range(file, name)?
            .ok_or_else(|| anyhow!("{} has no definition `{name}`", input.name))?;
        diagnostics.retain(|diagnostic| range.contains_range(diagnostic.range));
    }
    let notation = analysis.notation(file)?;
    let related: FxHashSet<_> =
        diagnostics.iter().flat_map(|it| &it.related).filter_map(|it| it.file).collect();
    let others = files.imported().filter(|(other, _)| related.contains(other));
    let others = others
        .map(|(other, path)| Input::read_quietly(path).map(|(input, _)| (other, input)))
        .collect::<Result<_>>()?;
    // Freeing the tables of the only file would just delay the exit.
    if arguments.paths == [path] {
        std::mem::forget(files);
    }
    Ok(Checked { input, warning, notation, diagnostics, others })
}

/// People get one diagnostic for each cause of conflicts. Programs get each conflict, unless only
/// what is new is asked for.
fn findings(
    analysis: &Analysis,
    file: FileId,
    baseline: Option<FileId>,
    arguments: &Arguments,
) -> Cancellable<Vec<Diagnostic>> {
    let is_folded = baseline.is_some() || matches!(arguments.format, Format::Text);
    for version in baseline.into_iter().chain([file]) {
        match (arguments.no_counterexamples, is_folded) {
            (true, _) => analysis.find_causes(version)?,
            (false, true) => analysis.find_shown_examples(version, &mut || ())?,
            (false, false) => analysis.find_examples(version, &mut || ())?,
        }
    }
    if baseline.is_some() {
        return analysis.new_diagnostics(file);
    }
    let quick =
        if is_folded { analysis.folded_diagnostics(file)? } else { analysis.diagnostics(file)? };
    Ok([quick, analysis.assertions(file)?].concat())
}
