//! Markdown tables, padded so that they read well in a terminal too.

/// A column in which no line has anything is left out.
pub fn markdown(header: &[&str], lines: Vec<Vec<String>>) -> String {
    let mut texts = vec![String::from("|"); lines.len() + 2];
    for (column, &title) in header.iter().enumerate() {
        let cells = || lines.iter().map(|line| line[column].as_str());
        let Some(widest) = cells()
            .map(|cell| cell.chars().count())
            .max()
            .filter(|&widest| widest > 0)
        else {
            continue;
        };
        let width = widest.max(title.len());
        let rule = "-".repeat(width - 1) + if column == 0 { "-" } else { ":" };
        for (text, cell) in texts
            .iter_mut()
            .zip([title, &rule].into_iter().chain(cells()))
        {
            *text += &match column {
                0 => format!(" {cell:<width$} |"),
                _ => format!(" {cell:>width$} |"),
            };
        }
    }
    texts.join("\n") + "\n"
}
