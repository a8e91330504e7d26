//! The file and the definition that a command is about.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use ide::{Analysis, FileId, Report, ReportError};
use session::{Configuration, Disk, Files};

use super::input::Input;
use super::render::Source;
use super::{Status, tell};
use crate::disk::NativeDisk;

#[derive(clap::Args)]
pub struct Limits {
    /// Multiply every budget by this
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    limits_scale: Option<u16>,
}

impl Limits {
    /// With its settings, and all that it imports.
    pub fn load(&self, input: &Input) -> Result<(Files, FileId)> {
        let disk: &dyn Disk = &NativeDisk;
        let mut files = Files::new(Arc::new(NativeDisk));
        let mut configuration = Configuration::default();
        let path = input.identity();
        if let Some(settings) = Configuration::file_for(disk, &path) {
            configuration.read(disk, &settings).map_err(anyhow::Error::msg)?;
        }
        files
            .host
            .set_limits_scale(self.limits_scale.map_or(configuration.limits_scale, usize::from));
        let file = files.host.open(input.dialect, input.text.clone());
        files.host.configure(file, configuration.settings);
        files.link(&[(file, Some(path))]);
        for warning in files.warnings.drain(..) {
            tell("warning", &warning);
        }
        Ok((files, file))
    }
}

#[derive(clap::Args)]
pub struct Subject {
    /// A grammar file, or - for standard input
    pub file: PathBuf,
    /// The definition, where the file has several. G[x] starts it at x
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    limits: Limits,
}

impl Subject {
    /// Prints the answer to `query`, or says why there is none.
    pub fn report<T>(
        &self,
        query: impl FnOnce(&Analysis, FileId, Option<&str>) -> Report<T>,
        print: impl FnOnce(T) -> Result<Status>,
    ) -> Result<Status> {
        let input = Input::read(&self.file)?;
        let (files, file) = self.limits.load(&input)?;
        query(&files.host.analysis(), file, self.name.as_deref())?
            .map_or_else(|error| Ok(refuse(&input, error)), print)
    }
}

pub fn refuse(input: &Input, error: ReportError) -> Status {
    match error {
        ReportError::Invalid(diagnostic) => {
            _ = writeln!(io::stderr(), "{}", Source::new(input).excerpt(&diagnostic, false));
            Status::Findings
        }
        ReportError::Usage(message) => {
            tell("error", &format!("{}: {message}", input.name));
            Status::CouldNotRun
        }
        ReportError::GaveUp(message) => {
            tell("error[limit-exceeded]", &format!("{}: {message}", input.name));
            Status::CouldNotRun
        }
    }
}
