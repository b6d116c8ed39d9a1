//! The page with the rules of the certificates. It is made from the manual, so that the two cannot differ.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

/// Each page of the manual, and its sections that are left out: those about commands and the source.
const SOURCES: [(&str, &[&str]); 2] = [
    (include_str!("../../../docs/certificates.md"), &["Checking a result", "Limits", "The checkers"]),
    (include_str!("../../../docs/refutations.md"), &["Limits", "Export"]),
];

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The rules of ktcover's certificates</title>
<link rel="icon" href="/docs/favicon-32x32.png">
<style>
body { font: 1rem/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; color: #222 }
pre { padding: 0.75rem; overflow-x: auto; background: #f4f4f4 }
table { border-collapse: collapse }
th, td { padding: 0.3rem 0.6rem; border: 1px solid #ccc; text-align: left; vertical-align: top }
</style>
<p><a href="/docs">Back to the API</a></p>
"#;

/// The whole page. A link to a part of the manual that it lacks becomes plain text.
pub fn page() -> String {
    let text = kept_sections();
    let anchors: Vec<String> = text.lines().filter_map(heading).map(anchor).collect();
    let mut unused_anchors = anchors.iter();
    let mut is_linked = false;
    let mut events = Vec::new();
    for mut event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
        match &mut event {
            Event::Start(Tag::Heading { id, .. }) => *id = unused_anchors.next().map(|anchor| anchor.as_str().into()),
            Event::Start(Tag::Link { dest_url, .. }) => {
                // A link to a whole page leads to its title.
                let target = dest_url.rsplit('#').next().unwrap_or_default().trim_end_matches(".md");
                is_linked = anchors.iter().any(|anchor| anchor == target);
                if !is_linked {
                    continue;
                }
                *dest_url = format!("#{target}").into();
            }
            Event::End(TagEnd::Link) if !is_linked => continue,
            _ => {}
        }
        events.push(event);
    }
    let mut page = HEAD.to_owned();
    html::push_html(&mut page, events.into_iter());
    page + "</html>\n"
}

fn kept_sections() -> String {
    let mut text = String::new();
    for (source, left_out) in SOURCES {
        let mut is_kept = true;
        for line in source.split_inclusive('\n') {
            if let Some(title) = line.strip_prefix("## ") {
                is_kept = !left_out.contains(&title.trim());
            }
            if is_kept {
                text += line;
            }
        }
    }
    text
}

fn heading(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')
}

fn anchor(heading: &str) -> String {
    heading.to_lowercase().replace(' ', "-")
}
