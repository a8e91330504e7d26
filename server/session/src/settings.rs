//! Reads settings. The editor and `sentential.toml` have the same keys, and the file wins.

use std::path::{Path, PathBuf};

use ide::{Code, Settings, Severity};
use serde_json::Value;

use crate::disk::Disk;

#[derive(Clone, Default, PartialEq)]
pub struct Configuration {
    pub settings: Settings,
    pub limits_scale: usize,
}

impl Configuration {
    /// The nearest `sentential.toml` in the folders above `path`.
    pub fn file_for(disk: &dyn Disk, path: &Path) -> Option<PathBuf> {
        let mut candidates = path.ancestors().skip(1).map(|folder| folder.join("sentential.toml"));
        candidates.find(|candidate| disk.has_file(candidate))
    }

    pub fn read(&mut self, disk: &dyn Disk, path: &Path) -> Result<(), String> {
        let text = disk
            .read(path)
            .and_then(|bytes| std::io::read_to_string(&bytes[..]))
            .map_err(|error| error.to_string());
        let value = text.and_then(|text| {
            toml::from_str::<Value>(text.trim_start_matches('\u{feff}'))
                .map_err(|error| error.to_string())
        });
        value
            .and_then(|value| self.update(&value, ""))
            .map_err(|why| format!("{}: {}", path.display(), why.trim_end()))
    }

    /// Takes every key that it can, and reports the first that it cannot.
    pub fn update(&mut self, value: &Value, prefix: &str) -> Result<(), String> {
        let results = value.as_object().into_iter().flatten().map(|(key, value)| match value {
            Value::Object(_) => self.update(value, &format!("{prefix}{key}.")),
            Value::Null => Ok(()),
            _ => self.set(&format!("{prefix}{key}"), value),
        });
        results.fold(Ok(()), Result::and)
    }

    fn set(&mut self, key: &str, value: &Value) -> Result<(), String> {
        let wrong = |wanted: &str| format!("`{key}` must be {wanted}");
        let is_off = || value.as_bool().map(|is_on| !is_on).ok_or_else(|| wrong("true or false"));
        let number = || {
            value
                .as_u64()
                .and_then(|it| u16::try_from(it).ok())
                .filter(|&it| it > 0)
                .map(usize::from)
                .ok_or_else(|| wrong("a number from 1 to 65535"))
        };
        let settings = &mut self.settings;
        match key.split_once('.').unwrap_or((key, "")) {
            ("classes", "") => {
                let names: Option<Vec<_>> =
                    value.as_array().and_then(|list| list.iter().map(Value::as_str).collect());
                let names = names.ok_or_else(|| wrong("a list of classes"))?;
                settings.classes = names.into_iter().map(str::parse).collect::<Result<_, _>>()?;
            }
            ("notation", "") => {
                let name = value.as_str().ok_or_else(|| wrong("the name of a notation"))?;
                settings.notation = (name != "auto").then(|| name.parse()).transpose()?;
            }
            ("k", "") => settings.k = number()?,
            ("limits", "scale") => self.limits_scale = number()?,
            ("conflicts", "fold") => settings.unfolds_conflicts = is_off()?,
            ("codeLens", "") => settings.hides_lenses = is_off()?,
            ("inlayHints", "nullable") => settings.hides_nullable_hints = is_off()?,
            ("inlayHints", "first") => settings.hides_first_hints = is_off()?,
            ("inlayHints", "references") => settings.hides_reference_hints = is_off()?,
            ("severity", name) => {
                let code = Code::ALL
                    .iter()
                    .find(|it| it.name() == name)
                    .ok_or_else(|| format!("there is no diagnostic `{name}`"))?;
                let severity = [Severity::Error, Severity::Warning, Severity::Info, Severity::Hint]
                    .into_iter()
                    .find(|it| value == it.name());
                if severity.is_none() && value != "off" {
                    return Err(wrong("error, warning, info, hint or off"));
                }
                settings.severities.push((*code, severity));
            }
            // These are the extension's own.
            ("server" | "trace", _) => {}
            _ => return Err(format!("there is no setting `{key}`")),
        }
        Ok(())
    }
}
