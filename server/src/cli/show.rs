//! `sentential show` and `sentential graph`

use std::io::Write;

use anyhow::{Context, Result};
use ide::page::{Graph, Page, View};
use ide::{PageOutcome, PageRequest};

use super::Status;
use super::render::printable;
use super::subject::Subject;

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
                let request =
                    PageRequest { name, page, inputs: self.set, is_whole: true, cursor: None };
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

pub fn graph(arguments: Arguments, out: &mut impl Write) -> Result<Status> {
    arguments.with_page(Some("diagram"), |page| {
        let diagrams = page.sections.iter().filter_map(|section| match &section.view {
            View::Graph(graph) => Some(graph.dot()),
            View::Trees(trees) => Some(Graph::of_trees(trees).dot()),
            _ => None,
        });
        let dot = diagrams.reduce(|all, next| all + &next);
        let dot = dot
            .with_context(|| format!("there is nothing to draw.\n{page}").trim_end().to_owned())?;
        Ok(out.write_all(dot.as_bytes())?)
    })
}
