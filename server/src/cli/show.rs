//! `sentential show` and `sentential graph`

use std::io::Write;

use anyhow::{Error, Result, ensure};
use ide::page::{Graph, Page, View, tikz};
use ide::{PageOutcome, PageRequest};

use super::render::printable;
use super::subject::Subject;
use super::{Status, tell};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// A page of the workbench, such as diagram, railroad or playground
    #[arg(long)]
    view: Option<String>,
    /// A field of that page, such as word=abba, state=12 or parser=LR(1)
    #[arg(long, value_name = "FIELD=VALUE", value_parser = field)]
    set: Vec<(String, String)>,
}

#[derive(clap::Args)]
pub struct GraphArguments {
    #[command(flatten)]
    page: Arguments,
    #[arg(long, value_enum, default_value = "dot")]
    format: GraphFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum GraphFormat {
    /// For Graphviz
    Dot,
    /// For LaTeX
    Tikz,
}

fn field(written: &str) -> Result<(String, String), &'static str> {
    let (key, value) = written.split_once('=').ok_or("expected FIELD=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}

impl Arguments {
    fn with_page(
        self,
        default: Option<&str>,
        print: impl FnOnce(Page) -> Result<()>,
    ) -> Result<Status> {
        let page = self.view.or(default.map(str::to_owned));
        self.subject.report(
            |analysis, file, name| {
                let name = name.map(str::to_owned);
                let request = PageRequest {
                    name,
                    page,
                    inputs: self.set,
                    is_whole: true,
                    is_from_program: true,
                    cursor: None,
                };
                let PageOutcome { page, error } = analysis.page(file, &request)?;
                Ok(error.map_or(Ok(page), Err))
            },
            |page| print(page).map(|()| Status::Success),
        )
    }
}

pub fn text(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    arguments.with_page(None, |page| Ok(out.write_all(printable(&page.to_string()).as_bytes())?))
}

pub fn graph(arguments: GraphArguments, out: &mut impl Write) -> Result<Status> {
    arguments.page.with_page(Some("diagram"), |page| {
        let mut all = String::new();
        for section in &page.sections {
            all += &match (arguments.format, &section.view) {
                (GraphFormat::Dot, View::Graph(graph)) => graph.dot(),
                (GraphFormat::Dot, View::Trees(trees)) => Graph::of_trees(trees).dot(),
                (GraphFormat::Dot, _) => continue,
                (GraphFormat::Tikz, view) => {
                    let Some(picture) = tikz::picture(view) else { continue };
                    let picture = picture.map_err(Error::msg)?;
                    picture.note.iter().for_each(|note| tell("note", note));
                    picture.text
                }
            };
        }
        ensure!(!all.is_empty(), "{}", format!("there is nothing to draw.\n{page}").trim_end());
        Ok(out.write_all(all.as_bytes())?)
    })
}
