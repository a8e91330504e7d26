//! `sentential words`

use std::io::Write;

use anyhow::Result;
use ide::{ReportError, WordList, WordOrder};

use super::render::printable;
use super::subject::Subject;
use super::{Format, Status, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The most words to print
    #[arg(long, short = 'n', default_value = "20")]
    count: usize,
    /// The most tokens in a word
    #[arg(long, value_name = "TOKENS")]
    max_length: Option<usize>,
    /// Print random words in place of the shortest
    #[arg(long)]
    random: bool,
    /// Print the random words that this number gives
    #[arg(long)]
    seed: Option<u64>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    let order = arguments
        .seed
        .or(arguments.random.then_some(0))
        .map_or(WordOrder::Shortest, |seed| WordOrder::Random { seed });
    arguments.subject.report(
        |analysis, file, name| {
            analysis.words(file, name, order, arguments.count, arguments.max_length)
        },
        |WordList { words, cut }| {
            match arguments.format {
                Format::Json => writeln!(out, "{}", serde_json::json!(words))?,
                Format::Text if words.is_empty() && cut.is_none() => {
                    tell("note", "There are no such words.")
                }
                Format::Text => {
                    for word in &words {
                        let text = if word.is_empty() { "ε".to_owned() } else { word.join(" ") };
                        writeln!(out, "{}", printable(&text))?;
                    }
                }
            }
            let Some(ReportError::GaveUp(why)) = cut else { return Ok(Status::Success) };
            out.flush()?;
            tell("error[limit-exceeded]", &why);
            Ok(Status::CouldNotRun)
        },
    )
}
