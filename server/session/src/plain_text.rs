//! Hovers for a client that shows no Markdown.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

pub fn from_markdown(markdown: &str) -> String {
    let mut text = String::new();
    for event in Parser::new(markdown) {
        match event {
            // Without quotes, the words `a b` and `c` would read as three.
            Event::Code(code) if code.contains(' ') => text += &format!("‘{code}’"),
            Event::Code(piece) | Event::Text(piece) => text += &piece,
            Event::Html(piece) | Event::InlineHtml(piece) => text += &piece,
            Event::Start(Tag::Item) => text += "- ",
            Event::End(TagEnd::Paragraph) => text += "\n\n",
            Event::End(TagEnd::Item | TagEnd::List(_) | TagEnd::CodeBlock)
            | Event::SoftBreak
            | Event::HardBreak => text.push('\n'),
            _ => {}
        }
    }
    text.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::from_markdown;

    #[test]
    fn markup_goes_and_the_users_text_stays() {
        let markdown = "**Trees** of `` `*a*` ``\n\n```text\n ┌ S ┐\n **b**\n```\n\n---\n\n- FIRST: `a b` `<c>`\n- Word: `_`";
        assert_eq!(
            from_markdown(markdown),
            "Trees of `*a*`\n\n ┌ S ┐\n **b**\n\n- FIRST: ‘a b’ <c>\n- Word: _"
        );
    }
}
