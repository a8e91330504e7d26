//! Any text as LaTeX that is plain ASCII and needs no package.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::glyphs::{self, Accent, Glyph, Slot};

const FONT_CHARACTER: &str = r"\providecommand{\fromfont}[2]{\mbox{\font\onefont=#1 at\csname f@size\endcsname pt\onefont\char#2}}";
const STAND_IN: &str = r"\providecommand{\codepoint}[1]{{\fboxsep=1pt\fbox{\scriptsize U+#1}}}";
/// Accents nest, and TeX bounds the depth of groups.
const MOST_ACCENTS: usize = 3;

#[derive(Default)]
pub struct Typesetter {
    /// The commands that the text so far relies on. A document may define them itself.
    pub definitions: BTreeSet<String>,
    /// The characters that got a stand-in.
    lacking: BTreeSet<char>,
}

impl Typesetter {
    pub fn text(&mut self, text: &str) -> String {
        let mut latex = String::new();
        let characters: Vec<_> = text.nfc().collect();
        for cluster in characters.chunk_by(|_, &next| is_combining_mark(next)) {
            // TeX would drop a first blank, and join several into one.
            if cluster == [' '] && (latex.is_empty() || latex.ends_with(' ')) {
                latex.push('\\');
            }
            match self.cluster(cluster) {
                Some(drawn) => latex += &drawn,
                None => latex.extend(cluster.iter().map(|&part| self.alone(part))),
            }
        }
        latex
    }

    /// A sentence on the characters that got a stand-in, if any did.
    pub fn stand_in_note(&self) -> Option<String> {
        const LISTED: usize = 5;
        let lacking = &self.lacking;
        let listed =
            lacking.iter().take(LISTED).map(|&it| format!("`{it}` (U+{:04X})", u32::from(it)));
        let mut list = listed.collect::<Vec<_>>().join(", ");
        if lacking.len() > LISTED {
            list += &format!(" and {} more", lacking.len() - LISTED);
        }
        let note =
            format!("LaTeX has no glyph for {list}, so a box with the code point stands in.");
        (!lacking.is_empty()).then_some(note)
    }

    fn alone(&mut self, character: char) -> String {
        self.cluster(&[character]).unwrap_or_else(|| {
            self.lacking.insert(character);
            self.definitions.insert(STAND_IN.to_owned());
            format!(r"\codepoint{{{:04X}}}", u32::from(character))
        })
    }

    /// A character with the marks that follow it.
    fn cluster(&mut self, cluster: &[char]) -> Option<String> {
        if let [only] = *cluster
            && let Some(drawn) = self.character(only)
        {
            return Some(drawn);
        }
        let parts: Vec<_> = cluster.iter().copied().nfd().collect();
        let (&base, marks) = parts.split_first()?;
        if marks.len() > MOST_ACCENTS {
            return None;
        }
        let accents: Vec<_> = marks.iter().copied().map(glyphs::accent).collect::<Option<_>>()?;
        let is_covered = accents.iter().any(|accent| matches!(accent, Accent::Above { .. }));
        let mut drawn = match base {
            'i' | 'j' if is_covered => format!(r"\{base}"),
            'і' if is_covered => r"\i".to_owned(),
            _ => self.character(base)?,
        };
        let mut is_plain_letter = base.is_ascii_alphabetic();
        for accent in accents {
            drawn = accented(&drawn, accent, is_plain_letter)?;
            is_plain_letter = false;
        }
        Some(drawn)
    }

    fn character(&mut self, character: char) -> Option<String> {
        if let Some(glyph) = glyphs::glyph(character) {
            return Some(self.glyph(glyph));
        }
        if matches!(character, ' '..='~') {
            return Some(character.to_string());
        }
        let mut forms = [character].into_iter().nfkc();
        let plain = forms.next().filter(|&plain| plain != character && forms.next().is_none())?;
        if let Some(command) = glyphs::script(character) {
            return Some(format!("{command}{{{}}}", self.character(plain)?));
        }
        let font = glyphs::alphabet(character, plain)?;
        Some(self.in_font(Slot { font, number: u8::try_from(plain).ok()? }))
    }

    fn glyph(&mut self, glyph: Glyph) -> String {
        match glyph {
            Glyph::Text(text) => text.to_owned(),
            Glyph::TextInT1(command) => in_t1(command),
            Glyph::Math(math) => format!("${math}$"),
            Glyph::InFont(slot) => self.in_font(slot),
            Glyph::Ams { command, slot } => {
                let fallback = self.in_font(slot);
                self.definitions.insert(format!(r"\providecommand{{{command}}}{{{fallback}}}"));
                format!("${command}$")
            }
        }
    }

    fn in_font(&mut self, Slot { font, number }: Slot) -> String {
        self.definitions.insert(FONT_CHARACTER.to_owned());
        format!(r"\fromfont{{{font}}}{{{number}}}")
    }
}

fn in_t1(text: &str) -> String {
    format!(r"{{\fontencoding{{T1}}\selectfont{text}}}")
}

fn accented(base: &str, accent: Accent, is_plain_letter: bool) -> Option<String> {
    Some(match accent {
        Accent::Above { text: Some(command), .. } if is_plain_letter => {
            format!("{command}{{{base}}}")
        }
        Accent::Above { math, .. } => format!(r"${}{{\mbox{{{base}}}}}$", math?),
        Accent::Below(command) => format!("{command}{{{base}}}"),
        Accent::Ogonek => in_t1(&format!(r"\k{{{base}}}")),
        Accent::Stroke => format!(r"$\not\mathrel{{\mbox{{{base}}}}}$"),
    })
}
