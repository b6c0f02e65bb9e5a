//! Small pieces of HTML.

/// Text from the input, made safe anywhere in a page or an SVG file, and cut to `most` characters.
pub fn escape(text: &str, most: usize) -> String {
    let safe = |c: char| match c {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", u32::from(c)),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().take(most).map(safe).chain(text.chars().nth(most).map(|_| "…".into())).collect()
}

/// Of cells that are already safe. It may scroll, so the keyboard must be able to reach it.
pub fn table(heading: impl IntoIterator<Item = impl AsRef<str>>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let heading: String = heading.into_iter().map(|cell| format!("<th>{}</th>", cell.as_ref())).collect();
    let line = |cells: Vec<String>| format!("<tr><td>{}</td></tr>", cells.join("</td><td>"));
    format!(
        r#"<div class="scroll" tabindex="0"><table><tr>{heading}</tr>{}</table></div>"#,
        rows.map(line).collect::<String>()
    )
}
